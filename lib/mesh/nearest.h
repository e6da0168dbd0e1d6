/* Distances to a set of nodes, and to curved walls. */
#pragma once

#include "element/surface.h"
#include "mesh/periodic.h"
#include "mesh/tree.h"

/* For every node, the distance to the nearest marked one; infinite if none is marked. */
double *mesh_node_distances(Pool *pool, const Mesh *mesh, const bool marks[]);

/* Some faces where they lie at one time, with their images beyond the periodic sides. */
typedef struct {
    const Mesh *mesh;
    Group faces;
    Surface *surfaces; /* [faces] */
    Tree tree;
    int image_count;
    struct Image *images;
} Walls;

Walls walls_new(Pool *pool, const Mesh *mesh, const double nodes[][3], Group faces, int pair_count,
                const FacePair pairs[]);

typedef struct {
    int member;     /* of the faces; NONE, at an infinite distance, if there are none */
    Foot foot;      /* of the nearest image of the point */
    double away[3]; /* from the wall to the point itself */
} Contact;

Contact walls_find_nearest(const Walls *walls, const double x[3]);
