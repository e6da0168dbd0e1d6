/* Following boundary curves from end to end. */
#include "mesh/chain.h"

#include <math.h>

Groups mesh_chains(Pool *pool, const Mesh *mesh, const Group *group)
{
    SCRATCH_POOL(scratch);
    if (mesh_face_shape(mesh, group->members[0]) != SHAPE_LINE)
        return (Groups){1, pool_copy(pool, group, 1, sizeof *group)};
    int(*ends)[MAX_SIDE_VERTICES] = pool_allocate(scratch, (size_t)group->count, sizeof *ends);
    int *leaving = NEW(scratch, int, mesh->node_count); /* members, plus 1 */
    bool *reached = NEW(scratch, bool, mesh->node_count), *taken = NEW(scratch, bool, group->count);
    for (int k = 0; k < group->count; k++) {
        mesh_face_vertices(mesh, group->members[k], ends[k]);
        leaving[ends[k][0]] = k + 1;
        reached[ends[k][1]] = true;
    }
    Groups chains = {0};
    for (int count = 0; count < group->count; count += chains.items[chains.count - 1].count) {
        int start = 0;
        double best = -INFINITY;
        for (int k = 0; k < group->count; k++) {
            double claim = reached[ends[k][0]] ? mesh->nodes[ends[k][0]][0] : INFINITY;
            if (!taken[k] && claim > best) {
                best = claim;
                start = k;
            }
        }
        Group *chain = APPEND(pool, chains.items, chains.count);
        chain->name = group->name;
        for (int k = start; k >= 0 && !taken[k]; k = leaving[ends[k][1]] - 1) {
            taken[k] = true;
            *APPEND(pool, chain->members, chain->count) = group->members[k];
        }
    }
    return chains;
}

int chain_nodes(Pool *pool, const Mesh *mesh, const Group *chain, int **nodes)
{
    *nodes = NEW(pool, int, chain->count * mesh->order + MAX_FACE_NODES);
    for (int k = 0; k < chain->count; k++)
        mesh_face_nodes(mesh, chain->members[k], *nodes + k * mesh->order);
    return chain->count * mesh->order + 1;
}
