/* The problem that a case file poses on a mesh. */
#pragma once

#include "case/document.h"
#include "case/givens.h"
#include "mesh/periodic.h"
#include "spectral/timeline.h"

enum { MAX_ORDER = 6 };

typedef struct {
    const char *place;
    const Group *group;
    const BoundaryType *type;
    Givens givens;
} Boundary;

/* A rotation about the pivot, and then a translation. */
typedef struct {
    const char *place;
    const Group *group; /* null if the whole mesh moves */
    Formula *translation[3], *pitch;
    double pivot[3], axis[3];
    double radius; /* 0 leaves it to the size of the body */
} Motion;

typedef struct {
    const char *text; /* with the overrides applied */
    const Mesh *mesh;
    Physics physics;
    bool is_dimensional; /* false in free-stream units, and for the scalar equation */
    int order;
    const Timeline *timeline;
    Givens everywhere, initial, exact;
    double moment_center[3];
    int boundary_count, pair_count, motion_count;
    Boundary *boundaries;
    FacePair *pairs; /* of periodic faces */
    Motion *motions;
    const Boundary **face_boundaries; /* [faces]; null inside and on periodic sides */
} Case;

Status case_build(Pool *pool, Document *document, const Mesh *mesh, Case **setup, Error *error);

/* Refuses values that vary in time in a way that the instants cannot follow, and warns of smaller
 * losses. */
Status case_check_forcing(const Case *setup, Error *error);

/* Warns of boundary values that look like a slip in the units, or that cannot drive a flow. */
void case_warn_of_doubts(const Case *setup);

/* Fails if a part of the domain is closed, so that nothing decides how much it holds. */
Status case_check_anchoring(const Case *setup, Error *error);

/* The units to show for a quantity that has these in SI. */
static inline const char *case_units(const Case *setup, const char *si)
{
    return setup->is_dimensional ? si : "1";
}
