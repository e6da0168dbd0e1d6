/* Ordering the faces of a 2D boundary into chains of consecutive faces. */
#pragma once

#include "mesh/mesh.h"

/* Returns the chains, each with the fluid on its left. A closed chain starts at a sharp corner,
 * such as a trailing edge, or else at its largest x. The faces of a 3D mesh keep their order, in
 * one group. */
Groups mesh_chains(Pool *pool, const Mesh *mesh, const Group *faces);

/* Lists the nodes of a chain in order, and returns their count. A closed chain ends with its first
 * node again. */
int chain_nodes(Pool *pool, const Mesh *mesh, const Group *chain, int **nodes);
