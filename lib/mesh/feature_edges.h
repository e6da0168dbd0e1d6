/* Feature detection: the edges where the flat facets of a wall meet, and which of them are true
 * corners. */
#pragma once

#include "mesh/mesh.h"

/* Facets that meet at more than this many degrees form a corner, unless the user says otherwise. */
enum { DEFAULT_CORNER_ANGLE = 50 };

/* A line segment, or a polygon with its vertices in order. Side k of a segment is its vertex k, and
 * side k of a polygon is the edge from vertex k to the next. */
typedef struct {
    int count, vertices[MAX_SIDE_VERTICES];
} Facet;

Facet *facets_of_faces(Pool *pool, const Mesh *mesh, const Group *faces);

/* The unit tangent of a segment, or the unit normal of a polygon. */
void facet_direction(const Mesh *mesh, const Facet *facet, double direction[3]);

/* The longest edge of a facet. */
double facet_size(const Mesh *mesh, const Facet *facet);

/* The largest distance of a face's nodes from the line or the plane of its vertices. */
double mesh_face_sagitta(const Mesh *mesh, int face);

/* Whether the face's sagitta is within the rounding of coordinates. */
bool mesh_face_is_flat(const Mesh *mesh, int face);

/* A side that two facets have in common, or a free edge of one facet. */
typedef struct {
    int vertices[2];         /* ascending; between segments, one vertex twice */
    int facets[2], sides[2]; /* the second is NONE at a free edge */
    /* The angle between the facets in radians, and that angle over the distance of their
     * centres. */
    double angle, curvature;
    bool is_corner; /* true of every free edge */
} FeatureEdge;

typedef struct {
    int count;
    FeatureEdge *items;
} FeatureEdges;

/* The facets must be all segments or all polygons. An edge is a corner if its angle exceeds
 * `corner_angle` degrees, if it turns much more than the wall does on both sides (as where a bump
 * meets a curve), or if it ends a straight stretch. */
FeatureEdges feature_edges_find(Pool *pool, const Mesh *mesh, int count, const Facet facets[],
                                double corner_angle);
