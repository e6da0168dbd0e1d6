/* How the discrete equations change with the mesh. */
#pragma once

#include "hdg/adjoint_variables.h"

/* Adds the pulls of the placements for the product of `adjoint` with the residual of `state`. The
 * adjoint is a change that the timeline allows. */
void problem_geometry_adjoint(const Problem *problem, const double state[], const double adjoint[],
                              const AdjointVariables *sums);

/* Adds those for the product of `seed`, a vector of the space, with the held instant of `state`,
 * which is the projection of [initial]. */
Status problem_initial_condition_adjoint(const Problem *problem, const double state[],
                                         const double seed[], const AdjointVariables *sums,
                                         Error *error);
