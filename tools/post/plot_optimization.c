/* post plot optimization: the objective and the constraints, design by design. */
#include "commands.h"
#include "figure.h"

Status plot_optimization(const Request *request, Figure *figure, Error *error)
{
    Pool *pool = request->pool;
    Table *table;
    TRY(tabulate_optimization(request, &table, error));
    int best = 0;
    while (table->rows[best][0] < request->dataset->optimization->best &&
           best + 1 < table->row_count)
        best++;
    for (int y = 1; y <= request->dataset->optimization->function_count; y++) {
        Panel *panel = figure_add_panel(pool, figure, table->columns[0],
                                        axis_label(pool, "", table->columns[y].name), STYLE_MARKED);
        panel->integer_x = true;
        double least = INFINITY;
        for (int r = 0; r < table->row_count; r++)
            least = fmin(least, table->rows[r][y]);
        panel->logarithmic_y = y == 1 && least > 0 && least < table->rows[0][y] / 100;
        panel_add_curve(pool, panel,
                        (Curve){.table = table, .y = y, .end = table->row_count, .color = 1});
        panel_add_curve(pool, panel,
                        (Curve){.table = table,
                                .y = y,
                                .first = best,
                                .end = best + 1,
                                .title = "best",
                                .style = CURVE_HIGHLIGHT});
    }
    return STATUS_OK;
}
