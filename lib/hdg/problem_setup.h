/* Creating a problem, and moving it to other times. */
#pragma once

#include "hdg/problem.h"

Status problem_new(Pool *pool, const Space *space, const TimeGrid *time_grid, Problem **problem,
                   Error *error);

/* Follows a change of the timeline's times. After a failure the problem must be moved again. */
Status problem_move(Problem *problem, Error *error);

/* Roughly the bytes that a problem takes. */
double problem_memory(const Space *space, int instants);
