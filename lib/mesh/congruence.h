/* The rigid transforms that may take one boundary to another. */
#pragma once

#include "base/periodicity.h"
#include "mesh/mesh.h"

/* Lists the candidate transforms between two boundaries that have the mesh on opposite sides, and
 * returns their count. A translation comes first, if the normals allow one, and then the rotations
 * by increasing angle. */
int congruence_candidates(Pool *pool, const Mesh *mesh, const Group *first, const Group *second,
                          PeriodicTransform **candidates);

/* The translation between the centres of the boundaries' bounding boxes, which a few misplaced
 * vertices do not move. */
PeriodicTransform congruence_offset(const Mesh *mesh, const Group *first, const Group *second);
