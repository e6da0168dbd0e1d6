/* SU2's native mesh format. */
#pragma once

#include "base/file.h"
#include "draft.h"

/* Whether the file starts like one. */
bool su2_is_likely(const Bytes *file);

/* The zones are zone1, zone2 and so on. Markers of one name are one boundary; if they lie in
 * several zones, each part is also a boundary, such as zone2_wall. */
Status su2_read(Pool *pool, const Bytes *file, Draft *draft, Error *error);
