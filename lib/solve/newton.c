/* One Newton step: its linear solve, its length, and the next pseudo-time step. */
#include "solve/newton.h"

#include "base/machine.h"
#include "hdg/lumped.h"
#include "hdg/transposed.h"
#include "linear/gmres.h"
#include "solve/inverse.h"

#include <math.h>
#include <string.h>

enum { MAX_HALVINGS = 6, MAX_CYCLES = 12 };

/* An adjoint's GMRES starts afresh after this gain, and so keeps no more vectors than Newton's. */
static const double CYCLE_REDUCTION = 1e-4;
static const double ADJOINT_ROUND_OFF = 1e-9; /* it may stall below this */
static const double CFL_AFTER_TROUBLE = 1e3, CFL_HOPELESS = 1e-3;

typedef struct NewtonWork {
    Jacobian *jacobian;
    Inverse inverse;
    bool is_linearized, is_one_step_old;
    bool is_exact, has_exact_factors; /* of the state itself, without pseudo-time */
    double last_ratio;                /* of the residual after the last step to that before */
    double *step, *trial, *trial_residual, *spare;
} Work;

static bool is_linear(const Problem *problem)
{
    return !problem->space->physics->model->allows_change;
}

/* Even with one instant, where both factor the same matrix, the spectral solver is the faster on
 * all but problems of a fraction of a second: its factors are single and are kept. */
static bool chooses_direct(LinearSolver linear)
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

Newton *newton_new(Pool *pool, const Problem *problem, double state[], LinearSolver linear,
                   double cfl)
{
    Work *w = NEW(pool, Work, 1);
    *w = (Work){.jacobian = jacobian_new(pool, problem),
                .last_ratio = 1,
                .step = NEW(pool, double, problem->size),
                .trial = NEW(pool, double, problem->size),
                .trial_residual = NEW(pool, double, problem->size),
                .spare = NEW(pool, double, problem->size)};
    w->inverse = inverse_new(pool, w->jacobian, chooses_direct(linear));
    Newton *newton = NEW(pool, Newton, 1);
    *newton = (Newton){problem, state, NEW(pool, double, problem->size),
                       .cfl = is_linear(problem) ? CFL_UNLIMITED : cfl, .work = w};
    measure(newton);
    return newton;
}

double newton_restart(Newton *newton, const double guess[])
{
    Work *w = newton->work;
    memcpy(newton->state, guess, newton->problem->size * sizeof *guess);
    measure(newton);
    newton->cfl = CFL_UNLIMITED;
    newton->stalled = w->is_linearized = w->is_one_step_old = w->is_exact = false;
    w->last_ratio = sqrt(newton->norm); /* what a step from so near should achieve, squared */
    return newton->norm;
}

bool newton_blame_fluid(const Newton *newton, Error *error)
{
    const Fluid *fluid = &newton->problem->space->physics->fluid;
    if (!fluid_has_refused(fluid))
        return false;
    fluid_refuse(fluid, error);
    error_prefix(error, isfinite(newton->norm) ? "a step was refused" : "a boundary's values");
    return true;
}

Status newton_refuse_start(const Newton *newton, Error *error)
{
    if (newton_blame_fluid(newton, error))
        return STATUS_FAILED;
    return FAIL(error, "the first residual is not finite; %s",
                newton->problem->space->physics->model->is_lumped
                    ? "give [initial] a u at which the rate is defined"
                    : "check the case's boundary values and their units");
}

double newton_memory(const Space *space, const Timeline *timeline, LinearSolver linear)
{
    return problem_memory(space, timeline->count) + jacobian_memory(space, timeline->count) +
           16.0 * timeline->count * space->size * sizeof(double) +
           inverse_memory(space, timeline, chooses_direct(linear));
}

/* Factors are kept once Newton converges fast. */
static Status solve_linear(Newton *newton, double tolerance, Error *error)
{
    Work *w = newton->work;
    bool keeps = (is_linear(newton->problem) || w->last_ratio < 0.2) &&
                 inverse_is_serviceable(&w->inverse, tolerance);
    long_combine(newton->problem->size, newton->residual, -2, newton->residual, w->spare);
    inverse_weigh(newton->problem, false, w->spare, w->spare);
    return inverse_solve(&w->inverse, false, keeps, w->spare, tolerance, w->step, error);
}

/* Eisenstat and Walker's second choice, and no more than the goal needs. */
static double linear_tolerance(const Newton *newton, double goal)
{
    double ratio = newton->work->last_ratio, needed = 0.3 * goal / newton->norm;
    double wanted = is_linear(newton->problem) ? 0 : fmin(0.02, ratio * ratio);
    return fmin(0.1, fmax(fmax(wanted, needed), 1e-10));
}

/* A step helps if it lowers the residual, or else that of the pseudo-time step, which is what a
 * short enough step is sure to lower. */
static bool try_length(Newton *newton, double length, double *norm)
{
    Work *w = newton->work;
    const Problem *problem = newton->problem;
    long_combine(problem->size, newton->state, length, w->step, w->trial);
    if (problem_find_wild_change(problem, newton->state, w->trial).element != NONE)
        return false;
    problem_residual(problem, w->trial, w->trial_residual);
    *norm = problem_norm(problem, w->trial_residual);
    double enough = (1 - 0.05 * length) * newton->norm;
    if (*norm < enough || newton->cfl >= CFL_UNLIMITED)
        return *norm < enough;
    memset(w->spare, 0, problem->size * sizeof *w->spare);
    jacobian_add_pseudo_time(w->jacobian, w->step, w->spare);
    long_combine(problem->size, w->trial_residual, length, w->spare, w->spare);
    return problem_norm(problem, w->spare) < enough;
}

/* Takes the longest share of the step that is safe and that helps, and returns it; or 0. */
static double search_line(Newton *newton)
{
    Work *w = newton->work;
    double start = machine_seconds(), taken = 0;
    for (int halvings = 0; halvings <= MAX_HALVINGS && taken == 0; halvings++) {
        double length = ldexp(1, -halvings), norm = 0;
        if (!try_length(newton, length, &norm))
            continue;
        memcpy(newton->state, w->trial, newton->problem->size * sizeof *w->trial);
        memcpy(newton->residual, w->trial_residual, newton->problem->size * sizeof *w->trial);
        w->last_ratio = norm / newton->norm;
        w->is_linearized &= is_linear(newton->problem);
        newton->norm = lumped_reweigh(newton->problem, newton->state)
                           ? problem_norm(newton->problem, newton->residual)
                           : norm;
        taken = length;
    }
    w->inverse.record[STEP_SECONDS_RESIDUAL] += machine_seconds() - start;
    return taken;
}

/* The CFL number grows after a full step, the more the further the residual fell, and shrinks after
 * a short one. */
static void adapt_cfl(Newton *newton, double length)
{
    Work *w = newton->work;
    w->last_ratio = length > 0 ? w->last_ratio : 1;
    if (length == 1)
        newton->cfl = fmin(CFL_UNLIMITED, newton->cfl * fmin(1e3, fmax(1.5, 3 / w->last_ratio)));
    else if (length < 0.5)
        newton->cfl = fmin(newton->cfl, 10 * CFL_AFTER_TROUBLE) * fmax(0.1, 2 * length);
    bool at_round_off = newton->norm < RESIDUAL_ROUND_OFF && w->last_ratio > 0.5;
    newton->stalled =
        newton->cfl < CFL_HOPELESS || at_round_off || (is_linear(newton->problem) && length < 1);
}

/* About a state that does not conserve mass, as one that flows into a wall, the linearised
 * equations amplify what the flow carries, at the rate of that defect. The time step is kept short
 * enough to outrun this. As the term vanishes with the residual, convergence stays quadratic. */
static double inverse_time_step(const Newton *newton, double cfl, int element)
{
    const Problem *problem = newton->problem;
    bool has_mass = problem->space->physics->model->is_flow;
    return problem->rates[element] / cfl +
           (has_mass ? 2 * problem_mass_defect(problem, newton->residual, element) : 0);
}

static void prepare(Newton *newton, double cfl, double record[])
{
    Work *w = newton->work;
    double start = machine_seconds();
    if (!w->is_linearized)
        jacobian_linearize(w->jacobian, newton->state);
    w->is_linearized = true;
    w->is_exact = w->has_exact_factors = false;
    for (int e = 0; e < newton->problem->space->cell_count; e++)
        w->jacobian->shift[e] = cfl < CFL_UNLIMITED ? inverse_time_step(newton, cfl, e) : 0;
    w->inverse.record = record;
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
    record[STEP_LENGTH] = status == STATUS_OK ? search_line(newton) : 0;
    adapt_cfl(newton, record[STEP_LENGTH]);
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
    record[STEP_LENGTH] = status == STATUS_OK ? search_line(newton) : 0;
    return status == STATUS_FAILED ? status : STATUS_OK;
}

void newton_close_record(const Newton *newton, double start, double record[])
{
    record[STEP_ORDER] = newton->problem->space->order;
    record[STEP_HARMONICS] = newton->problem->timeline->set.count;
    record[STEP_RESIDUAL] = newton->norm;
    record[STEP_SECONDS] = machine_seconds() - start;
    record[STEP_MEMORY] = machine_peak_memory() / 1e6;
}

void newton_discard_factors(Newton *newton)
{
    inverse_discard_factors(&newton->work->inverse);
    newton->work->has_exact_factors = false;
}

/* Leaves the residual in `trial`, and the part that the timeline allows in `spare`. Gives the norm
 * of that. */
static double adjoint_residual(const Work *w, const double right[], const double adjoint[])
{
    const Problem *problem = w->jacobian->problem;
    memset(w->trial, 0, problem->size * sizeof *right);
    if (adjoint)
        jacobian_multiply_transposed(w->jacobian, adjoint, w->trial);
    long_combine(problem->size, right, -1, w->trial, w->trial);
    inverse_confine(problem, memcpy(w->spare, w->trial, problem->size * sizeof *right));
    return sqrt(long_dot(problem->size, w->spare, w->spare));
}

Status newton_solve_adjoint(Newton *newton, double right[], double tolerance, double adjoint[],
                            double record[], Error *error)
{
    Work *w = newton->work;
    size_t size = newton->problem->size;
    if (!w->is_exact) {
        w->is_linearized = w->is_one_step_old = false;
        prepare(newton, CFL_UNLIMITED, record);
        w->is_exact = true;
    }
    w->inverse.record = record;
    memset(adjoint, 0, size * sizeof *adjoint);
    double first = adjoint_residual(w, right, NULL), norm = first, before = INFINITY;
    for (int cycle = 0; norm > tolerance * first && norm < before / 2 && cycle < MAX_CYCLES;
         cycle++) {
        double needed = tolerance * first / norm, factorizations = record[STEP_FACTORIZATIONS];
        double aim = needed > CYCLE_REDUCTION / 10 ? 0.9 * needed : CYCLE_REDUCTION;
        bool keeps = w->has_exact_factors || inverse_is_serviceable(&w->inverse, needed);
        TRY(inverse_solve(&w->inverse, true, keeps, w->spare, aim, w->step, error));
        w->has_exact_factors |= record[STEP_FACTORIZATIONS] > factorizations;
        long_combine(size, adjoint, 1, w->step, adjoint);
        before = norm;
        norm = adjoint_residual(w, right, adjoint);
    }
    memcpy(right, w->trial, size * sizeof *right);
    record[STEP_RESIDUAL] = first > 0 ? norm / first : 0;
    if (norm <= fmax(tolerance, ADJOINT_ROUND_OFF) * first)
        return STATUS_OK;
    return FAIL_AS(STATUS_UNCONVERGED, error, "its residual stays at %.2e of the first",
                   norm / first);
}
