/* post plot gradient: stem plots of each objective's derivatives. */
#include "commands.h"
#include "figure.h"

/* Adds a panel for objective j and the variables of one design basis. A null basis selects the
 * variables that are numbers of the case. */
static void add_stems(Pool *pool, Figure *figure, const Case *setup, const DesignBasis *basis,
                      const Table *gradient, int j)
{
    Table *table = table_new(pool, "variable");
    Column x = {"number of the case", "1", ""};
    Column y = axis_label(pool, "d ", gradient->columns[j].name);
    table_add_column(table, x);
    table_add_column(table, y);
    for (int v = 0; v < setup->variable_count; v++) {
        const Variable *variable = &setup->variables[v];
        if (variable->design->basis != basis)
            continue;
        double *row = table_add_row(table, variable->name);
        row[0] = table->row_count;
        row[1] = gradient->rows[v][j];
        if (basis)
            x = axis_label(pool, "variable of ", variable->design->name);
    }
    if (!table->row_count)
        return;
    Panel *panel = figure_add_panel(pool, figure, x, y, STYLE_STEMS);
    panel->labeled_x = !basis || table->row_count < 8;
    panel->limits[0][0] = 0.5;
    panel->limits[0][1] = table->row_count + 0.5;
    panel_add_curve(pool, panel, curve_of_table(table, 0, 1));
}

Status plot_gradient(const Request *request, Figure *figure, Error *error)
{
    const Case *setup = request->dataset->setup;
    Table *gradient;
    TRY(tabulate_gradient(request, &gradient, error));
    for (int j = 0; j < gradient->column_count; j++) {
        for (const Design *d = setup->designs; d < setup->designs + setup->design_count; d++)
            if (d->basis)
                add_stems(request->pool, figure, setup, d->basis, gradient, j);
        add_stems(request->pool, figure, setup, NULL, gradient, j);
    }
    return STATUS_OK;
}
