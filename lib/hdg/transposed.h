/* The transposes of interpolation, of integration, and of the product with the Jacobian.
 *
 * They serve derivatives that are taken backwards. The "pull" of a number is the derivative, with
 * respect to it, of one scalar further down the line. */
#pragma once

#include "hdg/jacobian.h"

/* The transpose of local_integrate, but for the defect: gives the pulls of a kernel's weighted
 * results, [outputs][points], from an adjoint vector. On all sides these are the flux and then the
 * trace's equation. */
void local_spread(Local *local, const double adjoint[], double seeds[]);

/* The transpose of local_interpolate, in two steps. The first turns pulls of the values into those
 * of the modes, and sets the traces' part of those of the unknowns. The second gives the pulls of
 * the interior unknowns and of the links. */
void local_collect_values(Local *pulls);
void local_collect_modes(Local *pulls, double interior[], double shares[]);

/* y += M (factor D' + diag(shift)) x */
void problem_add_time_terms_transposed(const Problem *problem, TimeTerms terms, const double x[],
                                       double y[]);

/* The transpose of jacobian_multiply without pseudo-time, for an x that the timeline allows as a
 * change. y is not confined to those. */
void jacobian_multiply_transposed(const Jacobian *jacobian, const double x[], double y[]);

/* That of jacobian_add_coupling_terms, likewise: it adds to x. */
void jacobian_add_coupling_terms_transposed(const Jacobian *jacobian, TermSelection share,
                                            double factor, const double y[], double x[]);
