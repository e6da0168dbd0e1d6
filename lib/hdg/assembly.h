/* Assembly: the loop over elements and instants that sums residual contributions into a vector of
 * the problem. The residual, the Jacobian product and its transpose all go through it. */
#pragma once

#include "hdg/local.h"

/* Sets y by work that gives each element's interior, and its shares of the traces. */
typedef void ElementOperator(Local *local, const void *context, const double x[], double interior[],
                             double trace_rows[]);
void problem_assemble(const Problem *problem, ElementOperator *apply, const void *context,
                      const double x[], double y[]);

/* The same on some elements, added to y. */
void problem_add_elements(const Problem *problem, const Group *elements, ElementOperator *apply,
                          const void *context, const double x[], double y[]);
