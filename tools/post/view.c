/* A dataset's flow, at its instants or between them. */
#include "post.h"

#include "base/report.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"
#include "model/rows.h"
#include "time/sampled_grid.h"

#include <math.h>

/* The time to add to a motion's. A steady row stays as it was solved, wherever it is carried. */
static double find_lead(const Dataset *dataset, const Motion *motion, double time, int spans)
{
    const Case *setup = dataset->setup;
    int row = case_motion_row(setup, motion);
    if (setup->marching)
        return 0;
    if (time_grid_part(dataset->state->time_grid, row)->time_scale == 0)
        return -time;
    return spans * setup->rows[row].passages * setup->rows[row].lead;
}

/* The space, with its bodies where those that many spans on are. It may be the same. */
static const Space *lead_space(Pool *pool, const Dataset *dataset, const Space *space, double time,
                               int spans)
{
    Case *setup = pool_copy(pool, space->setup, 1, sizeof *setup);
    bool differs = false;
    setup->motions = NEW(pool, Motion, setup->motion_count);
    for (int k = 0; k < setup->motion_count; k++) {
        double lead = find_lead(dataset, &space->setup->motions[k], time, spans);
        setup->motions[k] = space->setup->motions[k];
        setup->motions[k].lead += lead;
        differs |= lead != 0;
    }
    if (!differs)
        return space;
    Deformation *deformation = pool_copy(pool, space->deformation, 1, sizeof *deformation);
    Space *led = pool_copy(pool, space, 1, sizeof *led);
    led->setup = deformation->setup = setup;
    led->deformation = deformation;
    return led;
}

Status view_open(const Request *request, Pool *pool, double time, View *view, Error *error)
{
    const Dataset *dataset = request->dataset;
    const State *state = dataset->state;
    if (!view->space) {
        Space *space;
        TRY(space_new(request->pool, dataset->setup, state->order, &space, error));
        view->space = space;
    }
    const Space *space = view->space;
    if (!isnan(time)) {
        const TimeGrid *line = state->time_grid;
        TRY(check_time(line, time, error));
        for (int c = 0; c < state->components; c++)
            doubt_interpolation(line, time, state_values(state, &state->elements, c, 0),
                                state->elements.points);
        double shown = line->time_scale > 0 || dataset->setup->physics.has_moving_row ? time : 0;
        state = state_at(pool, dataset->setup, state,
                         time_grid_moment(pool, shown, line->time_scale), time, 0);
        space = lead_space(pool, dataset, space, shown, 0);
    }
    Problem *problem;
    TRY(coupled_problem_new(pool, space, state->time_grid, &problem, error));
    view->problem = problem;
    view->vector = transfer_import(pool, view->space, state);
    return STATUS_OK;
}

Status view_shift(const Request *request, Pool *pool, int spans, View *view, Error *error)
{
    const Dataset *dataset = request->dataset;
    const TimeGrid *moment = view->problem->time_grid;
    if (!spans || !dataset->state->time_grid->set.count)
        return STATUS_OK;
    const Space *space = lead_space(pool, dataset, view->space, *moment->times, spans);
    if (space != view->space) {
        Problem *problem;
        TRY(coupled_problem_new(pool, space, moment, &problem, error));
        view->problem = problem;
    }
    view->vector = transfer_import(
        pool, view->space,
        state_at(pool, dataset->setup, dataset->state, moment, *moment->times, spans));
    return STATUS_OK;
}

Status view_average(const Request *request, Visitor *visit, void *context, Error *error)
{
    const Marching *march = request->dataset->setup->marching;
    const TimeGrid *line = request->dataset->state->time_grid;
    double end = line->start + line->span,
           time = isnan(request->time) && line->is_sampled ? end : request->time;
    bool repeats = isnan(request->time) && line->is_sampled && line->count > 1 &&
                   march->window > 0 && sampled_covers(line, end - march->window);
    if (repeats)
        line = sampled_analyze(request->pool, line, march->set, march->window);
    else if (isnan(request->time) && line->is_sampled)
        report_note("the march has kept no whole period to average over, so this is its end");
    View view = {0};
    for (int n = 0; n < (repeats ? line->count : 1); n++) {
        SCRATCH_POOL(scratch);
        TRY(view_open(request, scratch, repeats ? line->times[n] : time, &view, error));
        visit(context, &view, repeats ? line->analysis[n] : 1);
    }
    return STATUS_OK;
}

Status check_pitch_mean(const Case *setup, const OutputType *output, Error *error)
{
    if (output_is_across_axis(output, &setup->physics))
        return FAIL(
            error,
            "a part along %c changes round the axis; use radial_velocity or tangential_velocity",
            'w' + output->part);
    return STATUS_OK;
}

Status request_check_states(const Request *request, const Table *table, Error *error)
{
    const Fluid *fluid = &request->dataset->setup->physics.fluid;
    for (int r = 0; r < table->row_count && fluid_has_refused(fluid); r++)
        for (int c = 0; c < table->column_count; c++)
            if (!isfinite(table->rows[r][c])) {
                fluid_refuse(fluid, error);
                return FAIL_AT(error, "%s has no value in row %d", table->columns[c].name, r + 1);
            }
    return STATUS_OK;
}

Status check_time(const TimeGrid *time_grid, double time, Error *error)
{
    if (!time_grid->is_sampled || sampled_covers(time_grid, time))
        return STATUS_OK;
    return FAIL(error,
                "the march has kept this from t = %g to %g, and not at %g; ask for a time between",
                time_grid->start, time_grid->start + time_grid->span, time);
}

void doubt_interpolation(const TimeGrid *time_grid, double time, const double values[],
                         int64_t width)
{
    static bool has_warned;
    if (!time_grid->is_sampled || has_warned)
        return;
    Stencil stencil = sampled_stencil(time_grid, time);
    const double *first = values + stencil.first * width;
    double doubt = 0, swing = 0, size = 0;
    for (int64_t i = 0; i < width; i++) {
        double sum = 0;
        for (int n = 0; n < stencil.count; n++) {
            sum += stencil.doubts[n] * first[n * width + i];
            swing = fmax(swing, fabs(first[n * width + i] - first[i]));
        }
        doubt = fmax(doubt, fabs(sum));
        size = fmax(size, fabs(first[i]));
    }
    has_warned = doubt > 0.01 * swing + 1e-9 * size;
    if (has_warned)
        report_warning(
            "the march has kept too few moments to interpolate at t = %g, which may be off by "
            "%.0f%% of the swing; leave out --samples and --time, or raise snapshots",
            time, 100 * doubt / swing);
}
