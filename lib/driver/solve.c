/* Opening a run, and handing it to continuation or to marching. */
#include "driver/solve.h"

#include "base/machine.h"
#include "base/report.h"
#include "driver/march.h"
#include "driver/warm_start.h"
#include "model/element_partition.h"
#include "precond/solver_policy.h"

static Status check_memory(Run *run, Error *error)
{
    const Case *setup = run->dataset->setup;
    const Space *space;
    TRY(run_get_space(run, setup->order, &space, error));
    LinearMethod linear = run->dataset->matrix ? LINEAR_DIRECT : run->options->linear;
    double bytes = newton_memory(space, setup->time_grid, linear);
    if (setup->marching)
        return machine_require_memory(bytes + march_memory(space),
                                      "lower the order, the snapshots or the number of elements",
                                      error);
    return machine_require_memory(bytes,
                                  linear == LINEAR_DIRECT
                                      ? "use --linear spectral on a system without --matrix, or "
                                        "lower the order, the harmonics or the number of elements"
                                      : "lower the order, the harmonics or the number of elements",
                                  error);
}

/* The stopping tolerance: the user's if that is positive, and else the default.
 *
 * A residual is scaled by an element's long sides, so in the thin elements of a turbulent flow it
 * understates the error. In a march the time derivative makes up for that.
 *
 * A residual is also in acoustic units, and so understates the error of a slow flow. There the
 * default falls with the Mach number. But the stabilisation divides the round-off in the pressure
 * by the Mach number, and no tolerance can be below that quotient. */
static double find_tolerance(const Case *setup, double requested)
{
    const TolerancePolicy *policy = &POLICY.tolerance;
    const Physics *physics = &setup->physics;
    double usual =
        physics->equations->turbulence.count && !setup->marching ? policy->tightest : policy->usual;
    double mach = physics->stabilization_mach;
    if (!physics->equations->is_flow || mach >= FULL_UPWIND_MACH)
        return requested > 0 ? requested : usual;
    usual = fmax(policy->tightest, usual * mach / FULL_UPWIND_MACH);
    double round_off =
        policy->pressure_round_off * (physics->fluid.substance ? policy->real_fluid_round_off : 1);
    return fmax(requested > 0 ? requested : usual, round_off / mach);
}

Status solve_dataset(Pool *pool, Dataset *dataset, const SolveOptions *options, Error *error)
{
    SCRATCH_POOL(scratch);
    const Marching *march = dataset->setup->marching;
    if (march && dataset->progress.converged)
        return STATUS_OK;
    SolveOptions resolved = *options;
    resolved.accepts_thick_walls |= dataset->progress.converged; /* it was accepted before */
    resolved.tolerance = find_tolerance(dataset->setup, options->tolerance);
    Run run = {
        .dataset = dataset, .options = &resolved, .pool = scratch, .state_pool = pool_new(pool)};
    TRY(partition_check(dataset->setup, comm_size(ranks_all()), error));
    if (dataset->matrix && dataset->state->partition)
        return FAIL(error, "a stored matrix cannot be divided among ranks; use one rank, or run "
                           "tsassemble without --matrix");
    TRY(check_memory(&run, error));
    dataset->kind = DATASET_SOLUTION;
    dataset->progress.converged = false;
    dataset->progress.has_unresolved_walls = false;
    dataset->adjoint = NULL; /* these two belong to the state as it was */
    dataset->warnings.solution = NULL;
    dataset->convergence =
        dataset->convergence ? dataset->convergence : convergence_history_new(pool, dataset->setup);
    if (dataset->convergence->row_count)
        run.steps_before =
            (int)dataset->convergence->rows[dataset->convergence->row_count - 1][STEP_NUMBER];
    if (!march || (march->from_steady && !dataset->record))
        TRY(solve_from_warm_start(pool, &run, error));
    if (march)
        TRY(march_solve(pool, &run, error));
    dataset->progress.has_unresolved_walls &= !resolved.accepts_thick_walls;
    if (dataset->progress.has_unresolved_walls) {
        dataset->progress.converged = false;
        return FAIL_AS(STATUS_UNCONVERGED, error, "%s", run.wall_error.message);
    }
    report_warnings(NULL, dataset->warnings.solution);
    return STATUS_OK;
}
