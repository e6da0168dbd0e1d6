/* Disjoint sets of the numbers from 0, by union and find. Each item has a parent, and a root is its
 * own. */
#pragma once

#include "base/pool.h"

/* Each item starts alone. */
int *disjoint_sets_new(Pool *pool, int count);

int disjoint_sets_find(int parents[], int item);

/* The root of `kept` becomes that of both. */
void disjoint_sets_unite(int parents[], int item, int kept);
