/* Point location in a triangulation by a trapezoidal map, in logarithmic time. Rubino (2019),
 * section 4.1.2.
 *
 * A vertical line through every node cuts the plane into bands. No edges cross inside a band, so
 * they are sorted there from the bottom up, and a point takes two binary searches. */
#pragma once

#include "base/pool.h"

/* An edge with a triangle above it, by its left end and its slope. */
typedef struct {
    double x, y, slope;
    int triangle;
} LowerEdge;

typedef struct {
    int band_count;
    double *cuts; /* [band_count + 1] */
    int *starts;  /* [band_count + 1], into `stack` */
    int *stack;   /* the indices of each band's edges, from the bottom up */
    LowerEdge *edges;
} TrapezoidalMap;

TrapezoidalMap trapezoidal_map_new(Pool *pool, const double points[][2], int triangle_count,
                                   const int triangles[][3]);

/* Returns the triangle that contains the point, or else one at the boundary of the mesh straight
 * above or below it. Returns -1 in a gap between two parts of the mesh. */
static inline int trapezoidal_map_find(const TrapezoidalMap *map, double x, double y)
{
    int band = 0;
    for (int count = map->band_count; count > 1; count -= count / 2)
        band += map->cuts[band + count / 2] <= x ? count / 2 : 0;
    int at = map->starts[band], count = map->starts[band + 1] - at;
    if (count == 0)
        return -1;
    for (; count > 1; count -= count / 2) {
        const LowerEdge *edge = &map->edges[map->stack[at + count / 2]];
        at += (edge->y + edge->slope * (x - edge->x) <= y) * (count / 2);
    }
    return map->edges[map->stack[at]].triangle;
}
