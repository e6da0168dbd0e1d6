/* What comes before the first step of a march. */
#pragma once

#include "hdg/space.h"
#include "io/dataset/dataset.h"

/* Finds what would otherwise fail in mid-march, as far as a few moments show it. */
Status march_check_setup(const Space *space, bool with_matrix, Error *error);

/* If the system's case is the source's own march with a later end, gives it all that the source has
 * reached, and returns true. */
bool march_extend(const Dataset *source, Dataset *system);

/* Gives the system's inlets and outlets the waves of the periodic flow that it starts from. To
 * learn them in the march would upset that flow for many periods. */
Status march_initialize_boundary_waves(Pool *pool, const Space *space, const State *periodic,
                                       Dataset *system, Error *error);
