/* Mortars: L2 projections between the faces of two coupled boundaries, which need not match. */
#pragma once

#include "interface/coupled_boundary.h"

/* Where a face of the target boundary lies on a face of the source, once the source is moved by
 * `shift` in the pitchwise direction. */
typedef struct {
    int target, source; /* indices into the boundaries' faces */
    double shift;
    double *projection; /* [the target's modes][the source's] */
} Overlap;

typedef struct {
    int count;
    Overlap *overlaps;
} Mortar;

/* The mortar between two lines in 2D. The source has slid by `offset`, and repeats if `period` is
 * not 0. */
Mortar mortar_between(Pool *pool, const Space *space, const CoupledBoundary *target,
                      const CoupledBoundary *source, double offset, double period);

/* The mortar from the faces of periodic pairs to their images, or the other way. Both boundaries
 * are in the pairs' order. */
Mortar mortar_of_pairs(Pool *pool, const Space *space, int count, const FacePair pairs[],
                       bool to_images);
