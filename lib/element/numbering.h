/* How other programs number the nodes of a high-order element. */
#pragma once

#include "element/shape.h"

typedef enum { NUMBERING_GMSH, NUMBERING_VTK } Numbering;

/* Returns, for each node in the other program's order, the node's position in our lattice. */
int *numbering_positions(Pool *pool, Numbering numbering, Shape shape, int order);
