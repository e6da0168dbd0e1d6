/* The matrices of a subsystem's knots. */
#pragma once

#include "precond/row_system.h"

/* A link by which a mortar ties a seam to its own row, or null. */
const Link *tie_inner_mortar(const Ties *ties, int tie);

/* The run of faces that a knot has on either side. */
typedef struct {
    const Seam *target, *source;
    int first_target, first_source, faces;
} KnotEnds;

KnotEnds knot_ends(const Ties *ties, Knot knot);

/* At one line, with the slopes of an instant, or with their mean if that is NONE. The unknowns are
 * the source's traces, then its fluxes if the knot has them, and for an overlap then the target's.
 */
double complex *knot_matrix(Pool *pool, const Coupling *coupling, Knot knot, int line, int instant);
