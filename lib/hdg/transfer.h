/* Transfer between a problem's vectors and the states that datasets hold. */
#pragma once

#include "hdg/problem.h"
#include "model/state.h"

/* The state of a vector. The time grid must outlive the state. */
State *transfer_export(Pool *pool, const Space *space, const TimeGrid *time_grid,
                       const double vector[]);

/* Projects a state of any order on the space, at the state's own instants. */
double *transfer_import(Pool *pool, const Space *space, const State *state);

/* Projects a state of any order and any frequencies on the problem's space and time grid. */
double *transfer_project(Pool *pool, const Problem *problem, const State *state);
