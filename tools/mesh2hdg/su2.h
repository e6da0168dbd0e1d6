/* The reader of SU2's native mesh format. */
#pragma once

#include "base/file.h"
#include "raw_mesh.h"

/* Whether the file starts as an SU2 mesh does. */
bool su2_is_likely(const Bytes *file);

/* The zones are named zone1, zone2 and so on. Markers of one name make one boundary. If they lie
 * in several zones, each zone's part is also a boundary, such as zone2_wall. */
Status su2_read(Pool *pool, const Bytes *file, RawMesh *raw, Error *error);
