/* Boundaries that close round an axis. */
#pragma once

#include "base/periodicity.h"
#include "mesh/mesh.h"

/* Whether the faces are whole rings about one axis: circles in 2D, and in 3D surfaces of revolution
 * between two circles. No edge may be longer than if a circle had the `fewest` equal ones. The axis
 * has its largest component positive, and its center is its point nearest to the origin. */
bool ring_find_axis(const Mesh *mesh, const Group *faces, int fewest, Periodicity *axis);

/* Whether a face may be part of a surface of revolution about an axis. */
bool ring_face_is_round(const Mesh *mesh, const Periodicity *axis, int face);

/* The mesh with these flat faces bent onto the cylinders or cones that their vertices lie on. Its
 * geometric order is raised to `order` if it is 1. The elements next to the faces bend with them.
 */
const Mesh *ring_curve_faces(Pool *pool, const Mesh *mesh, const Periodicity *axis,
                             const Group *faces, int order);
