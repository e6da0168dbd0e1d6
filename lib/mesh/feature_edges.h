/* Where the straight pieces of a wall meet, and which of those places are true corners. */
#pragma once

#include "mesh/mesh.h"

/* A turn of more than this many degrees is a corner, unless the user says otherwise. */
enum { USUAL_CORNER = 50 };

/* A segment, or a polygon whose vertices run round it. Its side k is vertex k of a segment, and the
 * edge from vertex k to the next of a polygon. */
typedef struct {
    int count, vertices[MAX_SIDE_VERTICES];
} Facet;

Facet *facets_of_faces(Pool *pool, const Mesh *mesh, const Group *faces);

/* Of unit length: along a segment, or square to a polygon. */
void facet_direction(const Mesh *mesh, const Facet *facet, double direction[3]);

/* The longest edge of a facet. */
double facet_size(const Mesh *mesh, const Facet *facet);

/* How far the nodes of a face lie off the line or the plane of its vertices. */
double mesh_face_bulge(const Mesh *mesh, int face);

/* Whether that is no more than the rounding of coordinates. */
bool mesh_face_is_flat(const Mesh *mesh, int face);

/* A side of one facet or two. */
typedef struct {
    int vertices[2];         /* ascending; between segments, one vertex twice */
    int facets[2], sides[2]; /* the second is NONE at a rim */
    double turn, curvature;  /* in radians, and that over the distance between the facets */
    bool is_corner;          /* as every rim is */
} FeatureEdge;

typedef struct {
    int count;
    FeatureEdge *items;
} FeatureEdges;

/* The facets are all segments or all polygons. A corner turns by more than `sharp` degrees, or by
 * much more than the wall does on both sides of it, as where a bump meets a curve; or it ends a
 * straight stretch. */
FeatureEdges feature_edges_find(Pool *pool, const Mesh *mesh, int count, const Facet facets[],
                                double sharp);
