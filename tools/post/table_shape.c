/* post shape: the table of a boundary's coordinates, as designed. */
#include "table_shape.h"

#include "commands.h"
#include "units.h"

#include "mesh/chain.h"
#include "model/shaping.h"

#include <string.h>

static Table *new_shape(Pool *pool, const Case *setup, int dim)
{
    Table *table = table_new(pool, NULL);
    for (int d = 0; d < dim; d++)
        table_add_column(table, (Column){pool_format(pool, "%c", 'x' + d),
                                         display_units(pool, setup, "m"), "position"});
    return table;
}

/* The rows have the fluid on their right, so an airfoil runs from its trailing edge over the upper
 * side. */
static void add_chain(Table *table, const Mesh *mesh, const Group *chain)
{
    SCRATCH_POOL(scratch);
    int *nodes;
    for (int k = chain_nodes(scratch, mesh, chain, &nodes); k--;)
        memcpy(table_add_row(table, NULL), mesh->nodes[nodes[k]], sizeof(double[2]));
}

Table *shape_table_of_chain(Pool *pool, const Case *setup, const Mesh *mesh, const Group *chain)
{
    Table *table = new_shape(pool, setup, 2);
    add_chain(table, mesh, chain);
    return table;
}

Status tabulate_shape(const Request *request, Table **table, Error *error)
{
    Body body;
    TRY(request_body(request, &body, error));
    const Mesh *mesh = body_join(request->pool, &body, request->dataset->mesh);
    *table = new_shape(request->pool, request->dataset->setup, mesh->dim);
    if (mesh->dim == 2) {
        Groups chains = mesh_chains(request->pool, body.mesh, &body.faces);
        for (int c = 0; c < chains.count; c++)
            add_chain(*table, mesh, &chains.items[c]);
        return STATUS_OK;
    }
    bool *marks = NEW(request->pool, bool, mesh->node_count);
    mesh_mark_nodes(mesh, &body.faces, marks);
    for (int n = 0; n < mesh->node_count; n++)
        if (marks[n])
            memcpy(table_add_row(*table, NULL), mesh->nodes[n], sizeof mesh->nodes[n]);
    return STATUS_OK;
}
