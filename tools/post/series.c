/* Evaluating quantities in time: at the instants, or from a march's record or snapshots. */
#include "series.h"

#include "motion_series.h"
#include "solution.h"
#include "units.h"

#include "base/report.h"
#include "output/record.h"
#include "time/sampled_grid.h"

#include <math.h>
#include <string.h>

static Column column_of(Pool *pool, const Case *setup, const Quantity *quantity)
{
    const OutputType *output = quantity->output;
    bool per_span =
        output->kind == OUTPUT_INTEGRAL && !output->needs_moving_stream && setup->physics.dim == 2;
    const char *units = per_span ? pool_format(pool, "%s m-1", output->units) : output->units;
    return (Column){quantity->text, display_units(pool, setup, units), output->meaning};
}

static double *copy_column(Pool *pool, const Table *table, int column)
{
    double *values = NEW(pool, double, table->row_count);
    for (int r = 0; r < table->row_count; r++)
        values[r] = table->rows[r][column];
    return values;
}

static Status take_from_record(const Request *request, const TimeGrid *steps,
                               const Quantity quantities[], Series series[], Error *error)
{
    Pool *pool = request->pool;
    const Dataset *dataset = request->dataset;
    Table *record = dataset->record;
    Recorder recorder;
    TRY(recorder_open(pool, dataset->setup, record, &recorder, error));
    for (int k = 0; k < request->arguments.count; k++) {
        if (series[k].values)
            continue;
        int column = recorder_find(&recorder, &quantities[k]);
        if (column != NONE)
            series[k] = (Series){series[k].column, steps, copy_column(pool, record, column)};
        else if (series[k].time_grid->count < steps->count)
            report_note("%s is known at the %d snapshots; record in [time] keeps it at every step",
                        quantities[k].text, series[k].time_grid->count);
    }
    return STATUS_OK;
}

/* Evaluates the series that have no values yet. A march's snapshots are loaded one at a time, and a
 * periodic flow's instants all together. */
static Status take_from_state(const Request *request, const Quantity quantities[], Series series[],
                              Error *error)
{
    const TimeGrid *time_grid = request->dataset->state->time_grid;
    int count = request->arguments.count, missing = 0;
    double **values = NEW(request->pool, double *, count);
    for (int k = 0; k < count; k++)
        if (!series[k].values) {
            series[k].values = values[k] = NEW(request->pool, double, series[k].time_grid->count);
            missing++;
        }
    if (!missing)
        return STATUS_OK;
    Solution solution = {0};
    int loads = time_grid->is_sampled ? time_grid->count : 1;
    for (int n = 0; n < loads; n++) {
        SCRATCH_POOL(scratch);
        TRY(solution_load(request, scratch, time_grid->is_sampled ? time_grid->times[n] : NAN,
                          &solution, error));
        for (int k = 0; k < count; k++)
            if (values[k])
                memcpy(values[k] + n,
                       quantity_values(scratch, &quantities[k], solution.problem, solution.vector),
                       (time_grid->is_sampled ? 1 : series[k].time_grid->count) * sizeof(double));
    }
    return STATUS_OK;
}

/* A quantity may be undefined early in a march, as in a start from rest, and its series then starts
 * later. Gaps from states outside the fluid's range are left to request_check_states. */
static Status skip_gaps(const Request *request, const Quantity *quantity, Series *series,
                        Error *error)
{
    const char *cause = quantity_nan_cause(quantity);
    const TimeGrid *time_grid = series->time_grid;
    int first = time_grid->count;
    while (first && isfinite(series->values[first - 1]))
        first--;
    if (!first || !cause || fluid_has_failed(&request->dataset->setup->physics.fluid))
        return STATUS_OK;
    if (first == time_grid->count || !time_grid->is_sampled)
        return FAIL(error, "%s has no value: %s", quantity->text, cause);
    report_warning("%s starts after t = %g, where it has no value: %s", quantity->text,
                   time_grid->times[first - 1], cause);
    series->time_grid = sampled_grid_new(request->pool, time_grid->count - first,
                                         time_grid->times + first, time_grid->time_scale);
    series->values += first;
    return STATUS_OK;
}

Status series_evaluate(const Request *request, Series **series, Error *error)
{
    Pool *pool = request->pool;
    const Dataset *dataset = request->dataset;
    Quantity *quantities = NEW(pool, Quantity, request->arguments.count);
    *series = NEW(pool, Series, request->arguments.count);
    const Table *record = dataset->record;
    const TimeGrid *steps =
        record ? sampled_grid_new(pool, record->row_count, copy_column(pool, record, 0), 0) : NULL;
    for (int k = 0; k < request->arguments.count; k++) {
        if (motion_series_is_named(request->arguments.items[k])) {
            TRY(motion_series_evaluate(request, request->arguments.items[k], steps, &(*series)[k],
                                       error));
            continue;
        }
        TRY(quantity_parse(pool, dataset->setup, request->arguments.items[k], &quantities[k],
                           error));
        (*series)[k] = (Series){
            column_of(pool, dataset->setup, &quantities[k]),
            .time_grid = quantity_time_grid(pool, &quantities[k], dataset->state->time_grid)};
    }
    if (record)
        TRY(take_from_record(request, steps, quantities, *series, error));
    TRY(take_from_state(request, quantities, *series, error));
    for (int k = 0; k < request->arguments.count; k++)
        if (quantities[k].output)
            TRY(skip_gaps(request, &quantities[k], &(*series)[k], error));
    return STATUS_OK;
}
