/* The zero-dimensional mesh, on which equations without a flux are solved. */
#pragma once

#include "mesh/mesh.h"

/* One point element of unit measure at the origin, with no faces and no boundaries. The element is
 * a zone of the given name. */
const Mesh *mesh_point(Pool *pool, const char *zone);
