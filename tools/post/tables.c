/* The tables of quantities in time and in frequency, of convergence, and of errors. */
#include "post.h"

#include <math.h>

typedef struct {
    Column column;
    const double *values; /* [instants] */
} Signal;

static Status evaluate(const Request *request, Signal **signals, Error *error)
{
    Pool *pool = request->pool;
    const Case *setup = request->dataset->setup;
    int count = request->arguments.count;
    Quantity *quantities = NEW(pool, Quantity, count);
    for (int k = 0; k < count; k++)
        TRY(quantity_parse(pool, setup, request->arguments.items[k], &quantities[k], error));
    View view = {0};
    TRY(view_open(request, pool, NAN, &view, error));
    *signals = NEW(pool, Signal, count);
    for (int k = 0; k < count; k++) {
        const OutputType *output = quantities[k].output;
        bool per_span =
            output->kind == OUTPUT_INTEGRAL && !output->needs_stream && setup->physics.dim == 2;
        const char *units = per_span ? pool_format(pool, "%s m-1", output->units) : output->units;
        (*signals)[k] = (Signal){{quantities[k].text, case_units(setup, units), output->meaning},
                                 quantity_values(pool, &quantities[k], view.problem, view.vector)};
    }
    return STATUS_OK;
}

Status tabulate_series(const Request *request, Table **table, Error *error)
{
    const Timeline *timeline = request->dataset->state->timeline;
    Signal *signals;
    TRY(evaluate(request, &signals, error));
    *table = table_new(request->pool, NULL);
    table_add_column(*table, (Column){"time", case_units(request->dataset->setup, "s"), "time"});
    for (int k = 0; k < request->arguments.count; k++)
        table_add_column(*table, signals[k].column);
    double *times;
    for (int sample = 0, count = request_times(request, &times); sample < count; sample++) {
        SCRATCH_POOL(scratch);
        const double *weights = timeline_weights(scratch, timeline, times[sample]);
        double *row = table_add_row(*table, NULL);
        row[0] = times[sample];
        for (int k = 0; k < request->arguments.count; k++)
            for (int n = 0; n < timeline->count; n++)
                row[1 + k] += weights[n] * signals[k].values[n];
    }
    return STATUS_OK;
}

Status tabulate_spectrum(const Request *request, Table **table, Error *error)
{
    const Timeline *timeline = request->dataset->state->timeline;
    Signal *signals;
    TRY(evaluate(request, &signals, error));
    *table = table_new(request->pool, "quantity");
    table_add_column(*table,
                     (Column){"frequency", case_units(request->dataset->setup, "Hz"), "frequency"});
    table_add_column(*table, (Column){"amplitude", "1", "amplitude"});
    table_add_column(*table, (Column){"phase", "degree", "phase"});
    for (int k = 0; k < request->arguments.count; k++) {
        const double complex *spectrum =
            timeline_spectrum(request->pool, timeline, signals[k].values);
        for (int h = 0; h <= timeline->harmonics; h++) {
            double *row = table_add_row(*table, signals[k].column.name);
            row[0] = timeline->frequencies[h];
            row[1] = h ? cabs(spectrum[h]) : creal(spectrum[h]);
            row[2] = h ? carg(spectrum[h]) * 180 / M_PI : 0;
        }
    }
    return STATUS_OK;
}

Status tabulate_history(const Request *request, Table **table, Error *error)
{
    (void)error;
    *table = request->dataset->steps;
    return STATUS_OK;
}

/* Unless told otherwise it samples between the instants, so that it sees what they leave out. */
Status tabulate_error(const Request *request, Table **table, Error *error)
{
    const Case *setup = request->dataset->setup;
    if (!setup->exact.has)
        return FAIL(error,
                    "%s: the case has no [exact] section; add one, with the keys of [initial]",
                    request->dataset->name);
    Request finer = *request;
    finer.samples =
        request->samples ? request->samples : 2 * request->dataset->state->timeline->count;
    double errors[MAX_COMPONENTS] = {0}, norms[MAX_COMPONENTS] = {0}, *times;
    int count = request_times(&finer, &times);
    View view = {0};
    for (int k = 0; k < count; k++) {
        SCRATCH_POOL(scratch);
        TRY(view_open(request, scratch, times[k], &view, error));
        TRY(sample_add_errors(view.problem, view.vector, 0, errors, norms, error));
    }
    *table = table_new(request->pool, "variable");
    table_add_column(
        *table, (Column){"error", "", "L2 norm of the error, as a root mean square over time"});
    table_add_column(*table, (Column){"norm", "", "the same of the exact solution"});
    for (int c = 0; c < setup->physics.components; c++) {
        double *row =
            table_add_row(*table, setup->physics.model->component(setup->physics.dim, c).name);
        row[0] = sqrt(errors[c] / count);
        row[1] = sqrt(norms[c] / count);
    }
    return STATUS_OK;
}
