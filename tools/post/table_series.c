/* post series: the table of quantities against time. */
#include "commands.h"
#include "output_times.h"
#include "series.h"
#include "units.h"

#include "time/merged_grid.h"

/* For a march, the time grid of the sparsest series. For a periodic flow, a grid with the
 * frequencies of all the series. */
static const TimeGrid *shared_time_grid(Pool *pool, int count, const Series series[])
{
    const TimeGrid **grids = NEW(pool, const TimeGrid *, count);
    const TimeGrid *sparsest = series->time_grid;
    for (int k = 0; k < count; k++) {
        grids[k] = series[k].time_grid;
        sparsest = grids[k]->count < sparsest->count ? grids[k] : sparsest;
    }
    return sparsest->is_sampled ? sparsest : time_grid_union(pool, count, grids);
}

Status tabulate_series(const Request *request, Table **table, Error *error)
{
    Series *series;
    TRY(series_evaluate(request, &series, error));
    const TimeGrid *time_grid = shared_time_grid(request->pool, request->arguments.count, series);
    *table = table_new(request->pool, NULL);
    table_add_column(
        *table,
        (Column){"time", display_units(request->pool, request->dataset->setup, "s"), "time"});
    for (int k = 0; k < request->arguments.count; k++)
        table_add_column(*table, series[k].column);
    double *times;
    int count = output_times(request, time_grid, &times);
    for (int n = 0; n < count; n++) {
        double *row = table_add_row(*table, NULL);
        row[0] = times[n];
        for (int k = 0; k < request->arguments.count; k++) {
            TRY(check_time_is_kept(series[k].time_grid, times[n], error));
            warn_of_time_interpolation(series[k].time_grid, times[n], series[k].values, 1);
            row[1 + k] = time_grid_value(series[k].time_grid, series[k].values, times[n]);
        }
    }
    return STATUS_OK;
}
