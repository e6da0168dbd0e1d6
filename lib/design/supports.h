/* How each node may move when a shape changes.
 *
 * The nodes of the design's faces are driven. Flat faces of a boundary that touches those slide in
 * their plane, as the symmetry plane at a wing's root does. Periodic images move as one, and are
 * otherwise free. All other boundaries stay. */
#pragma once

#include "mesh/periodic.h"

typedef struct {
    int leader;  /* of its periodic images; the rest of a support is kept by that node alone */
    int drivers; /* how many of them are driven */
    int freedom; /* directions that the elastic body decides; none if it is driven */
    int normals; /* of the planes in which it must stay */
    double axes[3][3]; /* orthonormal: those normals first, and the free directions last */
} Support;

/* `driven` marks nodes. Gives [nodes]. */
Support *supports_new(Pool *pool, const Mesh *mesh, const bool driven[], int pair_count,
                      const FacePair pairs[]);

/* The k-th free direction. */
static inline const double *support_axis(const Support *support, int dim, int k)
{
    return support->axes[dim - support->freedom + k];
}

/* Takes from a vector what would leave the planes. */
void support_confine(const Support *support, double vector[3]);
