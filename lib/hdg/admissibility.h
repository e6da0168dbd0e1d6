/* Admissible states: those that the fluid has at every quadrature point, with a positive density
 * and pressure for example. */
#pragma once

#include "hdg/problem.h"

/* Finds an element where the equations do not allow a Newton step from `before` to `after`. If the
 * two vectors are the same, it finds an element whose state is not admissible. */
ElementLocation problem_find_inadmissible_change(const Problem *problem, const double before[],
                                                 const double after[]);

/* If the fluid has refused a state on any rank since fluid_clear_failure, describes that state in
 * `error` and returns true. */
bool problem_explain_fluid_failure(const Problem *problem, Error *error);

/* Makes a state fit to be an initial condition. With oversampling, the state is projected on the
 * time grid's frequencies. If a projection has overshot, as to a negative pressure, the state is
 * blended with the free stream until it is admissible. Fails if that does not succeed. */
Status problem_make_admissible(const Problem *problem, double vector[], Error *error);
