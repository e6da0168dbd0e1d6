/* Building a look-up table that meets a tolerance. */
#pragma once

#include "plane.h"

/* The caller sets the substance, `requested` and `least_triangles` of the spec. Fails as
 * unconverged if the tolerance is out of reach. */
Status build_table(Pool *pool, TableSpec spec, Lookup **table, Error *error);
