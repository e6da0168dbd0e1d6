/* post plot series and post plot loop: quantities against time, and against each other. */
#include "commands.h"
#include "figure.h"

#include <math.h>
#include <string.h>

enum { MIN_SAMPLES = 200, SAMPLES_PER_CYCLE = 16, MAX_SAMPLES = 20000 };

static Status tabulate_smoothly(const Request *request, Table **table, Error *error)
{
    Request smooth = *request;
    const TimeGrid *time_grid = request->dataset->state->time_grid;
    if (!request->samples && time_grid->set.count)
        smooth.samples =
            (int)fmin(MAX_SAMPLES, fmax(MIN_SAMPLES, SAMPLES_PER_CYCLE * time_grid->span /
                                                         time_grid->time_scale));
    return tabulate_series(&smooth, table, error);
}

Status plot_series(const Request *request, Figure *figure, Error *error)
{
    Table *table;
    TRY(tabulate_smoothly(request, &table, error));
    for (int c = 1; c < table->column_count; c++)
        panel_add_curve(request->pool,
                        figure_add_panel(request->pool, figure, table->columns[0],
                                         table->columns[c], STYLE_LINE),
                        curve_of_table(table, 0, c));
    return STATUS_OK;
}

Status plot_loop(const Request *request, Figure *figure, Error *error)
{
    Table *table;
    TRY(tabulate_smoothly(request, &table, error));
    if (table->row_count < 3)
        return FAIL(error,
                    "%s: a loop needs three times or more; solve with [time], and leave out --time",
                    request->dataset->name);
    const TimeGrid *time_grid = request->dataset->state->time_grid;
    if (!time_grid
             ->is_sampled) { /* close the loop: the samples stop one step short of the period */
        Request end = *request;
        Table *last;
        end.time = table->rows[table->row_count - 1][0] + table->rows[1][0] - table->rows[0][0];
        TRY(tabulate_series(&end, &last, error));
        memcpy(table_add_row(table, NULL), last->rows[0], table->column_count * sizeof(double));
    }
    for (int c = 2; c < table->column_count; c++) {
        Panel *panel = figure_add_panel(request->pool, figure, table->columns[1], table->columns[c],
                                        STYLE_LINE);
        Curve curve = curve_of_table(table, 1, c);
        curve.color = 1;
        panel_add_curve(request->pool, panel, curve);
        curve.style = CURVE_ARROWS;
        panel_add_curve(request->pool, panel, curve);
    }
    return STATUS_OK;
}
