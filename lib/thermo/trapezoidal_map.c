/* Building a trapezoidal map, in one sweep from left to right. */
#include "thermo/trapezoidal_map.h"

#include <stdbool.h>
#include <stdlib.h>

/* A lower edge, and the x at which it ends. */
typedef struct {
    LowerEdge edge;
    double end;
} Span;

static int compare_reals(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static int compare_starts(const void *a, const void *b)
{
    const LowerEdge *first = a, *second = b;
    int order = compare_reals(&first->x, &second->x);
    return order ? order : first->triangle - second->triangle;
}

static int list_spans(const double points[][2], int count, const int triangles[][3], Span spans[])
{
    int found = 0;
    for (int t = 0; t < count; t++)
        for (int k = 0; k < 3; k++) {
            const double *a = points[triangles[t][k]], *b = points[triangles[t][(k + 1) % 3]],
                         *c = points[triangles[t][(k + 2) % 3]];
            const double *left = a[0] < b[0] ? a : b, *right = a[0] < b[0] ? b : a;
            double slope = (right[1] - left[1]) / (right[0] - left[0]);
            if (left[0] < right[0] && c[1] >= left[1] + slope * (c[0] - left[0]))
                spans[found++] = (Span){{left[0], left[1], slope, t}, right[0]};
        }
    qsort(spans, (size_t)found, sizeof *spans, compare_starts);
    return found;
}

static void find_cuts(Pool *pool, int count, const Span spans[], TrapezoidalMap *map)
{
    double *cuts = map->cuts = NEW(pool, double, 2 * count + 2);
    for (int k = 0; k < count; k++) {
        cuts[k] = spans[k].edge.x;
        cuts[count + k] = spans[k].end;
    }
    qsort(cuts, 2 * (size_t)count, sizeof *cuts, compare_reals);
    for (int k = 1; k < 2 * count; k++)
        if (cuts[k] > cuts[map->band_count])
            cuts[++map->band_count] = cuts[k];
}

static int cut_index(const TrapezoidalMap *map, double x)
{
    const double *cut =
        bsearch(&x, map->cuts, (size_t)map->band_count + 1, sizeof x, compare_reals);
    return (int)(cut - map->cuts);
}

/* Edges from one node are ordered by their slopes, as the band may be as thin as round-off. */
static bool lies_below(const Span *a, const Span *b, double x)
{
    const LowerEdge *p = &a->edge, *q = &b->edge;
    if (p->x == q->x && p->y == q->y)
        return p->slope < q->slope;
    return p->y + p->slope * (x - p->x) < q->y + q->slope * (x - q->x);
}

TrapezoidalMap trapezoidal_map_new(Pool *pool, const double points[][2], int triangle_count,
                                   const int triangles[][3])
{
    SCRATCH_POOL(scratch);
    Span *spans = NEW(scratch, Span, 3 * triangle_count);
    int count = list_spans(points, triangle_count, triangles, spans);
    TrapezoidalMap map = {.edges = NEW(pool, LowerEdge, count)};
    find_cuts(pool, count, spans, &map);
    size_t entries = 0;
    for (int k = 0; k < count; k++) {
        map.edges[k] = spans[k].edge;
        entries += (size_t)(cut_index(&map, spans[k].end) - cut_index(&map, spans[k].edge.x));
    }
    if (entries > __INT_MAX__)
        pool_exhausted();
    map.starts = NEW(pool, int, map.band_count + 2);
    map.stack = NEW(pool, int, entries);

    /* The edges that continue from the previous band keep their order, and new edges are inserted
     * among them. */
    for (int band = 0, next = 0, size = 0; band < map.band_count; map.starts[++band] = size) {
        double left = map.cuts[band], middle = (left + map.cuts[band + 1]) / 2;
        for (int k = band ? map.starts[band - 1] : 0; k < map.starts[band]; k++)
            if (spans[map.stack[k]].end > left)
                map.stack[size++] = map.stack[k];
        for (; next < count && spans[next].edge.x <= left; next++) {
            int at = size++;
            for (; at > map.starts[band] &&
                   lies_below(&spans[next], &spans[map.stack[at - 1]], middle);
                 at--)
                map.stack[at] = map.stack[at - 1];
            map.stack[at] = next;
        }
    }
    return map;
}
