/* Boundaries that form a full annulus round the machine axis. */
#pragma once

#include "base/periodicity.h"
#include "mesh/mesh.h"

/* Finds the axis, if the faces form whole rings about one: circles in 2D, and in 3D surfaces of
 * revolution between two circles. No edge may be longer than that of a regular polygon with
 * `min_edges` sides. The axis has its largest component positive, and its center is the point
 * nearest to the origin. */
bool ring_find_axis(const Mesh *mesh, const Group *faces, int min_edges, Periodicity *axis);

/* Whether a face may be part of a surface of revolution about an axis. */
bool ring_face_is_axisymmetric(const Mesh *mesh, const Periodicity *axis, int face);

/* Returns the mesh with these flat faces curved onto the cylinders or cones on which their vertices
 * lie. A mesh of geometric order 1 is raised to `order`. The elements next to the faces are curved
 * with them. */
const Mesh *ring_curve_faces(Pool *pool, const Mesh *mesh, const Periodicity *axis,
                             const Group *faces, int order);
