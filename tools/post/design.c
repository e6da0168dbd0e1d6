/* The tables of gradients, of an optimisation, and of a shape. */
#include "post.h"

#include "base/file.h"
#include "mesh/chain.h"
#include "model/shaping.h"

#include <string.h>

Status request_adjoint(const Request *request, const AdjointSolution **adjoint, Error *error)
{
    *adjoint = request->dataset->adjoint;
    return *adjoint ? STATUS_OK
                    : FAIL(error,
                           "%s: this solution has no adjoint; run tsadjoint solve 'mean(cd)' first",
                           request->dataset->name);
}

Status request_body(const Request *request, Body *body, Error *error)
{
    const Dataset *dataset = request->dataset;
    Group faces;
    if (dataset->setup)
        return shaping_find_body(request->pool, dataset->setup, request->arguments.items[0], body,
                                 error);
    TRY(mesh_unite_boundaries(request->pool, dataset->mesh, request->arguments.items[0], &faces,
                              error));
    *body = body_new(request->pool, dataset->mesh, faces, 0, NULL);
    return STATUS_OK;
}

Status tabulate_gradient(const Request *request, Table **table, Error *error)
{
    const Case *setup = request->dataset->setup;
    const AdjointSolution *adjoint;
    TRY(request_adjoint(request, &adjoint, error));
    if (!setup->variable_count)
        return FAIL(
            error,
            "%s: the case has no variables; give it a [design] section, or use post sensitivity",
            request->dataset->name);
    *table = table_new(request->pool, "variable");
    for (int j = 0; j < adjoint->count; j++)
        table_add_column(*table, (Column){adjoint->names[j], "1", "derivative"});
    for (int v = 0; v < setup->variable_count; v++) {
        double *row = table_add_row(*table, setup->variables[v].name);
        for (int j = 0; j < adjoint->count; j++)
            row[j] = adjoint->gradients[j * setup->variable_count + v];
    }
    return STATUS_OK;
}

Status tabulate_optimization(const Request *request, Table **table, Error *error)
{
    const Case *setup = request->dataset->setup;
    const Search *search = request->dataset->search;
    if (!search)
        return FAIL(error, "%s: this solution has not been optimised; run tsadjoint optimize first",
                    request->dataset->name);
    *table = table_new(request->pool, NULL);
    table_add_column(*table,
                     (Column){"design", "1", "number, from 0; those that failed are left out"});
    for (int k = 0; k < search->function_count; k++)
        table_add_column(*table, (Column){search->names[k], "1", k ? "constrained" : "objective"});
    table_add_column(*table, (Column){"violation", "1", "of the worst constraint"});
    table_add_column(*table, (Column){"best", "1", "1 for the dataset's own design"});
    for (int v = 0; v < setup->variable_count; v++)
        table_add_column(*table, (Column){setup->variables[v].name, "1", "variable"});
    for (int k = 0; k < search->count; k++) {
        const Trial *trial = &search->trials[k];
        if (trial->outcome == TRIAL_FAILED)
            continue;
        double *cell = table_add_row(*table, NULL);
        *cell++ = k;
        cell = mempcpy(cell, trial->values, search->function_count * sizeof *cell);
        *cell++ = trial->violation;
        *cell++ = k == search->best;
        memcpy(cell, trial->variables, setup->variable_count * sizeof *cell);
    }
    return STATUS_OK;
}

static Table *new_shape(Pool *pool, const Case *setup, int dim)
{
    Table *table = table_new(pool, NULL);
    for (int d = 0; d < dim; d++)
        table_add_column(table, (Column){pool_format(pool, "%c", 'x' + d),
                                         shown_units(pool, setup, "m"), "position"});
    return table;
}

/* The fluid is on the right, so an airfoil runs from its tail over the upper side. */
static void add_chain(Table *table, const Mesh *mesh, const Group *chain)
{
    SCRATCH_POOL(scratch);
    int *nodes;
    for (int k = chain_nodes(scratch, mesh, chain, &nodes); k--;)
        memcpy(table_add_row(table, NULL), mesh->nodes[nodes[k]], sizeof(double[2]));
}

Table *shape_of_chain(Pool *pool, const Case *setup, const Mesh *mesh, const Group *chain)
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

Status write_case(const Request *request, Error *error)
{
    Output output;
    TRY(output_open(request->pool, request->output, &output, error));
    fputs(request->dataset->setup->text, output.stream);
    return output_commit(&output, error);
}
