/* Union and find, with paths halved on the way. */
#include "base/disjoint_sets.h"

int *sets_new(Pool *pool, int count)
{
    int *parents = NEW(pool, int, count);
    for (int item = 0; item < count; item++)
        parents[item] = item;
    return parents;
}

int sets_root(int parents[], int item)
{
    while (parents[item] != item) {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    return item;
}

void sets_unite(int parents[], int item, int kept)
{
    int root = sets_root(parents, kept);
    parents[sets_root(parents, item)] = root;
}
