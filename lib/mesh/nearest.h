/* Distances to a set of nodes. */
#pragma once

#include "mesh/mesh.h"

/* For every node, the distance to the nearest marked one; infinite if none is marked. */
double *mesh_node_distances(Pool *pool, const Mesh *mesh, const bool marks[]);
