/* The discrete problem together with its interface conditions. */
#pragma once

#include "hdg/problem_setup.h"

/* problem_new, with the coupling terms of the case attached if it has any. */
Status coupled_problem_new(Pool *pool, const Space *space, const TimeGrid *time_grid,
                           Problem **problem, Error *error);
