/* Distances to a set of nodes, and to curved walls for the wall distance. */
#pragma once

#include "element/surface.h"
#include "mesh/box_tree.h"
#include "mesh/periodic.h"

/* For every node, the distance to the nearest marked one; infinite if none is marked. */
double *mesh_node_distances(Pool *pool, const Mesh *mesh, const bool marks[]);

/* Wall faces at their positions at one time, with their periodic images. */
typedef struct {
    const Mesh *mesh;
    Group faces;
    Surface *surfaces; /* [faces] */
    BoxTree tree;
    int image_count;
    struct Image *images;
} Walls;

Walls walls_new(Pool *pool, const Mesh *mesh, const double nodes[][3], Group faces, int pair_count,
                const FacePair pairs[]);

typedef struct {
    /* The index in the walls' faces. It is NONE, at an infinite distance, if there are no faces. */
    int member;
    ClosestPoint closest; /* to the nearest periodic image of x */
    double offset[3];     /* from the wall to x itself */
} WallPoint;

WallPoint walls_find_nearest(const Walls *walls, const double x[3]);
