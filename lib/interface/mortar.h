/* Projections between two seams, face by face. */
#pragma once

#include "interface/coupled_boundary.h"

/* Where a face of one seam lies on a face of another, once that is shifted along the pitch. */
typedef struct {
    int target, source; /* among the seams' faces */
    double shift;
    double *projection; /* [the target's modes][the source's] */
} Overlap;

/* The L2 projection from one seam to another. */
typedef struct {
    int count;
    Overlap *overlaps;
} Mortar;

/* Between two lines, of which the source has slid by `offset` and repeats, if `period` is not 0.
 */
Mortar mortar_between(Pool *pool, const Space *space, const CoupledBoundary *target,
                      const CoupledBoundary *source, double offset, double period);

/* Between the faces of periodic pairs and their images, which are in the pairs' order. */
Mortar mortar_of_pairs(Pool *pool, const Space *space, int count, const FacePair pairs[],
                       bool to_images);
