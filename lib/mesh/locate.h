/* Point location: finding the element that contains a point. */
#pragma once

#include "mesh/mesh.h"

/* Gives the element and the point's reference coordinates. A point on a curved wall may lie a
 * little outside the polynomial element, and still counts as inside. */
Status mesh_locate(const Mesh *mesh, const double x[3], int *element, double at[3], Error *error);
