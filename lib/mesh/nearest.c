/* Nearest nodes, by a k-d tree that is kept as an array: the median of each range is its root. */
#include "mesh/nearest.h"

#include "base/vector.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    double x[3], low[3], high[3]; /* the root, and the box round its range */
} Branch;

static int compare_along(const void *a, const void *b, void *axis)
{
    double first = ((const Branch *)a)->x[*(int *)axis],
           second = ((const Branch *)b)->x[*(int *)axis];
    return (first > second) - (first < second);
}

static void build(Branch branches[], int count)
{
    if (count == 0)
        return;
    double low[3], high[3];
    int axis = 0, half = count / 2;
    for (int d = 0; d < 3; d++) {
        low[d] = high[d] = branches[0].x[d];
        for (int k = 1; k < count; k++) {
            low[d] = fmin(low[d], branches[k].x[d]);
            high[d] = fmax(high[d], branches[k].x[d]);
        }
        axis = high[d] - low[d] > high[axis] - low[axis] ? d : axis;
    }
    qsort_r(branches, (size_t)count, sizeof *branches, compare_along, &axis);
    memcpy(branches[half].low, low, sizeof low);
    memcpy(branches[half].high, high, sizeof high);
    build(branches, half);
    build(branches + half + 1, count - half - 1);
}

static double distance_to_box(const Branch branches[], int count, const double x[3])
{
    double gap[3] = {INFINITY};
    for (int d = 0; count > 0 && d < 3; d++)
        gap[d] =
            fmax(0, fmax(branches[count / 2].low[d] - x[d], x[d] - branches[count / 2].high[d]));
    return vector_length(gap);
}

static double search(const Branch branches[], int count, const double x[3], double best)
{
    if (!(distance_to_box(branches, count, x) < best))
        return best;
    int half = count / 2, counts[2] = {half, count - half - 1};
    const Branch *sides[2] = {branches, branches + half + 1};
    int near = distance_to_box(sides[1], counts[1], x) < distance_to_box(sides[0], counts[0], x);
    best = search(sides[near], counts[near], x, fmin(best, vector_distance(branches[half].x, x)));
    return search(sides[!near], counts[!near], x, best);
}

double *mesh_node_distances(Pool *pool, const Mesh *mesh, const bool marks[])
{
    SCRATCH_POOL(scratch);
    Branch *branches = NULL;
    int count = 0;
    for (int n = 0; n < mesh->node_count; n++)
        if (marks[n])
            memcpy(APPEND(scratch, branches, count)->x, mesh->nodes[n], sizeof(double[3]));
    build(branches, count);
    double *distances = NEW(pool, double, mesh->node_count);
#pragma omp parallel for
    for (int n = 0; n < mesh->node_count; n++)
        distances[n] = count ? search(branches, count, mesh->nodes[n], INFINITY) : INFINITY;
    return distances;
}
