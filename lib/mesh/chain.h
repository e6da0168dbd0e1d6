/* The faces of a boundary in the order in which one walks along them. */
#pragma once

#include "mesh/mesh.h"

/* Curves, with the fluid on their left. A closed one starts at a sharp edge, or else furthest along
 * x. The faces of a 3D mesh keep their order, in one group. */
Groups mesh_chains(Pool *pool, const Mesh *mesh, const Group *faces);

/* The nodes of a curve, in order. A closed one ends with its first again. Returns their count. */
int chain_nodes(Pool *pool, const Mesh *mesh, const Group *chain, int **nodes);
