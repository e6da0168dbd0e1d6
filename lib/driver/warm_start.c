/* The fallbacks of a warm start. A warm start skips the cheap start-up stages. If it lies too far
 * from the solution, it takes at the full order all the short steps that a cold start takes on
 * those stages. So up to three attempts are made:
 *
 *     1. from the warm state, abandoned early if the first steps go badly;
 *     2. from [initial], if the first attempt stagnates;
 *     3. from the warm state to the end, if the first was abandoned and the second stagnates. */
#include "driver/warm_start.h"

#include "base/report.h"
#include "driver/eos_fallback.h"
#include "driver/harmonics_check.h"
#include "driver/initial_condition.h"
#include "model/rows.h"

static Status solve_from(Run *run, const State *state, ContinuationProgress progress, Error *error)
{
    run->dataset->state = state;
    run->dataset->progress = progress;
    run->left_fluid_range = run->has_stagnated = run->is_testing_warm_start = false;
    return solve_with_eos_fallback(run, error);
}

static bool can_try_again(const Run *run, Status status)
{
    return status == STATUS_UNCONVERGED && run->has_stagnated && !run_is_stopped(run);
}

Status solve_from_warm_start(Pool *pool, Run *run, Error *error)
{
    const Case *setup = run->dataset->setup;
    const State *warm = run->dataset->state, *cold;
    ContinuationProgress progress = run->dataset->progress;
    /* A cold start has no fallback, and nor has a resumed run. An oscillation that nothing forces
     * exists only in the warm state. */
    if (!progress.order || run->steps_before ||
        (progress.harmonics && harmonics_are_unforced(setup)))
        return solve_with_eos_fallback(run, error);

    /* A cold start near stall may end in a stalled flow, so a compressor's operating point is
     * approached from choke by warm starts. Its first attempt is therefore not abandoned early. */
    run->is_testing_warm_start =
        setup->physics.equations->is_flow && case_throttle_speed(setup) == 0;
    Status status = solve_with_eos_fallback(run, error);
    bool was_abandoned = run->is_testing_warm_start;
    const Space *space;
    Error unusable;
    if (!can_try_again(run, status))
        return status;
    TRY(run_get_space(run, setup->order, &space, error));
    if (initial_condition_from_case(pool, space, &cold, &unusable) == STATUS_OK) {
        report_note("the first state is too far from the solution; starting again from [initial]");
        status = solve_from(run, cold, (ContinuationProgress){0}, error);
    }
    if (!was_abandoned || !can_try_again(run, status))
        return status;
    report_note("a start from [initial] does no better; going back to the first state");
    return solve_from(run, warm, progress, error);
}
