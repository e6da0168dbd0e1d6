/* The forcing term of the inexact Newton method: the relative tolerance of a step's linear solve.
 */
#pragma once

/* Eisenstat and Walker's second choice, the square of `last_ratio`, but no tighter than is needed
 * to bring the residual's `norm` to the `goal`. `last_ratio` is the norm after the last step over
 * the norm before it. For a linear problem it should be 0. */
double forcing_term(double last_ratio, double norm, double goal);

/* The tolerance below which a solve gains nothing, because the nonlinear terms will put back this
 * fraction of the residual. That may be NaN, for a step that leaves the physical states. */
double forcing_term_for_nonlinearity(double nonlinearity);
