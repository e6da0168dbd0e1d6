/* The rigid moves that may take one boundary to another. */
#pragma once

#include "base/periodicity.h"
#include "mesh/mesh.h"

/* The mesh lies on opposite sides of the two. A translation comes first, if their normals allow
 * one, and then rotations, the smallest first. Returns their count. */
int congruence_guess(Pool *pool, const Mesh *mesh, const Group *first, const Group *second,
                     PeriodicTransform **guesses);

/* Between the boxes round their vertices, which a few misplaced ones do not move. */
PeriodicTransform congruence_offset(const Mesh *mesh, const Group *first, const Group *second);
