/* Order elevation: the same straight-sided mesh, with the nodes of a higher geometric order. */
#pragma once

#include "mesh/mesh.h"

/* `linear` must have order 1. Its nodes keep their numbers, and the new nodes follow them. */
Mesh *mesh_elevate(Pool *pool, const Mesh *linear, int order);
