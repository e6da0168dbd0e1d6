/* Creating a problem, and moving it to other times. */
#pragma once

#include "hdg/problem.h"

/* A problem without coupling terms: see coupled_problem_new for one with them. Fails if an element
 * is inverted or a prescribed value is invalid. */
Status problem_new(Pool *pool, const Space *space, const TimeGrid *time_grid, Problem **problem,
                   Error *error);

/* Follows a change of the time grid's times. After a failure the problem must be moved again. */
Status problem_move(Problem *problem, Error *error);

/* Roughly the bytes that a problem takes. */
double problem_memory(const Space *space, int instants);
