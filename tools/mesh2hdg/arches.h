/* A smooth wall through the vertices of a straight-sided one. */
#pragma once

#include "mesh/feature_edges.h"

/* A facet whose edges are cubic Bezier curves. Edge k runs from vertex k to the next. */
typedef struct {
    Facet facet;
    /* From the thirds of each edge to its two inner control points. */
    double handles[MAX_SIDE_VERTICES][2][3];
    bool is_rim[MAX_SIDE_VERTICES]; /* the wall of polygons ends at that edge */
} Arch;

/* One for each facet. Corners are kept: see feature_edges_find. */
Arch *arches_fit(Pool *pool, const Mesh *mesh, int count, const Facet facets[], double sharp);

/* An edge of a polygon, as a segment. */
Arch arch_edge(const Arch *arch, int edge);

/* From the facet to the arch, where the vertices have these weights. `shares` is [nodes]: an edge
 * keeps the lesser share of its two vertices. */
void arch_rise(const Arch *arch, const double weights[], const double shares[], double rise[3]);
