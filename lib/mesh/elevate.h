/* The same straight-sided mesh, with the nodes of a higher order. */
#pragma once

#include "mesh/mesh.h"

/* From a mesh of order 1. Its nodes keep their numbers, and the new ones follow. */
Mesh *mesh_elevate(Pool *pool, const Mesh *linear, int order);
