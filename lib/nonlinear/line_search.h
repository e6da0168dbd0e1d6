/* How much of a Newton step to take, by Deuflhard's test of natural monotonicity.
 *
 * A trial is judged by the correction that the same factors would make to it, and not by its
 * residual. In thin elements and at shocks a good step can leave a large residual, which a very
 * small correction removes. */
#pragma once

#include "precond/linear_solver.h"

typedef struct {
    double *state, *residual, norm;
} Iterate;

typedef struct {
    const LinearSolver *inverse;
    const double *step;
    Iterate now, trial, best; /* the search may swap the arrays of the last two */
    double *correction, *spare;
    /* The outcome: */
    double contraction; /* the correction over the step; NaN if the residual fell too far to ask */
    double *blame;      /* [elements]: where the step was wrong */
} LineSearch;

LineSearch search_new(Pool *pool, const LinearSolver *inverse);

/* Returns the share of `step` that it has taken from `now`; unless that is 0, `best` is the new
 * iterate. A whole step that lowers the norm by the factor `obvious` is taken untested. */
double search_line(LineSearch *search, double obvious);

/* What the linearisation about `now` misses of the residual after a step, over the residual there.
 * NaN if the step leaves the physical states.
 */
double search_nonlinearity(LineSearch *search, const double step[]);
