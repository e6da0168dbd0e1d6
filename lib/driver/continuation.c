/* Continuation: posing each start-up stage, and the loop of Newton steps on it. */
#include "driver/continuation.h"

#include "base/machine.h"
#include "base/report.h"
#include "driver/diagnostics.h"
#include "driver/startup.h"
#include "hdg/admissibility.h"
#include "hdg/projection.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"
#include "model/rows.h"
#include "output/shocks.h"
#include "precond/solver_policy.h"

#include <math.h>

/* A stage that is being solved. */
typedef struct {
    const StartupStage *stage;
    Newton *newton;
} StageSolver;

static Status first_state(Pool *pool, const Run *run, const Problem *problem,
                          const StartupStage *stage, double **state, Error *error)
{
    const Case *setup = run->dataset->setup;
    *state = transfer_project(pool, problem, run->dataset->state);
    if (stage->adds_boundary_layers) {
        TRY(problem_make_admissible(problem, *state, error));
        TRY(project_boundary_layers(problem, *state, error));
    }
    if (problem->time_grid->fixed_count)
        TRY(project_prescribed_state(problem, &setup->initial, 0, *state, error));
    return problem_make_admissible(problem, *state, error);
}

/* Poses the solver's stage, and starts Newton's method on it from the dataset's state. */
static Status open_stage(Pool *pool, Run *run, StageSolver *solver, double cfl, Error *error)
{
    const StartupStage *stage = solver->stage;
    const Space *space;
    Problem *problem;
    double *state;
    TRY(run_get_space(run, stage->resolution.order, &space, error));
    const TimeGrid *time_grid =
        time_grid_truncate(pool, run->dataset->setup->time_grid, stage->resolution.harmonics);
    TRY(coupled_problem_new(pool, simplified_space(pool, space, stage->model), time_grid, &problem,
                            error));
    TRY(first_state(pool, run, problem, stage, &state, error));
    solver->newton = newton_new(pool, problem, state, run->options->linear, cfl);
    if (isfinite(solver->newton->norm))
        return STATUS_OK;
    if (!run->steps)
        return newton_explain_bad_start(solver->newton, error);
    Error diagnosis;
    run->has_stagnated = true;
    run->is_testing_warm_start = false;
    diagnose_nonconvergence(problem, state, run->peak_mach, &diagnosis);
    return FAIL_AS(
        STATUS_UNCONVERGED, error,
        "not converged: the state is no longer physical at order %d with %d harmonics; %s",
        stage->resolution.order, stage->resolution.harmonics, diagnosis.message);
}

/* Puts the state of a StageSolver in the dataset, with how far it has come. */
static void store_state(Run *run, const void *context)
{
    const StageSolver *solver = context;
    const Newton *newton = solver->newton;
    const Problem *problem = newton->problem;
    int harmonics = problem->time_grid->set.count;
    pool_clear(run->state_pool);
    run->dataset->state = transfer_export(
        run->state_pool, problem->space,
        time_grid_truncate(run->state_pool, problem->time_grid, harmonics), newton->state);
    run->dataset->progress =
        (ContinuationProgress){.order = problem->space->order,
                               .harmonics = harmonics,
                               .cfl = newton->cfl,
                               .has_slip_walls = solver->stage->model & MODEL_SLIP_WALLS};
}

static void close_record(const Run *run, const Newton *newton, double start, double record[])
{
    run_close_record(run, newton, start, record);
    report_progress("step %.0f, order %.0f, harmonics %.0f: residual %.2e, %.0f iterations",
                    record[STEP_NUMBER], record[STEP_ORDER], record[STEP_HARMONICS], newton->norm,
                    record[STEP_ITERATIONS]);
}

/* One Newton step, by the stored matrix unless that is null. */
static Status take_step(Run *run, const StageSolver *solver, double goal, const Triplets *matrix,
                        Error *error)
{
    Newton *newton = solver->newton;
    TRY(run_check_stop(run, newton, error));
    double start = machine_seconds(), *record = table_add_row(run->dataset->convergence, NULL);
    TRY(matrix ? newton_step_stored(newton, matrix, record, error)
               : newton_step(newton, goal, record, error));
    run->steps++;
    close_record(run, newton, start, record);
    run_checkpoint(run, store_state, solver);
    return STATUS_OK;
}

static Status explain_failure(Run *run, const Newton *newton, Error *error)
{
    if (newton->norm < POLICY.tolerance.tightest)
        return FAIL_AS(STATUS_UNCONVERGED, error,
                       "the residual has reached round-off at %.2e; raise --tolerance",
                       newton->norm);
    Error refusal, diagnosis;
    run->has_stagnated = true;
    run->left_fluid_range = newton_explain_fluid_failure(newton, &refusal);
    diagnose_nonconvergence(newton->problem, newton->state, run->peak_mach, &diagnosis);
    return FAIL_AS(
        STATUS_UNCONVERGED, error, "not converged: the residual stays at %.2e%s; %s%s%.400s",
        newton->norm, run_worst_position(newton).text, diagnosis.message,
        run->left_fluid_range ? ". Or else the flow may leave its fluid's states, since " : "",
        run->left_fluid_range ? refusal.message : "");
}

static bool has_reached(const Run *run, const Newton *newton, double goal)
{
    return newton->norm <= run->options->tolerance ||
           (newton->norm <= goal && newton->cfl >= POLICY.startup.exit_cfl);
}

/* A warm start has lost its advantage if, before the residual has fallen much, the CFL number falls
 * back towards that of a cold start or the line search keeps cutting the steps short. */
static bool warm_start_has_failed(const Newton *newton, int short_steps, double first_norm)
{
    const WarmStartPolicy *policy = &POLICY.warm_start;
    return newton->norm > policy->reduction * first_norm &&
           (newton->cfl < policy->min_cfl || short_steps >= policy->max_short_steps);
}

/* Takes Newton steps until the goal is reached, the method stalls, or the stage's steps are used
 * up. None of these is an error. */
static Status iterate(Run *run, const StageSolver *solver, double goal, Error *error)
{
    const Newton *newton = solver->newton;
    const Table *history = run->dataset->convergence;
    double first_norm = newton->norm;
    int max_steps = solver->stage->max_steps, short_steps = 0;
    if (solver->stage->kind == STARTUP_FINAL && run->options->steps > max_steps)
        max_steps = run->options->steps;
    for (int step = 0; step < max_steps && !has_reached(run, newton, goal) && !newton->stalled;
         step++) {
        if (run->is_testing_warm_start && !run_is_stopped(run) &&
            warm_start_has_failed(newton, short_steps, first_norm)) {
            run->has_stagnated = true;
            return FAIL_AS(STATUS_UNCONVERGED, error,
                           "the first state is too far from the solution");
        }
        TRY(take_step(run, solver, goal, NULL, error));
        double length = history->rows[history->row_count - 1][STEP_LENGTH];
        short_steps += length < POLICY.warm_start.short_step;
    }
    run->is_testing_warm_start = false;
    return STATUS_OK;
}

/* Goes on beyond the tolerance, until the residual has also fallen by the policy's min_reduction. A
 * step that does not halve the residual has met round-off, and is the last. */
static Status resolve_faint_forcing(Run *run, const StageSolver *solver, double first_norm,
                                    Error *error)
{
    const TolerancePolicy *policy = &POLICY.tolerance;
    const Newton *newton = solver->newton;
    bool is_loose = run->options->tolerance > policy->loose;
    double reduction = is_loose ? policy->loose_reduction : policy->min_reduction;
    double goal = fmax(RESIDUAL_ROUND_OFF, reduction * first_norm), before = INFINITY;
    while (newton->norm > goal && newton->norm < before / 2 && run->steps != run->options->steps) {
        before = newton->norm;
        TRY(take_step(run, solver, is_loose ? 0 : goal, NULL, error));
    }
    return STATUS_OK;
}

/* Stores the stage's result, and fails if there is no use in going on from it. `status` is that of
 * the iteration. */
static Status close_stage(Run *run, const StageSolver *solver, double goal, Status status,
                          Error *error)
{
    const Newton *newton = solver->newton;
    Dataset *dataset = run->dataset;
    bool is_final = solver->stage->kind == STARTUP_FINAL, has_converged = newton->norm <= goal;
    store_state(run, solver);
    if (newton->stalled)
        dataset->progress.cfl = POLICY.startup.cold_cfl;
    dataset->progress.converged = is_final && status == STATUS_OK && has_converged;
    if (dataset->progress.converged && !dataset->setup->marching)
        dataset->progress.has_unresolved_walls = diagnose_solution(
            run->state_pool, newton->problem, newton->state, NULL, dataset, &run->wall_error);
    if (!is_final && has_converged && !newton->problem->space->physics->captures_shocks)
        run->peak_mach = fmax(run->peak_mach, problem_peak_mach(newton->problem, newton->state));
    /* The next stage would start at the same edge of the fluid's range, and stall there too. */
    bool is_at_fluid_edge =
        newton->stalled && problem_explain_fluid_failure(newton->problem, &(Error){{0}});
    if (status == STATUS_OK && !has_converged && (is_final || is_at_fluid_edge))
        return explain_failure(run, newton, error);
    return status;
}

/* A stage at the resolution of the dataset's state goes on with that state's CFL number, as when a
 * run is resumed. */
static Status solve_stage(Run *run, const StartupStage *stage, Error *error)
{
    SCRATCH_POOL(pool);
    ContinuationProgress progress = run->dataset->progress;
    bool is_new = progress.order != stage->resolution.order ||
                  progress.harmonics != stage->resolution.harmonics;
    bool keeps_cfl = !is_new && progress.cfl > 0 && !stage->adds_boundary_layers;
    double start = machine_seconds();
    StageSolver solver = {.stage = stage};
    TRY(open_stage(pool, run, &solver, keeps_cfl ? progress.cfl : stage->first_cfl, error));
    close_record(run, solver.newton, start, table_add_row(run->dataset->convergence, NULL));

    double first_norm = solver.newton->norm;
    double goal = fmax(run->options->tolerance, stage->reduction * first_norm);
    Status status = iterate(run, &solver, goal, error);
    if (status == STATUS_OK && stage->kind == STARTUP_FINAL && is_new &&
        solver.newton->norm <= goal)
        status = resolve_faint_forcing(run, &solver, first_norm, error);
    return close_stage(run, &solver, goal, status, error);
}

/* Two things need the first state at the case's own resolution, before any stage: the Newton step
 * of a stored matrix, and a singular problem, which is accepted only if that state already solves
 * it. */
static Status start_at_full_resolution(Run *run, Resolution resolution, const Triplets *matrix,
                                       Error *error)
{
    SCRATCH_POOL(pool);
    Dataset *dataset = run->dataset;
    Error cause;
    bool is_singular = case_check_closed_domain(dataset->setup, &cause) != STATUS_OK;
    if (!is_singular && !matrix)
        return STATUS_OK;
    StageSolver solver = {.stage =
                              &(StartupStage){.kind = STARTUP_FINAL, .resolution = resolution}};
    ContinuationProgress before = dataset->progress;
    double start = machine_seconds();
    TRY(open_stage(pool, run, &solver, POLICY.startup.warm_cfl, error));
    const Newton *newton = solver.newton;
    if (newton->norm > run->options->tolerance) {
        if (is_singular)
            return FAIL(error, "%s", cause.message);
        close_record(run, newton, start, table_add_row(dataset->convergence, NULL));
        TRY(take_step(run, &solver, 0, matrix, error));
    }
    store_state(run, &solver);
    if (newton->norm <= run->options->tolerance)
        return STATUS_OK;
    dataset->progress = before;
    return run_check_stop(run, newton, error);
}

Status continuation_solve(Run *run, Error *error)
{
    Dataset *dataset = run->dataset;
    StartupTraits traits = startup_traits(dataset->setup);
    const Triplets *matrix = dataset->matrix;
    dataset->matrix = NULL;
    TRY(start_at_full_resolution(run, traits.resolution, matrix, error));

    StartupStage stages[MAX_STARTUP_STAGES];
    int count = startup_plan(&traits, dataset->progress, stages);
    for (int k = 0; k < count; k++)
        TRY(solve_stage(run, &stages[k], error));
    return STATUS_OK;
}
