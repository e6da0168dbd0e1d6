/* The loop over time steps: halving a step that fails, recording each step, and stopping. */
#include "driver/march.h"

#include "base/machine.h"
#include "base/report.h"
#include "driver/diagnostics.h"
#include "driver/snapshots.h"
#include "hdg/problem_setup.h"
#include "hdg/transfer.h"
#include "output/record.h"
#include "precond/solver_policy.h"

#include <math.h>
#include <string.h>

typedef struct {
    Run *run;
    const Marching *marching;
    Stepper *stepper;
    Snapshots snapshots;
    Recorder recorder;
    int halvings;  /* of the step, at present */
    int shortened; /* how many steps have been taken in substeps */
    double change; /* over the last whole window, as a fraction of the amplitude; or NaN */
    double next_report;
} March;

double march_memory(const Space *space)
{
    const Marching *marching = space->setup->marching;
    double vectors =
        4 * snapshots_capacity(marching) + (PREDICTOR_DEPTH + 2) * marching->scheme->stages;
    vectors += band_pass_vectors(space->setup);
    return vectors * space->size * sizeof(double);
}

/* Puts the state of a March in the dataset: its snapshots, and what is needed to resume it. */
static void store_state(Run *run, const void *context)
{
    const March *m = context;
    const Stepper *s = m->stepper;
    bool keeps_earlier_level = s->scheme->history_levels && !run->dataset->progress.converged;
    pool_clear(run->state_pool);
    run->dataset->state = snapshots_export(run->state_pool, &m->snapshots, 1 + keeps_earlier_level,
                                           (TimeLevel[]){s->now, s->before});
    run->dataset->progress.order = s->problem->space->order;
    run->dataset->boundary_wave_size = s->nonreflecting.size;
    run->dataset->boundary_waves = pool_copy(run->state_pool, s->nonreflecting.memory,
                                             (size_t)s->nonreflecting.size, sizeof(double));
    BandPassMemory memory = band_pass_export(run->state_pool, &s->band_pass);
    run->dataset->band_pass_size = memory.size;
    run->dataset->band_pass = memory.values;
}

static Status open_march(Pool *pool, Pool *own, March *m, Error *error)
{
    SCRATCH_POOL(scratch);
    Dataset *dataset = m->run->dataset;
    const TimeGrid *time_grid = dataset->state->time_grid;
    const Space *space;
    TRY(run_get_space(m->run, dataset->setup->order, &space, error));
    const double *vector = transfer_import(scratch, space, dataset->state);
    TimeLevel last[2];
    for (int k = 0; k < 2; k++) {
        int n = time_grid->count > k ? time_grid->count - 1 - k : 0;
        last[k] = (TimeLevel){time_grid->times[n], pool_copy(own, &vector[(size_t)n * space->size],
                                                             (size_t)space->size, sizeof *vector)};
    }
    if (time_grid->count == 1 || last[0].time - last[1].time > 1.01 * m->marching->step)
        last[1].time = NAN;
    m->snapshots = snapshots_new(own, space, time_grid, vector);
    TRY(stepper_new(own, m->run, space, last[0], last[1], &m->stepper, error));

    bool is_new = !dataset->record;
    if (is_new)
        TRY(record_new(pool, dataset->setup, &dataset->record, error));
    TRY(recorder_open(own, dataset->setup, dataset->record, &m->recorder, error));
    if (is_new)
        recorder_add(&m->recorder, m->stepper->problem, last[0].vector);
    return STATUS_OK;
}

static Status explain_failure(const March *m, double step, Error *error)
{
    const Stepper *s = m->stepper;
    const Equations *equations = s->problem->space->physics->equations;
    if (newton_explain_fluid_failure(s->newton, error)) {
        error_prefix(error, "the residual stays at %.2e%s", s->newton->norm,
                     run_worst_position(s->newton).text);
        return STATUS_UNCONVERGED;
    }
    Error diagnosis;
    if (!diagnose_failure(s->problem, s->newton->state, m->run->peak_mach, &diagnosis))
        error_set(&diagnosis, "%s", equations->advice.failed_step);
    bool is_impulsive =
        s->now.time < m->marching->step && equations->is_flow && !m->marching->from_steady;
    return FAIL_AS(
        STATUS_UNCONVERGED, error, "even with a step of %.3g the residual stays at %.2e%s; %s%s",
        step, s->newton->norm, run_worst_position(s->newton).text, diagnosis.message,
        is_impulsive ? ". If a sudden start is not the point, set start = steady in [time]" : "");
}

/* Reaches the end of a time step, in as many equal substeps as it takes. The substeps double again
 * when their stages converge easily and an even number of them is left. */
static Status advance_in_substeps(March *m, double end, double record[], Error *error)
{
    Stepper *s = m->stepper;
    record[STEP_TIME_STEP] = INFINITY;
    while (s->now.time < end) {
        double start = s->now.time;
        double substeps =
            fmax(1, ceil(ldexp((end - start) / m->marching->step, m->halvings) - 2e-3));
        double step = (end - start) / substeps;
        TRY(stepper_advance(s, substeps > 1 ? start + step : end, record, error));
        record[STEP_TIME_STEP] = fmin(record[STEP_TIME_STEP], step);
        if (s->now.time > start)
            m->halvings -= m->halvings &&
                           s->most_newton_steps <= POLICY.marching.easy_newton_steps &&
                           fmod(substeps, 2) == 1;
        else if (m->halvings++ == POLICY.marching.max_halvings)
            return explain_failure(m, step, error);
    }
    return STATUS_OK;
}

static Status take_step(March *m, int step, Error *error)
{
    Stepper *s = m->stepper;
    double start = machine_seconds(), record[STEP_COLUMNS] = {0};
    double end = record[STEP_TIME] = marching_time(m->marching, step), whole = end - s->now.time;
    TRY(run_check_stop(m->run, s->newton, error));
    TRY(advance_in_substeps(m, end, record, error));
    m->shortened += record[STEP_TIME_STEP] < 0.99 * whole;
    snapshots_offer(&m->snapshots, step, s->now);
    recorder_add(&m->recorder, s->problem, s->now.vector);
    run_close_record(m->run, s->newton, start, record);
    memcpy(table_add_row(m->run->dataset->convergence, NULL), record, sizeof record);
    if (start >= m->next_report) {
        report_progress("step %d of %d, t = %.6g: %.0f iterations", step, m->marching->steps, end,
                        record[STEP_ITERATIONS]);
        m->next_report = start + POLICY.marching.report_seconds;
    }
    run_checkpoint(m->run, store_state, m);
    return STATUS_OK;
}

/* A flow that has become steady has no amplitude, and counts as periodic. */
static bool has_become_periodic(March *m)
{
    double change = 0, amplitude = 0, windows = m->stepper->now.time / m->marching->window;
    if (m->marching->periodic_tolerance == 0 || fabs(windows - round(windows)) > 1e-9 * windows ||
        !snapshots_compare(&m->snapshots, &change, &amplitude))
        return false;
    m->change = amplitude > 0 ? change / amplitude : 0;
    return m->change <= m->marching->periodic_tolerance || change <= m->run->options->tolerance;
}

/* The wall layers of an oscillating flow change with its phase. So they are measured at several
 * snapshots of the last window, or else of the second half of the march. The problem is left at the
 * last time level. */
static Status measure_walls(const March *m, WallLayers *layers, Error *error)
{
    Stepper *s = m->stepper;
    double window = m->marching->window;
    double start = window > 0 && window <= s->now.time ? s->now.time - window : s->now.time / 2;
    const TimeLevel *first = m->snapshots.levels, *end = first + m->snapshots.count;
    while (first < end && first->time <= start)
        first++;
    int count = (int)(end - first), samples = (int)fmin(count, POLICY.marching.wall_samples);
    for (int k = 0; k < samples || k == 0; k++) {
        TimeLevel level = k < samples - 1 ? first[(k + 1) * count / samples - 1] : s->now;
        s->time_grid->times[0] = level.time;
        TRY(problem_move(s->problem, error));
        wall_layers_add(layers, s->problem, level.vector);
    }
    return STATUS_OK;
}

static Status report_end(const March *m, bool is_periodic, Error *error)
{
    SCRATCH_POOL(scratch);
    Run *run = m->run;
    const Stepper *s = m->stepper;
    WallLayers *layers = wall_layers_new(scratch, s->problem->space);
    TRY(measure_walls(m, layers, error));
    run->dataset->progress.has_unresolved_walls = diagnose_solution(
        run->state_pool, s->problem, s->now.vector, layers, run->dataset, &run->wall_error);
    LOG_WARNINGS(run->state_pool, &run->dataset->warnings.solution, true);
    if (m->shortened)
        report_note("%d of the steps had to be taken in shorter parts, which post history shows",
                    m->shortened);
    if (is_periodic)
        report_note("periodic at t = %g: the last period changed the flow by %.2g of its amplitude",
                    m->stepper->now.time, m->change);
    else if (!isnan(m->change))
        report_warning(
            "the last period still changed the flow by %.2g of its amplitude, which is above "
            "periodic_tolerance; raise periods",
            m->change);
    return STATUS_OK;
}

Status march_solve(Pool *pool, Run *run, Error *error)
{
    SCRATCH_POOL(own);
    March m = {.run = run, .marching = run->dataset->setup->marching, .change = NAN};
    run->dataset->progress = (ContinuationProgress){0};
    TRY(open_march(pool, own, &m, error));
    Status status = STATUS_OK;
    double start = m.stepper->now.time;
    bool is_periodic = has_become_periodic(&m);
    for (int step = marching_steps_until(m.marching, m.stepper->now.time) + 1;
         step <= m.marching->steps && status == STATUS_OK && !is_periodic; step++) {
        status = take_step(&m, step, error);
        is_periodic = status == STATUS_OK && has_become_periodic(&m);
    }
    run->dataset->progress.converged = status == STATUS_OK;
    store_state(run, &m);
    if (status == STATUS_OK)
        return report_end(&m, is_periodic, error);
    error_prefix(error, "the march stopped at t = %g of %g%s", m.stepper->now.time, m.marching->end,
                 m.stepper->now.time == start && run->steps && run->steps == run->options->steps
                     ? ", since one time step needs more Newton steps than --steps allows"
                     : "");
    return status;
}
