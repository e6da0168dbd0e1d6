/* Detecting parts of a mesh that overlap. */
#pragma once

#include "mesh/mesh.h"

/* Fails, with the position, if elements cover the space just outside a boundary face. The two sides
 * of a curved interface may cross by as much as their faces differ from the curve. */
Status mesh_check_overlap(const Mesh *mesh, Error *error);
