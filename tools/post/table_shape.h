/* The coordinates of a boundary, for post shape and post plot shape. */
#pragma once

#include "base/table.h"
#include "model/case.h"

/* The nodes of a chain of 2D faces, in the order of an airfoil's coordinates file. */
Table *shape_table_of_chain(Pool *pool, const Case *setup, const Mesh *mesh, const Group *chain);
