/* Disjoint sets (union-find) of the integers from 0. Each item has a parent, and the root of a set
 * is its own parent. */
#pragma once

#include "base/pool.h"

/* Returns the parents, [count], with each item in a set of its own. */
int *disjoint_sets_new(Pool *pool, int count);

/* Returns the root of the item's set. */
int disjoint_sets_find(int parents[], int item);

/* Merges the sets of `item` and `kept`. The root of `kept` becomes the root of the union. */
void disjoint_sets_unite(int parents[], int item, int kept);
