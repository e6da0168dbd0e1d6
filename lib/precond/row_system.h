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
    KNOT_FACE,    /* a face's local links */
    KNOT_OVERLAP, /* those from one face to another, by a mortar */
    KNOT_PLANE,   /* those from a plane's waves to themselves */
} KnotKind;

typedef struct {
    KnotKind kind;
    int tie, index; /* of the face or the overlap */
    bool has_fluxes;
} Knot;

typedef struct {
    const Jacobian *jacobian;
    int row, size;
    bool is_whole;  /* it is the space itself, in the same order */
    Group elements; /* cells; they come first in the pattern */
    Knot *knots;
    Pattern pattern;
    int *unknowns, *equations; /* [size]: the place of each in a vector of the space, or NONE */
} Subsystem;

/* With only the local links, or with all that one frequency can hold. */
Subsystem *subsystem_new(Pool *pool, const Jacobian *jacobian, int row, bool only_local);

static inline const Timeline *subsystem_timeline(const Subsystem *subsystem)
{
    return timeline_part(subsystem->jacobian->problem->timeline, subsystem->row);
}

/* Takes the right-hand side of a solve from a vector of the problem, as [instants][size], and puts
 * its result into one. */
void subsystem_take(const Subsystem *subsystem, bool transposed, const double vector[],
                    double own[]);
void subsystem_put(const Subsystem *subsystem, bool transposed, const double own[],
                   double vector[]);
