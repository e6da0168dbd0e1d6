/* Element validity: the sign of each element's Jacobian determinant. */
#pragma once

#include "mesh/mesh.h"

/* Renumbers the nodes of the elements that are inverted as a whole, such as clockwise ones. */
void mesh_orient(Mesh *mesh);

/* Fails on the first element that is degenerate or inverted when the nodes lie at `nodes`. */
Status mesh_check_elements(const Mesh *mesh, const double nodes[][3], Error *error);

/* The smallest Jacobian determinant found in each element, [elements]. */
double *mesh_min_jacobians(Pool *pool, const Mesh *mesh, const double nodes[][3]);
