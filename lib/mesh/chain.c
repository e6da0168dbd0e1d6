/* Following boundary curves from end to end. */
#include "mesh/chain.h"

#include "base/vec3.h"

/* Whether a curve through these vertices turns by over 120 degrees. */
static bool is_sharp(const Mesh *mesh, int before, int vertex, int after)
{
    double a = vec3_distance(mesh->nodes[before], mesh->nodes[vertex]),
           b = vec3_distance(mesh->nodes[after], mesh->nodes[vertex]),
           c = vec3_distance(mesh->nodes[before], mesh->nodes[after]);
    return c * c < a * a + b * b - a * b;
}

Groups mesh_chains(Pool *pool, const Mesh *mesh, const Group *group)
{
    SCRATCH_POOL(scratch);
    if (mesh_face_shape(mesh, group->members[0]) != SHAPE_LINE)
        return (Groups){1, pool_copy(pool, group, 1, sizeof *group)};
    int(*ends)[MAX_SIDE_VERTICES] = pool_allocate(scratch, (size_t)group->count, sizeof *ends);
    /* The face that starts at a vertex, plus 1. */
    int *outgoing = NEW(scratch, int, mesh->node_count);
    int *previous = NEW(scratch, int, mesh->node_count); /* the previous vertex, plus 1 */
    bool *taken = NEW(scratch, bool, group->count);
    for (int k = 0; k < group->count; k++) {
        mesh_face_vertices(mesh, group->members[k], ends[k]);
        outgoing[ends[k][0]] = k + 1;
        previous[ends[k][1]] = ends[k][0] + 1;
    }
    Groups chains = {0};
    double corner_priority = 2 * mesh_extent(mesh, NULL);
    for (int count = 0; count < group->count; count += chains.items[chains.count - 1].count) {
        int start = 0;
        double best = -INFINITY;
        for (int k = 0; k < group->count; k++) {
            int vertex = ends[k][0];
            double priority =
                previous[vertex]
                    ? mesh->nodes[vertex][0] +
                          corner_priority * is_sharp(mesh, previous[vertex] - 1, vertex, ends[k][1])
                    : INFINITY;
            if (!taken[k] && priority > best) {
                best = priority;
                start = k;
            }
        }
        Group *chain = APPEND(pool, chains.items, chains.count);
        chain->name = group->name;
        for (int k = start; k >= 0 && !taken[k]; k = outgoing[ends[k][1]] - 1) {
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
