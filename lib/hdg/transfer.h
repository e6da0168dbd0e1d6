/* Between a problem's vectors and the states that datasets hold. */
#pragma once

#include "dataset/state.h"
#include "hdg/problem.h"

State *transfer_export(Pool *pool, const Problem *problem, const double vector[]);

/* Projects a state of any order and any number of harmonics. */
double *transfer_import(Pool *pool, const Problem *problem, const State *state);

/* Projects the state that formulas give, at one instant of the vector. */
Status transfer_formulas(const Problem *problem, const Givens *givens, int instant, double vector[],
                         Error *error);

/* A projection can overshoot, as to a negative pressure. This draws such a state towards the free
 * stream until the fluid admits it. */
Status transfer_make_physical(const Problem *problem, double vector[], Error *error);
