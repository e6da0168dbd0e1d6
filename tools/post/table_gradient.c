/* post gradient: the table of each objective's derivatives with respect to the design variables. */
#include "commands.h"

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
