/* One blade row as a hybridised system of its own, for factors.
 *
 * Its links to itself enter as further elements without an interior: its knots. Where a link takes
 * the fluxes of a seam, those become unknowns too. The trace's equation then says what they are,
 * and the seam's own equation stands at their place.
 *
 * A knot goes to the rank that has its first face. That rank has copies of the blocks of the other
 * faces, which have no place in its vectors. */
#pragma once

#include "hdg/jacobian.h"

typedef enum {
    COUPLING_BLOCK_FACE,    /* a face's local links */
    COUPLING_BLOCK_OVERLAP, /* those from one face to another, by a mortar */
    COUPLING_BLOCK_PLANE,   /* those from a plane's waves to themselves */
} CouplingBlockKind;

typedef struct {
    CouplingBlockKind kind;
    int tie, index; /* of the face or the overlap */
    bool has_fluxes;
} CouplingBlock;

typedef struct {
    const Jacobian *jacobian;
    int row, size;
    bool is_whole;  /* it is the space itself, in the same order */
    Group elements; /* cells; they come first in the pattern */
    CouplingBlock *knots;
    Pattern pattern;
    int *unknowns, *equations; /* [size]: the place of each in a vector of the space, or NONE */
} RowSystem;

/* With only the local links, or with all that one frequency can hold. */
RowSystem *row_system_new(Pool *pool, const Jacobian *jacobian, int row, bool only_local);

static inline const TimeGrid *row_system_time_grid(const RowSystem *row_system)
{
    return time_grid_part(row_system->jacobian->problem->time_grid, row_system->row);
}

/* Takes the right-hand side of a solve from a vector of the problem, as [instants][size], and puts
 * its result into one. */
void row_system_take(const RowSystem *row_system, bool transposed, const double vector[],
                     double own[]);
void row_system_put(const RowSystem *row_system, bool transposed, const double own[],
                    double vector[]);
