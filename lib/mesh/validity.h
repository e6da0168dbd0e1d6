/* The sign of each element's Jacobian. */
#pragma once

#include "mesh/mesh.h"

/* Renumbers the elements that are inside out as a whole, such as clockwise ones. */
void mesh_orient(Mesh *mesh);

/* Fails on the first element that is flat or folded when the nodes lie at `nodes`. */
Status mesh_check_elements(const Mesh *mesh, const double nodes[][3], Error *error);

/* The least determinant found in each element, [elements]. */
double *mesh_least_jacobians(Pool *pool, const Mesh *mesh, const double nodes[][3]);
