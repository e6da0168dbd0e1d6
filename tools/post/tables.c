/* The tables of quantities in time and in frequency, of convergence, and of errors. */
#include "post.h"

#include "base/report.h"
#include "time/merged_grid.h"
#include "time/sampled_grid.h"

#include <math.h>

/* That of a march's sparsest series; or one with the frequencies of all. */
static const TimeGrid *shared_time_grid(Pool *pool, int count, const Series series[])
{
    const TimeGrid **lines = NEW(pool, const TimeGrid *, count), *sparsest = series->time_grid;
    for (int k = 0; k < count; k++) {
        lines[k] = series[k].time_grid;
        sparsest = lines[k]->count < sparsest->count ? lines[k] : sparsest;
    }
    return sparsest->is_sampled ? sparsest : time_grid_unite(pool, count, lines);
}

Status tabulate_series(const Request *request, Table **table, Error *error)
{
    Series *series;
    TRY(series_evaluate(request, &series, error));
    const TimeGrid *line = shared_time_grid(request->pool, request->arguments.count, series);
    *table = table_new(request->pool, NULL);
    table_add_column(
        *table, (Column){"time", shown_units(request->pool, request->dataset->setup, "s"), "time"});
    for (int k = 0; k < request->arguments.count; k++)
        table_add_column(*table, series[k].column);
    double *times;
    for (int n = 0, count = request_times(request, line, &times); n < count; n++) {
        double *row = table_add_row(*table, NULL);
        row[0] = times[n];
        for (int k = 0; k < request->arguments.count; k++) {
            TRY(check_time(series[k].time_grid, times[n], error));
            doubt_interpolation(series[k].time_grid, times[n], series[k].values, 1);
            row[1 + k] = time_grid_value(series[k].time_grid, series[k].values, times[n]);
        }
    }
    return STATUS_OK;
}

/* Narrows the series of a march to its last period, which has an analysis. */
static Status take_last_period(const Request *request, Series *series, Error *error)
{
    const Marching *march = request->dataset->setup->marching;
    const TimeGrid *all = series->time_grid;
    double frequency = request->frequency, window = frequency > 0 ? 1 / frequency : march->window;
    if (window == 0)
        return FAIL(error,
                    "%s: this march has no period to analyse; give --frequency, or use post series",
                    request->dataset->name);
    if (all->count < 2 || !sampled_covers(all, all->start + all->span - window))
        return FAIL(
            error,
            "%s: its spectrum needs the last %g of time, and %s is known only from t = %g to "
            "%g; march for longer, or use post series",
            request->dataset->name, window, series->column.name, all->start,
            all->start + all->span);
    Frequencies set =
        frequency > 0 ? frequencies_harmonic(request->pool, frequency, MAX_HARMONICS) : march->set;
    series->time_grid = sampled_analyze(request->pool, all, set, window);
    series->values += all->count - series->time_grid->count;
    int kept = series->time_grid->set.count;
    if (kept == set.count || (kept && set.count == MAX_HARMONICS))
        return STATUS_OK;
    error_set(error,
              "%s is kept at too few moments to show frequency %g or above; march with more steps, "
              "and with more snapshots or the quantity in record",
              series->column.name, set.values[kept]);
    if (!kept)
        return STATUS_FAILED;
    report_warning("%s", error->message);
    return STATUS_OK;
}

Status spectrum_of_series(const Request *request, Series all[], Table **table, Error *error)
{
    const Case *setup = request->dataset->setup;
    if (request->frequency > 0 && !setup->marching)
        return FAIL_AS(
            STATUS_USAGE, error,
            "--frequency is for a marched solution, and this one has its own; leave it out");
    *table = table_new(request->pool, "quantity");
    table_add_column(*table,
                     (Column){"frequency", shown_units(request->pool, setup, "Hz"), "frequency"});
    table_add_column(*table, (Column){"amplitude", "1", "amplitude"});
    table_add_column(*table, (Column){"phase", "degree", "phase"});
    for (Series *series = all; series < all + request->arguments.count; series++) {
        if (setup->marching)
            TRY(take_last_period(request, series, error));
        Frequencies set = series->time_grid->set;
        const double complex *spectrum =
            time_grid_spectrum(request->pool, series->time_grid, series->values);
        for (int h = 0; h <= set.count; h++) {
            double *row = table_add_row(*table, series->column.name);
            row[0] = h ? set.values[h - 1] : 0;
            row[1] = h ? cabs(spectrum[h]) : creal(spectrum[h]);
            row[2] = h ? carg(spectrum[h]) * 180 / M_PI : 0;
        }
    }
    return STATUS_OK;
}

Status tabulate_spectrum(const Request *request, Table **table, Error *error)
{
    Series *series;
    TRY(series_evaluate(request, &series, error));
    return spectrum_of_series(request, series, table, error);
}

Status tabulate_history(const Request *request, Table **table, Error *error)
{
    (void)error;
    *table = request->dataset->steps;
    return STATUS_OK;
}

/* Mean squares over a row's own period, or over that of all if the row is NONE. Unless told
 * otherwise it samples between the instants, so that it sees what they leave out; of a march it
 * takes the snapshots. */
static Status add_mean_errors(const Request *request, View *view, int row, double errors[],
                              double norms[], Error *error)
{
    Request finer = *request;
    const TimeGrid *line = request->dataset->state->time_grid;
    line = row == NONE ? line : time_grid_part(line, row);
    finer.samples = request->samples || line->is_sampled ? request->samples : 2 * line->count;
    double sums[2][MAX_COMPONENTS] = {{0}}, *times;
    int count = request_times(&finer, line, &times);
    for (int k = 0; k < count; k++) {
        SCRATCH_POOL(scratch);
        TRY(view_open(request, scratch, times[k], view, error));
        TRY(sample_add_errors(view->problem, view->vector, 0, row, sums[0], sums[1], error));
    }
    for (int c = 0; c < MAX_COMPONENTS; c++) {
        errors[c] += sums[0][c] / count;
        norms[c] += sums[1][c] / count;
    }
    return STATUS_OK;
}

Status tabulate_error(const Request *request, Table **table, Error *error)
{
    const Case *setup = request->dataset->setup;
    if (!setup->exact.has)
        return FAIL(error,
                    "%s: the case has no [exact] section; add one, with the keys of [initial]",
                    request->dataset->name);
    double errors[MAX_COMPONENTS] = {0}, norms[MAX_COMPONENTS] = {0};
    View view = {0};
    int parts = request->dataset->state->time_grid->part_count;
    for (int row = parts ? 0 : NONE; row < parts; row++)
        TRY(add_mean_errors(request, &view, row, errors, norms, error));
    *table = table_new(request->pool, "variable");
    table_add_column(
        *table, (Column){"error", "", "L2 norm of the error, as a root mean square over time"});
    table_add_column(*table, (Column){"norm", "", "the same of the exact solution"});
    for (int c = 0; c < setup->physics.components; c++) {
        double *row =
            table_add_row(*table, setup->physics.equations->component(&setup->physics, c).name);
        row[0] = sqrt(errors[c]);
        row[1] = sqrt(norms[c]);
    }
    return STATUS_OK;
}
