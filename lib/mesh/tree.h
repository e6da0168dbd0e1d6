/* The nearest of many things, or those on a line, by a tree of the boxes round them. */
#pragma once

#include "base/pool.h"

typedef struct {
    double low[3], high[3];
} Bounds;

typedef struct {
    int count;
    struct Branch *branches;
} Tree;

Tree tree_new(Pool *pool, int count, const Bounds items[]);

/* Gives the distance from x to an item, or `best` if that is less. */
typedef double Nearer(void *context, int item, const double x[3], double best);

/* The least of `best` and the distances to all items. Only those whose boxes are nearer than the
 * best so far are asked; without a function, an item is its box. */
double tree_search(Tree tree, const double x[3], double best, Nearer *nearer, void *context);

/* Calls `visit` for each item whose box the line origin + t direction meets, at t >= from. */
typedef void Crossed(void *context, int item);
void tree_cross(Tree tree, const double origin[3], const double direction[3], double from,
                Crossed *visit, void *context);
