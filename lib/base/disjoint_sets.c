/* Union-find with path halving. */
#include "base/disjoint_sets.h"

int *disjoint_sets_new(Pool *pool, int count)
{
    int *parents = NEW(pool, int, count);
    for (int item = 0; item < count; item++)
        parents[item] = item;
    return parents;
}

int disjoint_sets_find(int parents[], int item)
{
    while (parents[item] != item) {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    return item;
}

void disjoint_sets_unite(int parents[], int item, int kept)
{
    int root = disjoint_sets_find(parents, kept);
    parents[disjoint_sets_find(parents, item)] = root;
}
