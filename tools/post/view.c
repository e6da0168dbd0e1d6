/* A dataset's flow, at its instants or between them. */
#include "post.h"

#include "hdg/transfer.h"

#include <math.h>

Status view_open(const Request *request, Pool *pool, double time, View *view, Error *error)
{
    const State *state = request->dataset->state;
    if (!view->space) {
        Space *space;
        TRY(space_new(request->pool, request->dataset->setup, state->order, &space, error));
        view->space = space;
    }
    if (!isnan(time))
        state = state_resample(
            pool, state,
            timeline_snapshot(pool, state->timeline, state->timeline->harmonics ? time : 0),
            timeline_weights(pool, state->timeline, time));
    Problem *problem;
    TRY(problem_new(pool, view->space, state->timeline, &problem, error));
    view->problem = problem;
    view->vector = transfer_import(pool, problem, state);
    return STATUS_OK;
}

int request_times(const Request *request, double **times)
{
    const Timeline *timeline = request->dataset->state->timeline;
    bool one = !isnan(request->time);
    int count = one                                       ? 1
                : request->samples && timeline->harmonics ? request->samples
                                                          : timeline->count;
    *times = NEW(request->pool, double, count);
    for (int k = 0; k < count; k++)
        (*times)[k] = one ? request->time : timeline->period * k / count;
    return count;
}
