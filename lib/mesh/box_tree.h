/* A tree of bounding boxes, for finding the nearest of many items or the items on a line. */
#pragma once

#include "base/pool.h"

typedef struct {
    double low[3], high[3];
} BoundingBox;

typedef struct {
    int count;
    struct Branch *branches;
} BoxTree;

BoxTree box_tree_new(Pool *pool, int count, const BoundingBox items[]);

/* Returns the distance from x to an item, or `best` if that is less. */
typedef double ItemDistance(void *context, int item, const double x[3], double best);

/* Returns the smallest of `best` and the distances from x to all items. `distance` is called only
 * for the items whose boxes are nearer than the best so far. If it is null, each item is its
 * box. */
double box_tree_nearest(BoxTree tree, const double x[3], double best, ItemDistance *distance,
                        void *context);

/* Calls `visit` for each item whose box the line origin + t direction meets, at t >= from. */
typedef void ItemVisitor(void *context, int item);
void box_tree_visit_line(BoxTree tree, const double origin[3], const double direction[3],
                         double from, ItemVisitor *visit, void *context);
