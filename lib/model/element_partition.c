/* Partitioning the graph of the elements, one row at a time. */
#include "model/element_partition.h"

#include "linear/graph.h"

/* Elements are neighbours across a face, and across a periodic side. */
static Graph element_graph(Pool *pool, const Case *setup)
{
    const Mesh *mesh = setup->mesh;
    int most = mesh->face_count + setup->pair_count;
    Graph pairs = {0, NEW(pool, int, most + 1), NEW(pool, int, 2 * most)};
    for (int k = 0; k < most; k++) {
        const FacePair *pair = k < mesh->face_count ? NULL : &setup->pairs[k - mesh->face_count];
        int first = mesh->faces[pair ? pair->face : k].element[0],
            second = pair ? mesh->faces[pair->image].element[0] : mesh->faces[k].element[1];
        if (second == NONE || second == first)
            continue;
        pairs.neighbours[2 * pairs.count] = first;
        pairs.neighbours[2 * pairs.count++ + 1] = second;
        pairs.start[pairs.count] = 2 * pairs.count;
    }
    return graph_of_sets(pool, mesh->element_count, pairs);
}

const Partition *partition_new(Pool *pool, const Case *setup, const Communicator *comm)
{
    SCRATCH_POOL(scratch);
    if (!comm)
        return NULL;
    Partition *partition = NEW(pool, Partition, 1);
    *partition = (Partition){comm, NEW(pool, int, setup->mesh->element_count)};
    Graph graph = element_graph(scratch, setup);
    for (int r = 0; r < setup->row_count; r++) {
        const Group *row = &setup->rows[r].elements;
        int *weights = NEW(scratch, int, row->count), *parts = NEW(scratch, int, row->count);
        for (int k = 0; k < row->count; k++)
            weights[k] = lattice_count(setup->mesh->shapes[row->members[k]], 2);
        graph_partition(graph_subgraph(scratch, graph, row->count, row->members), weights,
                        comm->size, parts);
        for (int k = 0; k < row->count; k++)
            partition->owners[row->members[k]] = parts[k];
    }
    return partition;
}

Status partition_check(const Case *setup, int ranks, Error *error)
{
    int most = 0;
    for (int r = 0; r < setup->row_count; r++)
        most = setup->rows[r].elements.count > most ? setup->rows[r].elements.count : most;
    if (ranks <= most)
        return STATUS_OK;
    if (setup->mesh->dim == 0)
        return FAIL(error, "an ode cannot be divided among %d ranks; use one", ranks);
    return FAIL(error, "%s %d elements cannot be divided among %d ranks; use fewer",
                setup->row_count > 1 ? "a row of" : "a mesh of", most, ranks);
}
