/* The transposes of interpolation, of integration, and of the product with the Jacobian.
 *
 * They serve derivatives that are taken backwards. The "pull" of a number is the derivative, with
 * respect to it, of one scalar further down the line. */
#pragma once

#include "hdg/jacobian.h"

/* The transpose of jacobian_multiply without pseudo-time, for an x that the timeline allows as a
 * change. y is not confined to those. */
void jacobian_multiply_transposed(const Jacobian *jacobian, const double x[], double y[]);

/* That of jacobian_add_coupling_terms, likewise: it adds to x. */
void jacobian_add_coupling_terms_transposed(const Jacobian *jacobian, TermSelection selection,
                                            double factor, const double y[], double x[]);
