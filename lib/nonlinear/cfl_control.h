/* The CFL controller of pseudo-transient continuation. Each element has its own CFL number, since
 * strong nonlinearity is mostly local, at a shock or the edge of a boundary layer, and the rest of
 * the flow need not wait for it. */
#pragma once

#include "hdg/space.h"
#include "precond/solver_policy.h"

/* How a Newton step went. */
typedef struct {
    double length;         /* the fraction of the step that was taken; 0 if it was rejected */
    double ratio;          /* the residual's norm after the step over the norm before it */
    double contraction;    /* see line_search.h; NaN if it was not measured */
    bool is_nearly_linear; /* so the Jacobian has hardly changed */
} StepOutcome;

StepOutcome step_outcome(double length, double ratio, double contraction);

/* The factor on the CFL number of the most nonlinear elements. */
double cfl_growth_factor(StepOutcome outcome);

/* Updates the CFL numbers, [elements], after a step, and returns the lowest on any rank.
 * `indicator`, [elements], is the nonlinearity indicator of the line search. If it is null, or the
 * step was nearly linear, all elements are treated alike. */
double cfl_adapt(const Space *space, StepOutcome outcome, const double indicator[], double cfls[]);
