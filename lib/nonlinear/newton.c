/* One Newton step: its matrix, its linear solve, its length, and the next pseudo-time step. */
#include "nonlinear/newton.h"

#include "base/machine.h"
#include "hdg/admissibility.h"
#include "hdg/norm.h"
#include "hdg/problem_setup.h"
#include "hdg/residual.h"
#include "linear/vector.h"
#include "nonlinear/forcing_term.h"
#include "nonlinear/line_search.h"
#include "nonlinear/nonlinear_elimination.h"
#include "precond/adjoint_solve.h"
#include "precond/budget.h"

#include <math.h>
#include <string.h>

/* The vectors of the problem that Newton's method, its preconditioner and its caller hold. */
enum { VECTORS_BESIDE_GMRES = 19 };

typedef struct NewtonWork {
    Jacobian *jacobian;
    LinearSolver solver;
    LineSearch search;
    StepOutcome last_step;
    int short_steps;       /* in a row, up to the last step */
    int elimination_pause; /* the short steps that are still left to pseudo-time alone */
    double *step;
    double *cfls; /* [elements] */
} NewtonWork;

static bool is_linear(const Problem *problem)
{
    return !problem->space->physics->equations->allows_change;
}

/* LINEAR_AUTO never chooses the direct solver. Even with one instant, where both factor the same
 * matrix, the time-spectral preconditioner is the faster on all but problems of a fraction of a
 * second, because its factors have a low precision and are reused. */
static bool is_direct(LinearMethod linear)
{
    return linear == LINEAR_DIRECT;
}

static void evaluate_residual(Newton *newton)
{
    fluid_clear_failure();
    problem_rescale_norm(newton->problem, newton->state);
    problem_residual(newton->problem, newton->state, newton->residual);
    newton->norm = problem_norm(newton->problem, newton->residual);
}

static void set_cfl(Newton *newton, double cfl)
{
    newton->cfl = cfl;
    for (int e = 0; e < newton->problem->space->cell_count; e++)
        newton->work->cfls[e] = cfl;
}

Newton *newton_new(Pool *pool, const Problem *problem, double state[], LinearMethod linear,
                   double cfl)
{
    NewtonWork *w = NEW(pool, NewtonWork, 1);
    *w = (NewtonWork){.jacobian = jacobian_new(pool, problem),
                      .last_step = {.ratio = 1},
                      .step = NEW(pool, double, problem->size),
                      .cfls = NEW(pool, double, problem->space->cell_count)};
    w->solver = linear_solver_new(pool, w->jacobian, is_direct(linear));
    w->search = line_search_new(pool, &w->solver);
    Newton *newton = NEW(pool, Newton, 1);
    *newton = (Newton){.problem = problem,
                       .state = state,
                       .residual = NEW(pool, double, problem->size),
                       .work = w};
    set_cfl(newton, is_linear(problem) ? CFL_UNLIMITED : cfl);
    evaluate_residual(newton);
    return newton;
}

/* With quadratic convergence, a residual of this norm is what a step with a ratio of about
 * sqrt(norm) would have left. The next step is planned as if that step had been taken. */
double newton_restart(Newton *newton, const double guess[])
{
    NewtonWork *w = newton->work;
    memcpy(newton->state, guess, newton->problem->size * sizeof *guess);
    lagging_state_replaced(&w->solver.lagging);
    evaluate_residual(newton);
    set_cfl(newton, CFL_UNLIMITED);
    newton->stalled = false;
    w->short_steps = 0;
    w->last_step = step_outcome(1, sqrt(newton->norm), NAN);
    return newton->norm;
}

bool newton_explain_fluid_failure(const Newton *newton, Error *error)
{
    if (!problem_explain_fluid_failure(newton->problem, error))
        return false;
    error_prefix(error, isfinite(newton->norm) ? "a step was refused" : "a boundary's values");
    return true;
}

Status newton_explain_bad_start(const Newton *newton, Error *error)
{
    if (newton_explain_fluid_failure(newton, error))
        return STATUS_FAILED;
    return FAIL(error, "the first residual is not finite; %s",
                newton->problem->space->physics->equations->advice.bad_start);
}

double newton_memory_unfactored(const Space *space, const TimeGrid *time_grid, LinearMethod linear)
{
    double vectors = VECTORS_BESIDE_GMRES + linear_solver_vectors(time_grid, is_direct(linear));
    return problem_memory(space, time_grid->count) + jacobian_memory(space, time_grid) +
           vectors * time_grid->count * space->size * sizeof(double);
}

double newton_memory(const Space *space, const TimeGrid *time_grid, LinearMethod linear)
{
    return newton_memory_unfactored(space, time_grid, linear) +
           budget_least(space, time_grid, preconditioner_default_options(space, is_direct(linear)));
}

void newton_discard_factors(Newton *newton)
{
    linear_solver_discard_factors(&newton->work->solver);
}

void newton_complete_record(const Newton *newton, double start, double record[])
{
    record[STEP_ORDER] = newton->problem->space->order;
    record[STEP_HARMONICS] = newton->problem->time_grid->set.count;
    record[STEP_RESIDUAL] = newton->norm;
    record[STEP_SECONDS] = machine_seconds() - start;
    record[STEP_MEMORY] = comm_max(space_comm(newton->problem->space), machine_peak_memory()) / 1e6;
}

/* The matrix and the linear solve */

/* In an inviscid gas at rest, a steady disturbance of entropy or vorticity neither moves nor
 * decays. The mean equations of a periodic flow are then singular, and keep a pseudo-time term to
 * the end. */
static bool has_neutral_modes(const Problem *problem)
{
    const Physics *physics = problem->space->physics;
    return physics->equations->is_flow && !physics->equations->is_viscous &&
           problem->time_grid->set.count && free_stream_is_at_rest(&physics->stream);
}

static double least_inverse_time_step(const Problem *problem, int element)
{
    if (!has_neutral_modes(problem))
        return 0;
    double omega = 2 * M_PI * problem->time_grid->set.values[0];
    return fmin(problem->signal_rates[element] / POLICY.newton.neutral_mode_cfl,
                POLICY.newton.neutral_mode_frequency_fraction * omega);
}

/* About a state that does not conserve mass, such as one that flows into a wall, the linearised
 * equations amplify what the flow transports, at the rate of the mass defect. The pseudo-time step
 * is kept short enough to damp this. The term vanishes with the residual, so convergence stays
 * quadratic. */
static double inverse_time_step(const Newton *newton, int element)
{
    const Problem *problem = newton->problem;
    double inverse = fmax(problem->signal_rates[element] / newton->work->cfls[element],
                          least_inverse_time_step(problem, element));
    if (problem->space->physics->equations->is_flow)
        inverse += POLICY.newton.mass_defect_factor *
                   problem_mass_imbalance(problem, newton->residual, element);
    return inverse;
}

/* Brings the Jacobian and its pseudo-time term up to date. There is no such term if `cfl` is
 * CFL_UNLIMITED.
 */
static void update_matrix(Newton *newton, double cfl, bool accepts_one_step_old, double record[])
{
    NewtonWork *w = newton->work;
    double start = machine_seconds();
    if (lagging_needs_linearization(&w->solver.lagging, accepts_one_step_old)) {
        jacobian_linearize(w->jacobian, newton->state);
        lagging_linearized(&w->solver.lagging);
    }
    for (int e = 0; e < newton->problem->space->cell_count; e++)
        w->jacobian->shift[e] = cfl < CFL_UNLIMITED ? inverse_time_step(newton, e) : 0;
    lagging_pseudo_time_set(&w->solver.lagging, cfl);
    w->search.start = (Iterate){newton->state, newton->residual, newton->norm};
    w->solver.record = record;
    record[STEP_CFL] = cfl;
    record[STEP_SECONDS_LINEARIZE] += machine_seconds() - start;
}

/* -W residual, in the line search's work vector. */
static const double *weighted_right_side(const Newton *newton, const double residual[])
{
    double *right_side = newton->work->search.work;
    vector_combine(newton->problem->size, residual, -2, residual, right_side);
    linear_solver_apply_weights(newton->problem, right_side, right_side);
    return right_side;
}

/* Factors are reused once Newton converges fast. Those of several instants are approximate in any
 * case, and are reused as soon as it converges steadily in the terminal phase. */
static bool should_reuse_factors(const Newton *newton, double tolerance)
{
    const NewtonWork *w = newton->work;
    bool converges_steadily = newton->problem->time_grid->count > 1 &&
                              lagging_allows_partial_factorization(&w->solver.lagging) &&
                              w->last_step.ratio < POLICY.lagging.steady_progress_ratio;
    return (is_linear(newton->problem) || w->last_step.is_nearly_linear || converges_steadily) &&
           linear_solver_can_reuse_factors(&w->solver, tolerance);
}

static double useful_tolerance(void *search, const double step[])
{
    return forcing_term_for_nonlinearity(line_search_nonlinearity(search, step));
}

static Status solve_for_step(Newton *newton, double goal, Error *error)
{
    NewtonWork *w = newton->work;
    bool is_nonlinear = !is_linear(newton->problem);
    double tolerance = forcing_term(is_nonlinear ? w->last_step.ratio : 0, newton->norm, goal);
    LinearRequest request = {.tolerance = tolerance,
                             .reuses_factors = should_reuse_factors(newton, tolerance),
                             .useful_tolerance = is_nonlinear ? useful_tolerance : NULL,
                             .context = &w->search};
    return linear_solver_solve(&w->solver, request, weighted_right_side(newton, newton->residual),
                               w->step, error);
}

/* Taking the step */

static bool solve_subdomain(const Problem *problem, double state[], double cfl)
{
    SCRATCH_POOL(scratch);
    Newton *newton = newton_new(scratch, problem, state, LINEAR_AUTO, cfl);
    double goal = POLICY.elimination.reduction * newton->norm;
    for (int step = 1; step <= POLICY.elimination.max_steps && !newton->stalled; step++) {
        if (newton_step(newton, goal, (double[STEP_COLUMNS]){0}, &(Error){{0}}) != STATUS_OK)
            return false;
        bool may_end =
            newton->cfl >= POLICY.elimination.final_cfl || step == POLICY.elimination.max_steps;
        if (newton->norm < RESIDUAL_ROUND_OFF || (newton->norm <= goal && may_end))
            return true;
    }
    return false;
}

/* Tries nonlinear elimination after a short step. Returns whether that has removed the cause, so
 * that the CFL numbers can stay as they are. */
static bool eliminate_nonlinearity(Newton *newton)
{
    NewtonWork *w = newton->work;
    if (!nonlinear_elimination_applies(newton->problem))
        return false;
    if (w->elimination_pause > 0) {
        w->elimination_pause--;
        return false;
    }
    EliminationOutcome outcome = nonlinear_elimination_solve(
        newton->problem, w->search.indicator, newton->cfl, solve_subdomain, newton->state);
    if (outcome == ELIMINATION_FAILED)
        w->elimination_pause = POLICY.elimination.pause_after_failure;
    if (outcome != ELIMINATION_CONVERGED)
        return false;
    lagging_state_replaced(&w->solver.lagging);
    evaluate_residual(newton);
    return w->short_steps <= POLICY.elimination.max_attempts;
}

static void accept_best(Newton *newton)
{
    NewtonWork *w = newton->work;
    const Iterate *best = &w->search.best;
    memcpy(newton->state, best->state, newton->problem->size * sizeof *best->state);
    memcpy(newton->residual, best->residual, newton->problem->size * sizeof *best->residual);
    if (!is_linear(newton->problem))
        lagging_step_accepted(&w->solver.lagging);
    problem_rescale_norm(newton->problem, newton->state);
    newton->norm = problem_norm_is_relative(newton->problem)
                       ? problem_norm(newton->problem, newton->residual)
                       : best->norm;
}

static double untested_ratio(const Newton *newton)
{
    if (is_linear(newton->problem))
        return POLICY.line_search.untested_linear_ratio;
    return newton->cfl >= POLICY.newton.terminal_cfl ? POLICY.line_search.untested_ratio : 0;
}

static bool has_stalled(const Newton *newton)
{
    double ratio = newton->work->last_step.ratio;
    return newton->cfl < POLICY.newton.stall_cfl ||
           (newton->norm < RESIDUAL_ROUND_OFF && ratio > POLICY.newton.round_off_stall_ratio) ||
           (is_linear(newton->problem) && ratio > POLICY.newton.linear_stall_ratio);
}

/* Takes as much of the step as helps, and adapts the CFL numbers. A failed linear solve gives no
 * step, and counts as a rejected one. */
static void advance(Newton *newton, bool has_step, double record[])
{
    NewtonWork *w = newton->work;
    double start = machine_seconds();
    double length = has_step ? line_search_run(&w->search, w->step, untested_ratio(newton)) : 0;
    double ratio = length > 0 ? w->search.best.norm / newton->norm : 1;
    if (length > 0)
        accept_best(newton);
    w->last_step = step_outcome(length, ratio, w->search.contraction);
    bool is_short = length < POLICY.elimination.short_length;
    w->short_steps = is_short ? w->short_steps + 1 : 0;
    bool is_resolved = has_step && is_short && eliminate_nonlinearity(newton);
    if (!is_resolved)
        newton->cfl = cfl_adapt(newton->problem->space, w->last_step,
                                has_step ? w->search.indicator : NULL, w->cfls);
    newton->stalled = has_stalled(newton);
    record[STEP_LENGTH] = length;
    record[STEP_SECONDS_RESIDUAL] += machine_seconds() - start;
}

Status newton_step(Newton *newton, double goal, double record[], Error *error)
{
    fluid_clear_failure();
    double expected = POLICY.lagging.jacobian_margin * newton->work->last_step.ratio * newton->norm;
    double highest_cfl =
        has_neutral_modes(newton->problem) ? POLICY.newton.neutral_mode_cfl : INFINITY;
    update_matrix(newton, fmin(newton->cfl, highest_cfl), expected < goal, record);
    Status status = solve_for_step(newton, goal, error);
    if (status == STATUS_FAILED)
        return status;
    advance(newton, status == STATUS_OK, record);
    return STATUS_OK;
}

Status newton_step_stored(Newton *newton, const Triplets *matrix, double record[], Error *error)
{
    update_matrix(newton, CFL_UNLIMITED, false, record);
    double start = machine_seconds();
    Status status =
        direct_step(newton->work->jacobian, matrix, newton->residual, newton->work->step, error);
    record[STEP_FACTORIZATIONS] = 1;
    record[STEP_SECONDS_FACTOR] = machine_seconds() - start;
    if (status == STATUS_FAILED)
        return status;
    double cfl = newton->cfl;
    advance(newton, status == STATUS_OK, record);
    set_cfl(newton, cfl);
    return STATUS_OK;
}

/* Solves with the exact Jacobian */

static LinearSolver *exact_solver(Newton *newton, double record[])
{
    LinearSolver *solver = &newton->work->solver;
    if (!lagging_matrix_is_exact(&solver->lagging))
        update_matrix(newton, CFL_UNLIMITED, false, record);
    solver->record = record;
    return solver;
}

Status newton_linear_response(Newton *newton, const double residual[], double response[],
                              double record[], Error *error)
{
    LinearSolver *solver = exact_solver(newton, record);
    LinearRequest request = {.tolerance = POLICY.newton.response_tolerance, .reuses_factors = true};
    return linear_solver_solve(solver, request, weighted_right_side(newton, residual), response,
                               error);
}

Status newton_solve_adjoint(Newton *newton, double right_side[], double tolerance, double adjoint[],
                            double record[], Error *error)
{
    NewtonWork *w = newton->work;
    return adjoint_equations_solve(exact_solver(newton, record), right_side, tolerance, adjoint,
                                   (double *[]){w->search.correction, w->search.work, w->step},
                                   error);
}
