/* Assembly: the loop over elements and instants that sums residual contributions into a vector of
 * the problem. The residual, the Jacobian product and its transpose all go through it. */
#pragma once

#include "hdg/local.h"

/* Computes the contribution of the element that `local` has selected, for a vector x of the
 * problem: the rows of its own equations, and its part of the rows of its traces' equations. */
typedef void ElementOperator(Local *local, const void *context, const double x[], double interior[],
                             double trace_rows[]);
/* y = the sum of the contributions of all elements, on all ranks. The rows of fixed and idle
 * instants are zero. */
void problem_assemble(const Problem *problem, ElementOperator *apply, const void *context,
                      const double x[], double y[]);

/* y += the sum of the contributions of some cells. Every rank must call it, each with its own
 * cells. */
void problem_add_elements(const Problem *problem, const Group *elements, ElementOperator *apply,
                          const void *context, const double x[], double y[]);
