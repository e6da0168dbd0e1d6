/* Pairing of two boundaries that a translation or a rotation takes to each other. */
#pragma once

#include "base/periodicity.h"
#include "mesh/mesh.h"

typedef struct {
    int face, image;
    int symmetry;                /* takes the image's vertices to the face's */
    PeriodicTransform transform; /* from the face to the image */
} FacePair;

/* Finds the periodic transform between two boundaries, and gives one pair for each face of
 * `first`. */
Status periodic_match(Pool *pool, const Mesh *mesh, const Group *first, const Group *second,
                      FacePair **pairs, Error *error);

/* Lists the image's nodes, and the node of the face that matches each. Returns their count. */
int periodic_pair_nodes(const Mesh *mesh, FacePair pair, int own[MAX_FACE_NODES],
                        int images[MAX_FACE_NODES]);

/* Whether the two faces are still periodic images when the nodes lie at `nodes`. */
bool periodic_pair_fits(const Mesh *mesh, const double nodes[][3], FacePair pair);
