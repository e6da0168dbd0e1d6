/* post plot history: the convergence of Newton's method, or the cost of each step of a march. */
#include "commands.h"
#include "figure.h"

Status plot_history(const Request *request, Figure *figure, Error *error)
{
    const Table *table = request->dataset->convergence;
    if (!table->row_count)
        return FAIL(error, "%s has no convergence history", request->dataset->name);
    if (request->dataset->record) {
        static const StepColumn shown[] = {STEP_ITERATIONS, STEP_FACTORIZATIONS, STEP_TIME_STEP};
        int first = 0;
        while (first + 1 < table->row_count && table->rows[first][STEP_TIME] == 0)
            first++;
        for (int k = 0; k < LENGTH(shown); k++)
            panel_add_curve(request->pool,
                            figure_add_panel(request->pool, figure, table->columns[STEP_TIME],
                                             table->columns[shown[k]], STYLE_LINE),
                            (Curve){.table = table,
                                    .x = STEP_TIME,
                                    .y = shown[k],
                                    .first = first,
                                    .end = table->row_count});
        return STATUS_OK;
    }
    Panel *panel = figure_add_panel(request->pool, figure, table->columns[STEP_NUMBER],
                                    table->columns[STEP_RESIDUAL], STYLE_MARKED);
    panel->logarithmic_y = panel->integer_x = true;
    panel_add_runs(request->pool, panel, curve_of_table(table, STEP_NUMBER, STEP_RESIDUAL), 2,
                   (int[]){STEP_ORDER, STEP_HARMONICS});
    return STATUS_OK;
}
