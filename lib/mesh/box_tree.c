/* A k-d tree that is stored as an array: the median of each range is that range's root. */
#include "mesh/box_tree.h"

#include "base/vec3.h"

#include <stdbool.h>
#include <stdlib.h>

typedef struct Branch {
    int item;
    BoundingBox own, subtree; /* of the item, and of the subtree */
} Branch;

static int compare_along(const void *a, const void *b, void *axis)
{
    const BoundingBox *one = &((const Branch *)a)->own, *other = &((const Branch *)b)->own;
    int d = *(int *)axis;
    double first = one->low[d] + one->high[d], second = other->low[d] + other->high[d];
    return (first > second) - (first < second);
}

static void build(Branch branches[], int count)
{
    if (count == 0)
        return;
    BoundingBox subtree = branches[0].own;
    int axis = 0, half = count / 2;
    for (int d = 0; d < 3; d++) {
        for (int k = 1; k < count; k++) {
            subtree.low[d] = fmin(subtree.low[d], branches[k].own.low[d]);
            subtree.high[d] = fmax(subtree.high[d], branches[k].own.high[d]);
        }
        axis = subtree.high[d] - subtree.low[d] > subtree.high[axis] - subtree.low[axis] ? d : axis;
    }
    qsort_r(branches, (size_t)count, sizeof *branches, compare_along, &axis);
    branches[half].subtree = subtree;
    build(branches, half);
    build(branches + half + 1, count - half - 1);
}

BoxTree box_tree_new(Pool *pool, int count, const BoundingBox items[])
{
    BoxTree tree = {count, NEW(pool, Branch, count)};
    for (int k = 0; k < count; k++)
        tree.branches[k] = (Branch){k, .own = items[k]};
    build(tree.branches, count);
    return tree;
}

static double distance_to(const BoundingBox *bounds, const double x[3])
{
    double gap[3];
    for (int d = 0; d < 3; d++) {
        double below = bounds->low[d] - x[d], above = x[d] - bounds->high[d];
        if (below > 0)
            gap[d] = below;
        else
            gap[d] = above > 0 ? above : 0;
    }
    return vec3_length(gap);
}

static double distance_to_all(BoxTree tree, const double x[3])
{
    return tree.count ? distance_to(&tree.branches[tree.count / 2].subtree, x) : INFINITY;
}

double box_tree_nearest(BoxTree tree, const double x[3], double best, ItemDistance *distance,
                        void *context)
{
    if (!(distance_to_all(tree, x) < best))
        return best;
    int half = tree.count / 2;
    const Branch *root = &tree.branches[half];
    BoxTree sides[2] = {{half, tree.branches}, {tree.count - half - 1, tree.branches + half + 1}};
    int near = distance_to_all(sides[1], x) < distance_to_all(sides[0], x);
    best = box_tree_nearest(sides[near], x, best, distance, context);
    double own = distance_to(&root->own, x);
    if (own < best)
        best = distance ? distance(context, root->item, x, best) : own;
    return box_tree_nearest(sides[!near], x, best, distance, context);
}

static bool line_meets(const BoundingBox *box, const double origin[3], const double direction[3],
                       double from)
{
    double until = INFINITY;
    for (int d = 0; d < 3; d++) {
        double low = box->low[d] - origin[d], high = box->high[d] - origin[d];
        if (direction[d] == 0 && (low > 0 || high < 0))
            return false;
        if (direction[d] == 0)
            continue;
        double enters = (direction[d] > 0 ? low : high) / direction[d],
               leaves = (direction[d] > 0 ? high : low) / direction[d];
        from = enters > from ? enters : from;
        until = leaves < until ? leaves : until;
    }
    return from <= until;
}

void box_tree_visit_line(BoxTree tree, const double origin[3], const double direction[3],
                         double from, ItemVisitor *visit, void *context)
{
    int half = tree.count / 2;
    if (!tree.count || !line_meets(&tree.branches[half].subtree, origin, direction, from))
        return;
    if (line_meets(&tree.branches[half].own, origin, direction, from))
        visit(context, tree.branches[half].item);
    box_tree_visit_line((BoxTree){half, tree.branches}, origin, direction, from, visit, context);
    box_tree_visit_line((BoxTree){tree.count - half - 1, tree.branches + half + 1}, origin,
                        direction, from, visit, context);
}
