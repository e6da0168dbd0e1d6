/* One Newton step: its linear solve, its length, and the next pseudo-time step. */
#include "nonlinear/newton.h"

#include "base/machine.h"
#include "hdg/ode_scaling.h"
#include "hdg/transposed.h"
#include "linear/vector.h"
#include "nonlinear/line_search.h"
#include "nonlinear/nonlinear_elimination.h"
#include "precond/budget.h"

#include <math.h>
#include <string.h>

enum { MAX_CYCLES = 12, STEPS_UNFOCUSED = 3, STEPS_ON_PATCHES = 3 };

/* An adjoint's GMRES starts afresh after this gain, and so keeps no more vectors than Newton's. */
static const double CYCLE_REDUCTION = 1e-4;
static const double ADJOINT_ROUND_OFF = 1e-9; /* it may stall below this */
static const double LOOSEST_SOLVE = 0.1, RESPONSE_TOLERANCE = 1e-3;
static const double CFL_HOPELESS = 1e-3, CFL_NEAR_THE_END = 1e5;

typedef struct NewtonWork {
    Jacobian *jacobian;
    LinearSolver inverse;
    bool is_linearized, is_one_step_old;
    bool is_exact, has_exact_factors; /* of the state itself, without pseudo-time */
    double last_ratio;                /* of the residual after the last step to that before */
    bool is_calm;    /* the last step was nearly linear, so its factors may serve again */
    int short_steps; /* in a row, up to the last */
    int unfocused;   /* short steps that are left to pseudo-time, since a patch has failed */
    LineSearch search;
    double *step, *cfls;
} Work;

static bool is_linear(const Problem *problem)
{
    return !problem->space->physics->equations->allows_change;
}

/* Even with one instant, where both factor the same matrix, the spectral solver is the faster on
 * all but problems of a fraction of a second: its factors are single and are kept. */
static bool chooses_direct(LinearMethod linear)
{
    return linear == LINEAR_DIRECT;
}

static void measure(Newton *newton)
{
    fluid_forget_refusals();
    lumped_reweigh(newton->problem, newton->state);
    problem_residual(newton->problem, newton->state, newton->residual);
    newton->norm = problem_norm(newton->problem, newton->residual);
}

static void set_cfl(Newton *newton, double cfl)
{
    newton->cfl = cfl;
    for (int e = 0; e < newton->problem->space->cell_count; e++)
        newton->work->cfls[e] = cfl;
}

/* GMRES gains nothing by going far below what the nonlinear terms will put back. */
static double useful_reduction(void *search, const double step[])
{
    return fmin(LOOSEST_SOLVE, search_nonlinearity(search, step) / 2);
}

Newton *newton_new(Pool *pool, const Problem *problem, double state[], LinearMethod linear,
                   double cfl)
{
    Work *w = NEW(pool, Work, 1);
    *w = (Work){.jacobian = jacobian_new(pool, problem),
                .last_ratio = 1,
                .step = NEW(pool, double, problem->size),
                .cfls = NEW(pool, double, problem->space->cell_count)};
    w->inverse = linear_solver_new(pool, w->jacobian, chooses_direct(linear));
    w->search = search_new(pool, &w->inverse);
    w->inverse.advise = useful_reduction;
    w->inverse.adviser = is_linear(problem) ? NULL : &w->search;
    Newton *newton = NEW(pool, Newton, 1);
    *newton = (Newton){problem, state, NEW(pool, double, problem->size), .work = w};
    set_cfl(newton, is_linear(problem) ? CFL_UNLIMITED : cfl);
    measure(newton);
    return newton;
}

double newton_restart(Newton *newton, const double guess[])
{
    Work *w = newton->work;
    memcpy(newton->state, guess, newton->problem->size * sizeof *guess);
    measure(newton);
    set_cfl(newton, CFL_UNLIMITED);
    newton->stalled = w->is_linearized = w->is_one_step_old = w->is_exact = false;
    w->short_steps = 0;
    w->last_ratio = sqrt(newton->norm); /* what a step from so near should achieve, squared */
    w->is_calm = w->last_ratio < 0.2;
    return newton->norm;
}

bool newton_explain_fluid_failure(const Newton *newton, Error *error)
{
    if (!problem_explain_fluid_failure(newton->problem, error))
        return false;
    error_prefix(error, isfinite(newton->norm) ? "a step was refused" : "a boundary's values");
    return true;
}

Status newton_refuse_start(const Newton *newton, Error *error)
{
    if (newton_explain_fluid_failure(newton, error))
        return STATUS_FAILED;
    return FAIL(error, "the first residual is not finite; %s",
                newton->problem->space->physics->equations->is_lumped
                    ? "give [initial] a u at which the rate is defined"
                    : "check the case's boundary values and their units");
}

double newton_memory_unfactored(const Space *space, const TimeGrid *time_grid, LinearMethod linear)
{
    double vectors = 19 + linear_solver_vectors(time_grid, chooses_direct(linear));
    return problem_memory(space, time_grid->count) + jacobian_memory(space, time_grid) +
           vectors * time_grid->count * space->size * sizeof(double);
}

double newton_memory(const Space *space, const TimeGrid *time_grid, LinearMethod linear)
{
    return newton_memory_unfactored(space, time_grid, linear) +
           budget_least(space, time_grid,
                        preconditioner_default_options(space, chooses_direct(linear)));
}

/* The right-hand side that cancels a residual, as GMRES sees it. It lies in the search's spare. */
static const double *right_side(const Newton *newton, const double residual[])
{
    double *right = newton->work->search.spare;
    vector_combine(newton->problem->size, residual, -2, residual, right);
    linear_solver_scale(newton->problem, false, right, right);
    return right;
}

/* Factors are kept once Newton converges fast. Those of several instants are approximate anyway,
 * and are kept as soon as it converges steadily without pseudo-time. */
static Status solve_linear(Newton *newton, double tolerance, Error *error)
{
    Work *w = newton->work;
    bool is_on_course = newton->problem->time_grid->count > 1 && w->inverse.was_near &&
                        w->inverse.is_near && w->last_ratio < 0.5;
    bool keeps = (is_linear(newton->problem) || w->is_calm || is_on_course) &&
                 linear_solver_can_reuse_factors(&w->inverse, tolerance);
    return linear_solver_solve(&w->inverse, false, keeps, right_side(newton, newton->residual),
                               tolerance, w->step, error);
}

/* Eisenstat and Walker's second choice, and no more than the goal needs. */
static double linear_tolerance(const Newton *newton, double goal)
{
    double ratio = newton->work->last_ratio, needed = 0.3 * goal / newton->norm;
    double wanted = is_linear(newton->problem) ? 0 : fmin(0.02, ratio * ratio);
    return fmin(LOOSEST_SOLVE, fmax(fmax(wanted, needed), 1e-10));
}

/* The worst elements' CFL number follows the contraction of the step, and leaps once the steps are
 * all but linear. */
static double cfl_factor(const Work *w, double length)
{
    double contraction = w->search.contraction;
    if (length < 1)
        return fmax(0.1, 2 * length);
    if (w->is_calm)
        return fmin(1e3, 3 / w->last_ratio);
    return fmin(4, fmax(1.5, 1.5 / contraction));
}

static void accept_best(Newton *newton)
{
    Work *w = newton->work;
    const Iterate *best = &w->search.best;
    memcpy(newton->state, best->state, newton->problem->size * sizeof *best->state);
    memcpy(newton->residual, best->residual, newton->problem->size * sizeof *best->state);
    w->last_ratio = best->norm / newton->norm;
    w->is_linearized &= is_linear(newton->problem);
    newton->norm = lumped_reweigh(newton->problem, newton->state)
                       ? problem_norm(newton->problem, newton->residual)
                       : best->norm;
}

/* After a short step. Returns whether its trouble is settled. If the steps stay short, the patches
 * lie where the trouble shows, and not where it comes from. */
static bool focus(Newton *newton)
{
    Work *w = newton->work;
    if (!nonlinear_elimination_applies(newton->problem) || w->unfocused-- > 0)
        return false;
    EliminationOutcome outcome =
        nonlinear_elimination_solve(newton->problem, w->search.blame, newton->cfl, newton->state);
    w->unfocused = outcome == ELIMINATION_FAILED ? STEPS_UNFOCUSED : 0;
    if (outcome != ELIMINATION_CONVERGED)
        return false;
    measure(newton);
    w->is_linearized = w->is_one_step_old = false;
    return w->short_steps <= STEPS_ON_PATCHES;
}

/* Takes as much of the step as helps, and returns that share. */
static double advance(Newton *newton, bool has_step)
{
    Work *w = newton->work;
    const Problem *problem = newton->problem;
    double start = machine_seconds();
    w->search.step = w->step;

    double obvious = is_linear(problem) ? 0.95 : newton->cfl >= CFL_NEAR_THE_END ? 0.2 : 0;
    double length = has_step ? search_line(&w->search, obvious) : 0;
    w->last_ratio = 1;
    if (length > 0)
        accept_best(newton);
    w->is_calm = length == 1 && w->last_ratio < 0.3 && !(w->search.contraction > 0.05);
    w->short_steps = length < 0.5 ? w->short_steps + 1 : 0;
    if (!has_step || !w->short_steps || !focus(newton))
        newton->cfl = cfl_adapt(problem->space, length, cfl_factor(w, length),
                                has_step && !w->is_calm ? w->search.blame : NULL, w->cfls);
    bool at_round_off = newton->norm < RESIDUAL_ROUND_OFF && w->last_ratio > 0.5;
    newton->stalled =
        newton->cfl < CFL_HOPELESS || at_round_off || (is_linear(problem) && w->last_ratio > 0.95);
    w->inverse.record[STEP_SECONDS_RESIDUAL] += machine_seconds() - start;
    return length;
}

/* About a state that does not conserve mass, as one that flows into a wall, the linearised
 * equations amplify what the flow carries, at the rate of that defect. The time step is kept short
 * enough to outrun this. As the term vanishes with the residual, convergence stays quadratic. */
static double inverse_time_step(const Newton *newton, int element)
{
    const Problem *problem = newton->problem;
    bool has_mass = problem->space->physics->equations->is_flow;
    return problem->rates[element] / newton->work->cfls[element] +
           (has_mass ? 2 * problem_mass_defect(problem, newton->residual, element) : 0);
}

static void prepare(Newton *newton, double cfl, double record[])
{
    Work *w = newton->work;
    double start = machine_seconds();
    if (!w->is_linearized)
        jacobian_linearize(w->jacobian, newton->state);
    w->is_linearized = true;
    w->search.now = (Iterate){newton->state, newton->residual, newton->norm};
    w->is_exact = w->has_exact_factors = false;
    for (int e = 0; e < newton->problem->space->cell_count; e++)
        w->jacobian->shift[e] = cfl < CFL_UNLIMITED ? inverse_time_step(newton, e) : 0;
    w->inverse.record = record;
    w->inverse.is_near = cfl >= CFL_NEAR_THE_END;
    record[STEP_CFL] = cfl;
    record[STEP_SECONDS_LINEARIZE] += machine_seconds() - start;
}

Status newton_step(Newton *newton, double goal, double record[], Error *error)
{
    fluid_forget_refusals();
    /* A Jacobian that is one step old gains about half as much as that step did. */
    Work *w = newton->work;
    w->is_linearized |= w->is_one_step_old && 4 * w->last_ratio * newton->norm < goal;
    w->is_one_step_old = !w->is_linearized;
    prepare(newton, newton->cfl, record);
    Status status = solve_linear(newton, linear_tolerance(newton, goal), error);
    if (status == STATUS_FAILED)
        return status;
    record[STEP_LENGTH] = advance(newton, status == STATUS_OK);
    return STATUS_OK;
}

Status newton_step_stored(Newton *newton, const Triplets *matrix, double record[], Error *error)
{
    prepare(newton, CFL_UNLIMITED, record);
    double start = machine_seconds();
    Status status =
        direct_step(newton->work->jacobian, matrix, newton->residual, newton->work->step, error);
    record[STEP_FACTORIZATIONS] = 1;
    record[STEP_SECONDS_FACTOR] = machine_seconds() - start;
    if (status == STATUS_FAILED)
        return status;
    double cfl = newton->cfl;
    record[STEP_LENGTH] = advance(newton, status == STATUS_OK);
    set_cfl(newton, cfl);
    return STATUS_OK;
}

void newton_close_record(const Newton *newton, double start, double record[])
{
    record[STEP_ORDER] = newton->problem->space->order;
    record[STEP_HARMONICS] = newton->problem->time_grid->set.count;
    record[STEP_RESIDUAL] = newton->norm;
    record[STEP_SECONDS] = machine_seconds() - start;
    record[STEP_MEMORY] = comm_max(space_comm(newton->problem->space), machine_peak_memory()) / 1e6;
}

void newton_discard_factors(Newton *newton)
{
    linear_solver_discard_factors(&newton->work->inverse);
    newton->work->has_exact_factors = false;
}

static void linearize_exactly(Newton *newton, double record[])
{
    Work *w = newton->work;
    if (!w->is_exact) {
        w->is_linearized = w->is_one_step_old = false;
        prepare(newton, CFL_UNLIMITED, record);
        w->is_exact = true;
    }
    w->inverse.record = record;
}

Status newton_respond(Newton *newton, const double residual[], double response[], double record[],
                      Error *error)
{
    Work *w = newton->work;
    linearize_exactly(newton, record);
    void *adviser = w->inverse.adviser;
    w->inverse.adviser = NULL;
    Status status =
        linear_solver_solve(&w->inverse, false, w->inverse.has_factors,
                            right_side(newton, residual), RESPONSE_TOLERANCE, response, error);
    w->inverse.adviser = adviser;
    return status;
}

/* Leaves the residual in the search's `correction`, and the part that the timeline allows in
 * `spare`. Gives the norm of that. */
static double adjoint_residual(const Work *w, const double right[], const double adjoint[])
{
    const Problem *problem = w->jacobian->problem;
    memset(w->search.correction, 0, problem->size * sizeof *right);
    if (adjoint)
        jacobian_multiply_transposed(w->jacobian, adjoint, w->search.correction);
    vector_combine(problem->size, right, -1, w->search.correction, w->search.correction);
    linear_solver_project(
        problem, memcpy(w->search.spare, w->search.correction, problem->size * sizeof *right));
    return sqrt(problem_dot(problem, w->search.spare, w->search.spare));
}

Status newton_solve_adjoint(Newton *newton, double right[], double tolerance, double adjoint[],
                            double record[], Error *error)
{
    Work *w = newton->work;
    size_t size = newton->problem->size;
    linearize_exactly(newton, record);
    memset(adjoint, 0, size * sizeof *adjoint);
    double first = adjoint_residual(w, right, NULL), norm = first, before = INFINITY;
    for (int cycle = 0; norm > tolerance * first && norm < before / 2 && cycle < MAX_CYCLES;
         cycle++) {
        double needed = tolerance * first / norm, factorizations = record[STEP_FACTORIZATIONS];
        double aim = needed > CYCLE_REDUCTION / 10 ? 0.9 * needed : CYCLE_REDUCTION;
        bool keeps = w->has_exact_factors || linear_solver_can_reuse_factors(&w->inverse, needed);
        TRY(linear_solver_solve(&w->inverse, true, keeps, w->search.spare, aim, w->step, error));
        w->has_exact_factors |= record[STEP_FACTORIZATIONS] > factorizations;
        vector_combine(size, adjoint, 1, w->step, adjoint);
        before = norm;
        norm = adjoint_residual(w, right, adjoint);
    }
    memcpy(right, w->search.correction, size * sizeof *right);
    record[STEP_RESIDUAL] = first > 0 ? norm / first : 0;
    if (norm <= fmax(tolerance, ADJOINT_ROUND_OFF) * first)
        return STATUS_OK;
    return FAIL_AS(STATUS_UNCONVERGED, error, "its residual stays at %.2e of the first",
                   norm / first);
}
