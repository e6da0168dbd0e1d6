/* post plot spectrum and post plot indicator: stem plots against frequency. */
#include "commands.h"
#include "figure.h"
#include "series.h"
#include "table_spectrum.h"
#include "units.h"

#include "driver/frequency_indicator.h"

#include <string.h>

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
        panel->logarithmic_y = true;
        panel_add_curve(pool, panel,
                        (Curve){.table = table, .x = 0, .y = 1, .first = first, .end = end});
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
    FrequencyIndicators indicators;
    TRY(indicators_measure(request->pool, request->dataset, &indicators, error));
    Table *table = indicators_table(request->pool, &indicators);
    if (!table->row_count)
        return FAIL(error, "%s: nothing in its case varies in time, so it lacks no frequency",
                    request->dataset->name);
    table->columns[0].units = display_units(request->pool, request->dataset->setup, "Hz");
    table->columns[1].units = display_units(request->pool, request->dataset->setup, "s-1");
    add_stems(request->pool, figure, table, "indicator in");
    return STATUS_OK;
}
