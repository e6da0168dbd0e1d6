/* Admissible states: those that the fluid has at every quadrature point, with a positive density
 * and pressure for example. */
#pragma once

#include "hdg/problem.h"

/* An element where the model does not allow the change from `before` to `after`. If the two are the
 * same, that is one where the state is not physical. */
Location problem_find_wild_change(const Problem *problem, const double before[],
                                  const double after[]);

/* Sets the error, if the fluid has refused a state since its refusals were last forgotten. */
bool problem_explain_fluid_failure(const Problem *problem, Error *error);

/* Makes a state fit to start from. With oversampling it becomes a sum of the timeline's waves. And
 * if a projection has overshot, as to a negative pressure, it is drawn towards the free stream
 * until the fluid admits it. */
Status transfer_make_physical(const Problem *problem, double vector[], Error *error);
