/* The adjoint of the geometry: derivatives of the discrete equations with respect to the node
 * positions and velocities, from which shape gradients follow. */
#pragma once

#include "hdg/adjoint_variables.h"

/* Adds to `sums` the derivative of adjoint . R(state) with respect to the mesh. The adjoint vector
 * must lie in the span of the time grid's basis. */
void problem_geometry_adjoint(const Problem *problem, const double state[], const double adjoint[],
                              const AdjointVariables *sums);

/* Adds to `sums` the derivative of seed . u_0 with respect to the mesh. u_0 is the fixed instant of
 * `state`, which is the projection of [initial], and `seed` is a vector of the space. */
Status problem_initial_condition_adjoint(const Problem *problem, const double state[],
                                         const double seed[], const AdjointVariables *sums,
                                         Error *error);
