/* A smooth wall through the vertices of a straight-sided one. */
#pragma once

#include "mesh/feature_edges.h"

/* A facet whose edges are cubic Bezier curves. Edge k runs from vertex k to the next. */
typedef struct {
    Facet facet;
    /* [edge][end]: from the points at a third and at two thirds of the straight edge to its two
     * inner control points. */
    double control_offsets[MAX_SIDE_VERTICES][2][3];
    bool is_rim[MAX_SIDE_VERTICES]; /* in 3D: the wall ends at that edge */
} CurvedFacet;

/* Returns one curved facet for each facet. A turn of more than `corner_angle` degrees stays a
 * corner: see feature_edges_find. */
CurvedFacet *curved_facets_fit(Pool *pool, const Mesh *mesh, int count, const Facet facets[],
                               double corner_angle);

/* Returns one edge of a curved polygon as a curved segment. */
CurvedFacet curved_facet_edge(const CurvedFacet *curved, int edge);

/* Sets the displacement from the straight facet to the curved one, at the point where the
 * vertices have these interpolation weights. `fractions` is [nodes], and scales the curving: an
 * edge takes the lesser fraction of its two vertices. */
void curved_facet_displacement(const CurvedFacet *curved, const double weights[],
                               const double fractions[], double displacement[3]);
