/* post optimization: the table of the designs that an optimisation has solved. */
#include "commands.h"

#include <string.h>

Status tabulate_optimization(const Request *request, Table **table, Error *error)
{
    const Case *setup = request->dataset->setup;
    const OptimizationHistory *history = request->dataset->optimization;
    if (!history)
        return FAIL(error, "%s: this solution has not been optimised; run tsadjoint optimize first",
                    request->dataset->name);
    *table = table_new(request->pool, NULL);
    table_add_column(*table,
                     (Column){"design", "1", "number, from 0; those that failed are left out"});
    for (int k = 0; k < history->function_count; k++)
        table_add_column(*table, (Column){history->names[k], "1", k ? "constrained" : "objective"});
    table_add_column(*table, (Column){"violation", "1", "of the worst constraint"});
    table_add_column(*table, (Column){"best", "1", "1 for the dataset's own design"});
    for (int v = 0; v < setup->variable_count; v++)
        table_add_column(*table, (Column){setup->variables[v].name, "1", "variable"});
    for (int k = 0; k < history->count; k++) {
        const TrialDesign *trial = &history->trials[k];
        if (trial->outcome == TRIAL_FAILED)
            continue;
        double *cell = table_add_row(*table, NULL);
        *cell++ = k;
        cell = mempcpy(cell, trial->values, history->function_count * sizeof *cell);
        *cell++ = trial->violation;
        *cell++ = k == history->best;
        memcpy(cell, trial->variables, setup->variable_count * sizeof *cell);
    }
    return STATUS_OK;
}
