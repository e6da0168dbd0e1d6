/* All that the discretisation needs to know of one shape at one order, tabulated once. */
#pragma once

#include "element/basis.h"

/* How the mesh moves. A frame that turns sweeps each face, though no element changes its volume. */
typedef enum { MESH_AT_REST, MESH_DEFORMS, MESH_TURNS } Movement;

typedef struct {
    Shape shape;
    int modes, first_mode;   /* of its trace, among those of all sides */
    int points, first_point; /* among those of the element */
    Points rule;             /* those points, in its own coordinates */
    double normal[3];        /* see shape_side_normal */
    /* The face's modes at these points, for each symmetry that takes the side to the face. */
    const double *trace[MAX_SYMMETRIES];      /* [modes][points] */
    const double *trace_test[MAX_SYMMETRIES]; /* [points][modes] */
} ReferenceSide;

typedef struct {
    Shape shape;
    int dim, side_count;
    int modes, trace_modes;
    int volume_points, side_points;
    Points points; /* those of the volume, then those of each side */
    Tabulation basis, geometry;
    ReferenceSide sides[MAX_SIDES];
    /* What a weak form is tested with: each derivative of the modes at the volume's points, then
     * their values at all points. [dim * volume_points + points.count][modes] */
    const double *test;
} Reference;

/* The rules integrate products of two modes, and keep uniform flow uniform on any element of the
 * geometric order that moves so. That of the volume has `surplus` degrees more
 * than products need. */
Reference *reference_new(Pool *pool, Shape shape, int order, int geometric_order, Movement movement,
                         int surplus);

/* The last of the tests: the modes at each point, [points][modes]. */
static inline const double *reference_values(const Reference *reference)
{
    return &reference->test[reference->dim * reference->volume_points * reference->modes];
}
