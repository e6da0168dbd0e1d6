/* post spectrum: the table of quantities' amplitudes and phases at each frequency. */
#include "table_spectrum.h"

#include "commands.h"
#include "units.h"

#include "base/report.h"
#include "time/sampled_grid.h"

#include <math.h>

/* Cuts a march's series to its last period, and gives it a time grid with a Fourier analysis. */
static Status take_last_period(const Request *request, Series *series, Error *error)
{
    const Marching *march = request->dataset->setup->marching;
    const TimeGrid *all = series->time_grid;
    double frequency = request->frequency;
    double period = frequency > 0 ? 1 / frequency : march->window;
    if (period == 0)
        return FAIL(error,
                    "%s: this march has no period to analyse; give --frequency, or use post series",
                    request->dataset->name);
    if (all->count < 2 || !sampled_grid_covers(all, all->start + all->span - period))
        return FAIL(
            error,
            "%s: its spectrum needs the last %g of time, and %s is known only from t = %g to "
            "%g; march for longer, or use post series",
            request->dataset->name, period, series->column.name, all->start,
            all->start + all->span);
    Frequencies set =
        frequency > 0 ? frequencies_harmonic(request->pool, frequency, MAX_HARMONICS) : march->set;
    series->time_grid = sampled_grid_analyze(request->pool, all, set, period);
    series->values += all->count - series->time_grid->count;
    int kept = series->time_grid->set.count;
    if (kept == set.count || (kept && set.count == MAX_HARMONICS))
        return STATUS_OK;
    error_set(
        error,
        "%s is kept at too few time levels to show frequency %g or above; march with more steps, "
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
                     (Column){"frequency", display_units(request->pool, setup, "Hz"), "frequency"});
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
