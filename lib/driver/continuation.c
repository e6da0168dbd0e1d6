/* Opening each level of continuation, and the loop of steps on it. */
#include "driver/continuation.h"

#include "base/machine.h"
#include "base/report.h"
#include "driver/diagnostics.h"
#include "driver/harmonics_check.h"
#include "driver/startup.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"
#include "model/rows.h"
#include "output/shocks.h"

#include <math.h>
#include <stdlib.h>

enum { STEPS_ON_THE_WAY = 40, STEPS_BEFORE_HARMONICS = 150, STEPS_AT_THE_END = 300 };
static const double CFL_COLD = 10, CFL_WARM = 1e5;

/* A level on the way has done its work when it has lowered its residual by this factor. */
static const double REDUCTION_ON_THE_WAY = 1e-2;

/* See has_failed_trial. */
enum { SHORT_STEPS_ON_TRIAL = 5, SHORT_STEPS_UPHILL = 3 };
static const double CFL_ON_TRIAL = 100, TRIAL_REDUCTION = 0.1;

/* The last level lowers its residual by at least this factor, unless the tolerance is loose. */
static const double LEAST_REDUCTION = 1e-4, LOOSE_TOLERANCE = 1e-9;

static Status first_state(Pool *pool, const Run *run, const Problem *problem, Level level,
                          double **state, Error *error)
{
    const Case *setup = run->dataset->setup;
    *state = transfer_project(pool, problem, run->dataset->state);
    if (level.takes_layers) {
        TRY(transfer_make_physical(problem, *state, error));
        TRY(transfer_add_layers(problem, *state, error));
    }
    if (problem->time_grid->fixed_count)
        TRY(transfer_formulas(problem, &setup->initial, 0, *state, error));
    return transfer_make_physical(problem, *state, error);
}

static const Space *ease(Pool *pool, const Space *space, Level level)
{
    Space *eased = pool_copy(pool, space, 1, sizeof *space);
    Physics *physics = pool_copy(pool, space->physics, 1, sizeof *physics);
    physics->is_eased = true;
    physics->is_blurred = level.is_blurred;
    physics->throttle_speed = case_throttle_speed(space->setup);
    eased->physics = physics;
    return eased;
}

static const char *likely_cause(const Problem *problem)
{
    const Physics *physics = problem->space->physics;
    if (physics->equations->is_lumped)
        return "there may be no such solution; try another u in [initial], or march from there";
    if (!physics->equations->is_flow)
        return "the equations may be singular, as where the flow runs in closed loops without "
               "diffusion";
    if (problem->space->setup->time_grid->set.count &&
        physics->stream.speed < 1e-6 * physics->speed)
        return "a gas at rest does not carry off the heat and vorticity that the oscillation "
               "leaves, so its mean may have no steady state; give it a slight flow, or accept a "
               "small residual with "
               "--tolerance";
    if (problem->time_grid->set.count && harmonics_are_unforced(problem->space->setup))
        return "nothing in the case depends on time, so the flow can oscillate only at exactly its "
               "own frequency; find that with post spectrum --frequency on a march, or keep the "
               "march";
    if (physics->equations->is_viscous && !physics->equations->turbulence.count)
        return "a laminar flow that separates, or has a high Reynolds number, is unsteady of "
               "itself; march it with scheme = dirk33 in [time], or use a turbulence model; or "
               "else check the boundary values, and refine the mesh there";
    return "check the boundary values, refine the mesh there, and check that the flow has no "
           "unsteadiness of its own";
}

static Status open_level(Pool *pool, Run *run, Level level, double cfl, Newton **newton,
                         Error *error)
{
    const Space *space;
    Problem *problem;
    double *state;
    TRY(run_get_space(run, level.order, &space, error));
    space = level.is_eased ? ease(pool, space, level) : space;
    TRY(coupled_problem_new(
        pool, space, time_grid_truncate(pool, run->dataset->setup->time_grid, level.harmonics),
        &problem, error));
    TRY(first_state(pool, run, problem, level, &state, error));
    *newton = newton_new(pool, problem, state, run->options->linear, cfl);
    if (isfinite((*newton)->norm))
        return STATUS_OK;
    if (!run->steps)
        return newton_refuse_start(*newton, error);
    Error doubt;
    run->has_stagnated = true;
    run->is_testing_warm_start = false;
    return FAIL_AS(
        STATUS_UNCONVERGED, error,
        "not converged: the state is no longer physical at order %d with %d harmonics; %s",
        level.order, level.harmonics,
        diagnose_failure(problem, state, run->peak_mach, &doubt) ? doubt.message
                                                                 : likely_cause(problem));
}

static void keep_state(Run *run, const void *context)
{
    const Newton *newton = context;
    const Problem *problem = newton->problem;
    int harmonics = problem->time_grid->set.count;
    pool_clear(run->state_pool);
    run->dataset->state = transfer_export(
        run->state_pool, problem->space,
        time_grid_truncate(run->state_pool, problem->time_grid, harmonics), newton->state);
    run->dataset->progress = (Progress){.order = problem->space->order,
                                        .harmonics = harmonics,
                                        .cfl = newton->cfl,
                                        .is_blurred = problem->space->physics->is_blurred};
}

static void close_record(const Run *run, const Newton *newton, double start, double record[])
{
    run_close_record(run, newton, start, record);
    report_progress("step %.0f, order %.0f, harmonics %.0f: residual %.2e, %.0f iterations",
                    record[STEP_NUMBER], record[STEP_ORDER], record[STEP_HARMONICS], newton->norm,
                    record[STEP_ITERATIONS]);
}

static Status take_step(Run *run, Newton *newton, double goal, const Triplets *matrix, Error *error)
{
    TRY(run_check_stop(run, newton, error));
    double start = machine_seconds(), *record = table_add_row(run->dataset->steps, NULL);
    TRY(matrix ? newton_step_stored(newton, matrix, record, error)
               : newton_step(newton, goal, record, error));
    run->steps++;
    close_record(run, newton, start, record);
    run_checkpoint(run, keep_state, newton);
    return STATUS_OK;
}

static Status explain_failure(Run *run, const Newton *newton, Error *error)
{
    if (newton->norm < 1e-12)
        return FAIL_AS(STATUS_UNCONVERGED, error,
                       "the residual has reached round-off at %.2e; raise --tolerance",
                       newton->norm);
    Error refusal, doubt;
    run->has_stagnated = true;
    run->left_fluid_range = newton_explain_fluid_failure(newton, &refusal);
    return FAIL_AS(
        STATUS_UNCONVERGED, error, "not converged: the residual stays at %.2e%s; %s%s%.400s",
        newton->norm, run_worst_position(newton).text,
        diagnose_failure(newton->problem, newton->state, run->peak_mach, &doubt)
            ? doubt.message
            : likely_cause(newton->problem),
        run->left_fluid_range ? ". Or else the flow may leave its fluid's states, since " : "",
        run->left_fluid_range ? refusal.message : "");
}

/* A level on the way must also have outgrown the pseudo-time step with which the next one starts.
 * Until then its slow modes are far from settled, whatever the residual says. */
static bool is_done(const Run *run, const Newton *newton, double goal)
{
    return newton->norm <= run->options->tolerance ||
           (newton->norm <= goal && newton->cfl >= 10 * CFL_WARM);
}

/* A warm start has lost its advantage when the pseudo-time step falls back towards that of a cold
 * one, or when its steps keep being cut short, before the residual has fallen much. Fewer such
 * steps decide it if the residual has risen. */
static bool has_failed_trial(const Newton *newton, int short_steps, double first_norm)
{
    if (newton->norm > first_norm && short_steps >= SHORT_STEPS_UPHILL)
        return true;
    return newton->norm > TRIAL_REDUCTION * first_norm &&
           (newton->cfl < CFL_ON_TRIAL || short_steps >= SHORT_STEPS_ON_TRIAL);
}

static Status iterate(Run *run, Newton *newton, double goal, int patience, Error *error)
{
    const Table *history = run->dataset->steps;
    double first_norm = newton->norm;
    for (int short_steps = 0; !is_done(run, newton, goal) && !newton->stalled && patience--;) {
        if (run->is_testing_warm_start && !run_is_stopped(run) &&
            has_failed_trial(newton, short_steps, first_norm)) {
            run->has_stagnated = true;
            return FAIL_AS(STATUS_UNCONVERGED, error,
                           "the first state is too far from the solution");
        }
        TRY(take_step(run, newton, goal, NULL, error));
        short_steps += history->rows[history->row_count - 1][STEP_LENGTH] < 0.5;
    }
    run->is_testing_warm_start = false;
    return STATUS_OK;
}

/* The tolerance is in the units of the free stream, so a faint forcing may meet it long before its
 * response is found. The residual must therefore also fall by a fixed factor, unless round-off
 * stops it. A loose tolerance asks only that the forcing gets one step. */
static Status resolve_faint_forcing(Run *run, Newton *newton, double first_norm, Error *error)
{
    bool is_loose = run->options->tolerance > LOOSE_TOLERANCE;
    double goal = fmax(RESIDUAL_ROUND_OFF, first_norm * (is_loose ? 0.5 : LEAST_REDUCTION));
    for (double before = INFINITY;
         newton->norm > goal && newton->norm < before / 2 && run->steps != run->options->steps;) {
        before = newton->norm;
        TRY(take_step(run, newton, is_loose ? 0 : goal, NULL, error));
    }
    return STATUS_OK;
}

static Status solve_level(Run *run, Level level, bool last, Error *error)
{
    SCRATCH_POOL(pool);
    Progress progress = run->dataset->progress;
    bool is_new = progress.order != level.order || progress.harmonics != level.harmonics;
    double start = machine_seconds(), cfl = level.takes_layers            ? CFL_COLD
                                            : progress.cfl > 0 && !is_new ? progress.cfl
                                            : progress.order              ? CFL_WARM
                                                                          : CFL_COLD;
    Newton *newton;
    TRY(open_level(pool, run, level, cfl, &newton, error));
    close_record(run, newton, start, table_add_row(run->dataset->steps, NULL));

    double goal = fmax(run->options->tolerance, last ? 0 : REDUCTION_ON_THE_WAY * newton->norm);
    bool is_full = level.order == run->dataset->setup->order && level.order > 1 &&
                   !level.harmonics && !level.is_eased;
    int patience = last      ? (int)fmax(STEPS_AT_THE_END, run->options->steps)
                   : is_full ? STEPS_BEFORE_HARMONICS
                             : STEPS_ON_THE_WAY;
    double first_norm = newton->norm;
    Status status = iterate(run, newton, goal, patience, error);
    if (status == STATUS_OK && last && is_new && newton->norm <= goal)
        status = resolve_faint_forcing(run, newton, first_norm, error);
    keep_state(run, newton);
    run->dataset->progress.cfl = newton->stalled ? CFL_COLD : newton->cfl;
    run->dataset->progress.converged = last && status == STATUS_OK && newton->norm <= goal;
    if (run->dataset->progress.converged && !run->dataset->setup->marching)
        run->dataset->progress.is_unresolved = diagnose_solution(
            run->state_pool, newton->problem, newton->state, NULL, run->dataset, &run->wall_error);
    if (!last && newton->norm <= goal && !newton->problem->space->physics->captures_shocks)
        run->peak_mach = fmax(run->peak_mach, problem_peak_mach(newton->problem, newton->state));
    /* The next level would start where this one is stuck. */
    bool is_cornered =
        newton->stalled && problem_explain_fluid_failure(newton->problem, &(Error){{0}});
    return status != STATUS_OK || !(last || is_cornered) || newton->norm <= goal
               ? status
               : explain_failure(run, newton, error);
}

/* Two things need the first state at the case's own resolution: a stored matrix, and a singular
 * problem, which is let through only if that state already solves it. */
static Status start_at_goal(Run *run, const Triplets *matrix, Error *error)
{
    SCRATCH_POOL(pool);
    Dataset *dataset = run->dataset;
    Level goal = {dataset->setup->order, .harmonics = dataset->setup->time_grid->set.count};
    Error cause;
    bool singular = case_check_closed_domain(dataset->setup, &cause) != STATUS_OK;
    if (!singular && !matrix)
        return STATUS_OK;
    Newton *newton;
    Progress before = dataset->progress;
    double start = machine_seconds();
    TRY(open_level(pool, run, goal, CFL_WARM, &newton, error));
    if (singular && newton->norm > run->options->tolerance)
        return FAIL(error, "%s", cause.message);
    if (newton->norm > run->options->tolerance) {
        close_record(run, newton, start, table_add_row(dataset->steps, NULL));
        TRY(take_step(run, newton, 0, matrix, error));
    }
    keep_state(run, newton);
    if (newton->norm <= run->options->tolerance)
        return STATUS_OK;
    dataset->progress = before;
    return run_check_stop(run, newton, error);
}

Status continuation_solve(Run *run, Error *error)
{
    Dataset *dataset = run->dataset;
    const Triplets *matrix = dataset->matrix;
    dataset->matrix = NULL;
    TRY(start_at_goal(run, matrix, error));

    Level levels[MAX_LEVELS];
    int count = levels_plan(dataset->setup, dataset->progress, levels);
    for (int k = 0; k < count; k++)
        TRY(solve_level(run, levels[k], k == count - 1, error));
    return STATUS_OK;
}
