/* How each node may move when a shape changes.
 *
 * The nodes of the design's faces are driven. Flat faces of a boundary that touches those slide in
 * their plane, as the symmetry plane at a wing's root does. Round an axis, it is surfaces of
 * revolution that slide in themselves. Periodic images move as one, and are otherwise free. All
 * other boundaries stay. */
#pragma once

#include "design/passage_coordinates.h"
#include "mesh/periodic.h"

typedef enum {
    ROLE_PLAIN,
    ROLE_PINNED,   /* its nodes stay, even those that are driven */
    ROLE_ROUND,    /* it slides round the axis */
    ROLE_END_WALL, /* it slides at its span in the chart */
} FaceRole;

/* What holds a mesh, and what drives it. */
typedef struct {
    const Mesh *mesh;
    int pair_count;
    const FacePair *pairs;
    const bool *driven;         /* [nodes] */
    const Chart *const *charts; /* [nodes] */
    const FaceRole *roles;      /* [faces] */
} MotionConstraints;

typedef struct {
    int leader;        /* of its periodic images; all but the angle is kept by that node alone */
    double angle;      /* by which it lies round the axis from that node */
    int drivers;       /* how many of them are driven */
    int freedom;       /* directions that the elastic body decides; none if it is driven */
    int normals;       /* of the planes in which it must stay */
    double axes[3][3]; /* orthonormal: those normals first, and the free directions last */
} Support;

/* Gives [nodes]. */
Support *supports_new(Pool *pool, const MotionConstraints *mounting);

/* What turns the vectors of a node's leader into its own. */
static inline PeriodicTransform support_turn(const MotionConstraints *mounting,
                                             const Support supports[], int node)
{
    return (PeriodicTransform){mounting->charts[node]->periodicity, supports[node].angle};
}

/* The k-th free direction. */
static inline const double *support_axis(const Support *support, int dim, int k)
{
    return support->axes[dim - support->freedom + k];
}

/* Takes from a vector what would leave the planes. */
void support_confine(const Support *support, double vector[3]);
