/* The discrete problem with the conditions that couple its boundaries. */
#pragma once

#include "hdg/problem_setup.h"

Status coupled_problem_new(Pool *pool, const Space *space, const TimeGrid *time_grid,
                           Problem **problem, Error *error);
