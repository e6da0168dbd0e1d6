/* Products with the transposed Jacobian, for the adjoint equations. */
#pragma once

#include "hdg/jacobian.h"

/* The transpose of jacobian_multiply, without the pseudo-time terms. x must lie in the span of the
 * time grid's basis, and y is not filtered. */
void jacobian_multiply_transposed(const Jacobian *jacobian, const double x[], double y[]);

/* The transpose of jacobian_add_coupling_terms, without the pseudo-time terms. It adds to x. */
void jacobian_add_coupling_terms_transposed(const Jacobian *jacobian, TermSelection selection,
                                            double factor, const double y[], double x[]);
