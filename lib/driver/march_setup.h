/* What comes before the first step of a march. */
#pragma once

#include "hdg/space.h"
#include "io/dataset/dataset.h"

/* Finds what would otherwise fail in the middle of the march, as far as a few sample times show it.
 */
Status march_check_setup(const Space *space, bool with_matrix, Error *error);

/* If the system's case is the source's own march with a later end, copies the source's state,
 * record and boundary memory to the system, and returns true. */
bool march_extend(const Dataset *source, Dataset *system);

/* Initialises the non-reflecting inlets and outlets, and the filter of the absorbing layer, with
 * the waves of the periodic flow that the march starts from. Finding those waves during the march
 * would disturb that flow for many periods. */
Status march_initialize_boundary_waves(Pool *pool, const Space *space, const State *periodic,
                                       Dataset *system, Error *error);
