/* Loading a dataset's flow at its instants, between them, or in another passage. */
#include "solution.h"

#include "output_times.h"

#include "base/report.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"
#include "model/rows.h"
#include "time/sampled_grid.h"

#include <math.h>

/* The shift to add to the time of a motion. A steady row's bodies stay as they were solved,
 * wherever the row has moved. */
static double motion_time_shift(const Dataset *dataset, const Motion *motion, double time,
                                int sector_offset)
{
    const Case *setup = dataset->setup;
    int row = case_motion_row(setup, motion);
    if (setup->marching)
        return 0;
    if (time_grid_part(dataset->state->time_grid, row)->time_scale == 0)
        return -time;
    return sector_offset * setup->rows[row].passages * setup->rows[row].time_lead;
}

/* The space whose bodies move as those `sector_offset` sectors further along the pitch do. If that
 * changes nothing, it is `space` itself. */
static const Space *time_shifted_space(Pool *pool, const Dataset *dataset, const Space *space,
                                       double time, int sector_offset)
{
    Case *setup = pool_copy(pool, space->setup, 1, sizeof *setup);
    bool differs = false;
    setup->motions = NEW(pool, Motion, setup->motion_count);
    for (int k = 0; k < setup->motion_count; k++) {
        double time_shift =
            motion_time_shift(dataset, &space->setup->motions[k], time, sector_offset);
        setup->motions[k] = space->setup->motions[k];
        setup->motions[k].time_lead += time_shift;
        differs |= time_shift != 0;
    }
    if (!differs)
        return space;
    Deformation *deformation = pool_copy(pool, space->deformation, 1, sizeof *deformation);
    Space *shifted = pool_copy(pool, space, 1, sizeof *shifted);
    shifted->setup = setup;
    deformation->motions = setup->motions;
    shifted->deformation = deformation;
    return shifted;
}

Status solution_load(const Request *request, Pool *pool, double time, Solution *solution,
                     Error *error)
{
    const Dataset *dataset = request->dataset;
    const State *state = dataset->state;
    if (!solution->space) {
        Space *space;
        TRY(space_new(request->pool, dataset->setup, state->order, &space, error));
        solution->space = space;
    }
    const Space *space = solution->space;
    if (!isnan(time)) {
        const TimeGrid *time_grid = state->time_grid;
        TRY(check_time_is_kept(time_grid, time, error));
        for (int c = 0; c < state->components; c++)
            warn_of_time_interpolation(time_grid, time, state_values(state, &state->elements, c, 0),
                                       state->elements.points);
        double shown =
            time_grid->time_scale > 0 || dataset->setup->physics.has_moving_row ? time : 0;
        state = state_at(pool, dataset->setup, state,
                         time_grid_single_level(pool, shown, time_grid->time_scale), time, 0);
        space = time_shifted_space(pool, dataset, space, shown, 0);
    }
    Problem *problem;
    TRY(coupled_problem_new(pool, space, state->time_grid, &problem, error));
    solution->problem = problem;
    solution->vector = transfer_import(pool, solution->space, state);
    return STATUS_OK;
}

Status solution_shift(const Request *request, Pool *pool, int sector_offset, Solution *solution,
                      Error *error)
{
    const Dataset *dataset = request->dataset;
    const TimeGrid *time_grid = solution->problem->time_grid;
    if (!sector_offset || !dataset->state->time_grid->set.count)
        return STATUS_OK;
    const Space *space =
        time_shifted_space(pool, dataset, solution->space, *time_grid->times, sector_offset);
    if (space != solution->space) {
        Problem *problem;
        TRY(coupled_problem_new(pool, space, time_grid, &problem, error));
        solution->problem = problem;
    }
    solution->vector = transfer_import(pool, solution->space,
                                       state_at(pool, dataset->setup, dataset->state, time_grid,
                                                *time_grid->times, sector_offset));
    return STATUS_OK;
}

Status solution_time_average(const Request *request, SolutionVisitor *visit, void *context,
                             Error *error)
{
    const Marching *march = request->dataset->setup->marching;
    const TimeGrid *time_grid = request->dataset->state->time_grid;
    Solution solution = {0};
    double time = request->time;
    if (isnan(time) && time_grid->is_sampled) {
        double end = time_grid->start + time_grid->span;
        if (time_grid->count > 1 && march->window > 0 &&
            sampled_grid_covers(time_grid, end - march->window)) {
            const TimeGrid *period =
                sampled_grid_analyze(request->pool, time_grid, march->set, march->window);
            for (int n = 0; n < period->count; n++) {
                SCRATCH_POOL(scratch);
                TRY(solution_load(request, scratch, period->times[n], &solution, error));
                visit(context, &solution, period->analysis[n]);
            }
            return STATUS_OK;
        }
        report_note("the march has kept no whole period to average over, so this is its end");
        time = end;
    }
    SCRATCH_POOL(scratch);
    TRY(solution_load(request, scratch, time, &solution, error));
    visit(context, &solution, 1);
    return STATUS_OK;
}
