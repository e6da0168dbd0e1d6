/* Disjoint sets of the numbers from 0, by union and find. Each item has a parent, and a root is its
 * own. */
#pragma once

#include "base/pool.h"

/* Each item starts alone. */
int *sets_new(Pool *pool, int count);

int sets_root(int parents[], int item);

/* The root of `kept` becomes that of both. */
void sets_unite(int parents[], int item, int kept);
