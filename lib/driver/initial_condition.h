/* The initial condition of a system: its first state. */
#pragma once

#include "hdg/space.h"
#include "io/dataset/dataset.h"

/* Gives a state to `system`, which has its mesh and its case. That is the projection of the
 * source's solution if there is one, and the case's [initial] otherwise. If the case only puts off
 * the end of the source's march, that march goes on. With `with_matrix`, the system also gets its
 * Jacobian and residual. */
Status initial_condition_set(Pool *pool, const Dataset *source, bool with_matrix, Dataset *system,
                             Error *error);

/* The state that the case's [initial] gives, on this rank's space. */
Status initial_condition_from_case(Pool *pool, const Space *space, const State **state,
                                   Error *error);
