/* What each kind of plot shows. */
#include "post.h"

#include "driver/frequency_indicator.h"

#include <math.h>
#include <string.h>

enum { SMOOTH_SAMPLES = 200, SAMPLES_A_CYCLE = 16, MOST_SAMPLES = 20000 };

static Status tabulate_smoothly(const Request *request, Table **table, Error *error)
{
    Request smooth = *request;
    const TimeGrid *line = request->dataset->state->time_grid;
    if (!request->samples && line->set.count)
        smooth.samples = (int)fmin(
            MOST_SAMPLES, fmax(SMOOTH_SAMPLES, SAMPLES_A_CYCLE * line->span / line->time_scale));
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
                        (Curve){table, 0, c, 0, table->row_count, .title = NULL});
    return STATUS_OK;
}

Status plot_loop(const Request *request, Figure *figure, Error *error)
{
    Table *table;
    TRY(tabulate_smoothly(request, &table, error));
    if (table->row_count < 3)
        return FAIL(
            error,
            "%s: a loop needs three moments or more; solve with [time], and leave out --time",
            request->dataset->name);
    const TimeGrid *line = request->dataset->state->time_grid;
    if (!line->is_sampled) { /* the samples stop one short of the span */
        Request end = *request;
        Table *last;
        end.time = table->rows[table->row_count - 1][0] + table->rows[1][0] - table->rows[0][0];
        TRY(tabulate_series(&end, &last, error));
        memcpy(table_add_row(table, NULL), last->rows[0], table->column_count * sizeof(double));
    }
    for (int c = 2; c < table->column_count; c++) {
        Panel *panel = figure_add_panel(request->pool, figure, table->columns[1], table->columns[c],
                                        STYLE_LINE);
        panel_add_curve(request->pool, panel, (Curve){table, 1, c, 0, table->row_count, .tone = 1});
        panel_add_curve(request->pool, panel,
                        (Curve){table, 1, c, 0, table->row_count, .look = LOOK_ARROWS});
    }
    return STATUS_OK;
}

/* A panel of stems for each run of rows with one label and rising frequencies. */
static void add_stems(Pool *pool, Figure *figure, const Table *table, const char *subject)
{
    for (int first = 0, end = 1; first < table->row_count; first = end++) {
        while (end < table->row_count && table->rows[end][0] > table->rows[end - 1][0] &&
               !strcmp(table->labels[end], table->labels[first]))
            end++;
        Column y = {pool_format(pool, "%s %s", subject, table->labels[first]),
                    table->columns[1].units, ""};
        Panel *panel = figure_add_panel(pool, figure, table->columns[0], y, STYLE_STEMS);
        panel->logarithmic = true;
        panel_add_curve(pool, panel, (Curve){table, 0, 1, first, end, .title = NULL});
    }
}

Status plot_spectrum(const Request *request, Figure *figure, Error *error)
{
    Series *series;
    Table *table;
    TRY(series_evaluate(request, &series, error));
    TRY(spectrum_of_series(request, series, &table, error));
    add_stems(request->pool, figure, table, "amplitude of");
    for (int k = 0; k < figure->count; k++)
        figure->panels[k].y.units = series[k].column.units;
    return STATUS_OK;
}

Status plot_indicator(const Request *request, Figure *figure, Error *error)
{
    Indicators indicators;
    TRY(indicators_measure(request->pool, request->dataset, &indicators, error));
    Table *table = indicators_table(request->pool, &indicators);
    if (!table->row_count)
        return FAIL(error, "%s: nothing in its case varies in time, so it lacks no frequency",
                    request->dataset->name);
    table->columns[0].units = shown_units(request->pool, request->dataset->setup, "Hz");
    table->columns[1].units = shown_units(request->pool, request->dataset->setup, "s-1");
    add_stems(request->pool, figure, table, "indicator in");
    return STATUS_OK;
}

/* A curve for each run of rows that agree in the columns `keys`. */
static void add_runs(Pool *pool, Panel *panel, Curve whole, int key_count, const int keys[])
{
    const Table *table = whole.table;
    for (int r = 1; r <= table->row_count; r++) {
        bool same = r < table->row_count;
        for (int k = 0; same && k < key_count; k++)
            same = table->rows[r][keys[k]] == table->rows[whole.first][keys[k]];
        if (same)
            continue;
        whole.end = r;
        whole.title = "";
        for (int k = 0; k < key_count; k++)
            whole.title =
                pool_format(pool, "%s%s%s %.4g", whole.title, k ? ", " : "",
                            table->columns[keys[k]].name, table->rows[whole.first][keys[k]]);
        panel_add_curve(pool, panel, whole);
        whole.first = r;
    }
}

/* Where a boundary goes on in another piece: its points lie further apart than they stand for. */
static bool *find_gaps(Pool *pool, const Table *table, int dim)
{
    bool *gaps = NEW(pool, bool, table->row_count);
    int area = table_find_column(table, &(Guess){.wanted = "area"});
    for (int r = 1; r < table->row_count; r++) {
        const double *a = table->rows[r - 1], *b = table->rows[r];
        gaps[r] = hypot(hypot(a[1] - b[1], a[2] - b[2]), dim == 3 ? a[3] - b[3] : 0) >
                  2 * (a[area] + b[area]);
    }
    return gaps;
}

Status plot_surface(const Request *request, Figure *figure, Error *error)
{
    const Physics *physics = &request->dataset->setup->physics;
    if (physics->dim != 2 && isnan(request->span))
        return FAIL(error, "a surface of a 3D mesh is no line; give --span for a blade, or use "
                           "post surface or post vtk");
    Table *table;
    TRY(tabulate_surface(request, &table, error));
    const char *usual = !physics->equations->is_flow ? "u"
                        : physics->stream.speed > 0  ? "cp"
                                                     : "pressure";
    for (int k = 1; k < request->arguments.count || k == 1; k++) {
        Guess guess = {.wanted =
                           k < request->arguments.count ? request->arguments.items[k] : usual};
        int y = table_find_column(table, &guess);
        if (y == NONE)
            return guess_fail(&guess, "column", error);
        int x = isnan(request->span) ? table_longer_axis(table, 1) : table->column_count - 1;
        Panel *panel = figure_add_panel(request->pool, figure, table->columns[x], table->columns[y],
                                        STYLE_LINE);
        panel->upside_down = guess_offer(&guess, "cp");
        add_runs(request->pool, panel,
                 (Curve){table, x, y, .gaps = find_gaps(request->pool, table, physics->dim)}, 1,
                 (int[]){0});
    }
    return STATUS_OK;
}

Status plot_history(const Request *request, Figure *figure, Error *error)
{
    const Table *table = request->dataset->steps;
    if (!table->row_count)
        return FAIL(error, "%s has no convergence history", request->dataset->name);
    if (request->dataset->record) {
        static const StepColumn shown[] = {STEP_ITERATIONS, STEP_FACTORIZATIONS, STEP_TIME_STEP};
        int first = 0;
        while (first + 1 < table->row_count && table->rows[first][STEP_TIME] == 0)
            first++;
        for (int k = 0; k < LENGTH(shown); k++)
            panel_add_curve(
                request->pool,
                figure_add_panel(request->pool, figure, table->columns[STEP_TIME],
                                 table->columns[shown[k]], STYLE_LINE),
                (Curve){table, STEP_TIME, shown[k], first, table->row_count, .title = NULL});
        return STATUS_OK;
    }
    Panel *panel = figure_add_panel(request->pool, figure, table->columns[STEP_NUMBER],
                                    table->columns[STEP_RESIDUAL], STYLE_MARKED);
    panel->logarithmic = panel->counts = true;
    add_runs(request->pool, panel, (Curve){table, STEP_NUMBER, STEP_RESIDUAL, .first = 0}, 2,
             (int[]){STEP_ORDER, STEP_HARMONICS});
    return STATUS_OK;
}
