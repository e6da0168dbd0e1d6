/* The first state of a system. */
#pragma once

#include "hdg/space.h"
#include "io/dataset/dataset.h"

/* Gives `system`, which has its mesh and case, a state: that of `source`, projected, if that has
 * one, and the case's [initial] otherwise. If the case only puts off the end of the source's march,
 * that goes on. With `with_matrix`, also its Newton system. */
Status initial_condition_set(Pool *pool, const Dataset *source, bool with_matrix, Dataset *system,
                             Error *error);

/* The state that the case's [initial] gives, on this rank's space. */
Status initial_condition_from_case(Pool *pool, const Space *space, const State **state,
                                   Error *error);
