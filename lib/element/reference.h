/* The reference element: the quadrature rules and basis tables of one shape at one order. */
#pragma once

#include "element/basis.h"

/* How the mesh moves. In a rotating frame each face sweeps a volume, though no element's volume
 * changes. */
typedef enum { MESH_AT_REST, MESH_DEFORMS, MESH_ROTATES } MeshMotionKind;

typedef struct {
    Shape shape;
    int modes, first_mode;   /* the trace's modes, numbered over all sides */
    int points, first_point; /* the quadrature points, numbered over the element */
    Points rule;             /* the quadrature rule, in the side's coordinates */
    double normal[3];        /* see shape_side_normal */
    /* The trace basis at the side's points, for each symmetry that takes the side to the face. */
    const double *trace[MAX_SYMMETRIES];      /* [modes][points] */
    const double *trace_test[MAX_SYMMETRIES]; /* [points][modes] */
} ReferenceSide;

typedef struct {
    Shape shape;
    int dim, side_count;
    int modes, trace_modes;
    int volume_points, side_points;
    Points points; /* the volume's quadrature points, then those of each side */
    Tabulation basis, geometry;
    ReferenceSide sides[MAX_SIDES];
    /* The test functions of the weak form: each derivative of the modes at the volume's points,
     * then the modes' values at all points. [dim * volume_points + points.count][modes] */
    const double *test;
} Reference;

/* The quadrature rules integrate products of two modes exactly, and preserve a free stream on any
 * element of this geometric order and movement. The volume's rule is over-integrated by
 * `extra_degree` beyond what the products need. */
Reference *reference_new(Pool *pool, Shape shape, int order, int geometric_order,
                         MeshMotionKind movement, int extra_degree);

/* The last block of `test`: the modes' values at each point, [points][modes]. */
static inline const double *reference_values(const Reference *reference)
{
    return &reference->test[reference->dim * reference->volume_points * reference->modes];
}
