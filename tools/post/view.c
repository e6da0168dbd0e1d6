/* A dataset's flow, at its instants or between them. */
#include "post.h"

#include "base/report.h"
#include "hdg/transfer.h"
#include "spectral/sampled.h"

#include <math.h>

Status view_open(const Request *request, Pool *pool, double time, View *view, Error *error)
{
    const State *state = request->dataset->state;
    if (!view->space) {
        Space *space;
        TRY(space_new(request->pool, request->dataset->setup, state->order, &space, error));
        view->space = space;
    }
    if (!isnan(time)) {
        const Timeline *line = state->timeline;
        TRY(check_time(line, time, error));
        for (int c = 0; c < state->components; c++)
            doubt_interpolation(line, time, state_values(state, &state->elements, c, 0),
                                state->elements.points);
        state = state_at(pool, request->dataset->setup, state,
                         timeline_moment(pool, line->time_scale > 0 ? time : 0, line->time_scale),
                         time, 0);
    }
    Problem *problem;
    TRY(problem_new(pool, view->space, state->timeline, &problem, error));
    view->problem = problem;
    view->vector = transfer_import(pool, view->space, state);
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

Status check_time(const Timeline *timeline, double time, Error *error)
{
    if (!timeline->is_sampled || sampled_covers(timeline, time))
        return STATUS_OK;
    return FAIL(error,
                "the march has kept this from t = %g to %g, and not at %g; ask for a time between",
                timeline->start, timeline->start + timeline->span, time);
}

void doubt_interpolation(const Timeline *timeline, double time, const double values[],
                         int64_t width)
{
    static bool has_warned;
    if (!timeline->is_sampled || has_warned)
        return;
    Stencil stencil = sampled_stencil(timeline, time);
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

int request_times(const Request *request, const Timeline *timeline, double **times)
{
    const Marching *march = request->dataset->setup->marching;
    if (!isnan(request->time) || !request->samples || timeline->span == 0) {
        int count = isnan(request->time) ? timeline->count : 1;
        *times = pool_copy(request->pool, isnan(request->time) ? timeline->times : &request->time,
                           (size_t)count, sizeof(double));
        return count;
    }
    double end = timeline->start + timeline->span;
    bool repeats = !march || (march->window > 0 && sampled_covers(timeline, end - march->window));
    double span = march && repeats ? march->window : timeline->span;
    *times = NEW(request->pool, double, request->samples);
    for (int k = 0; k < request->samples; k++)
        (*times)[k] = end - span + span * k / fmax(1, request->samples - !repeats);
    return request->samples;
}
