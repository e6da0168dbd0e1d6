/* One Newton step: its linear solve, its length, and the next pseudo-time step. */
#include "solve/newton.h"

#include "base/machine.h"
#include "hdg/lumped.h"
#include "linear/gmres.h"

#include <math.h>
#include <string.h>

enum {
    USUAL_ITERATIONS = 30, /* the estimate of memory allows for these */
    MAX_ITERATIONS = 400,
    STALE_ITERATIONS = 40, /* what old factors get before they are replaced */
    FACTOR_COST = 10,      /* in GMRES iterations */
    MAX_HALVINGS = 6,
};
static const double CFL_AFTER_TROUBLE = 1e3, CFL_HOPELESS = 1e-3;

typedef struct NewtonWork {
    Jacobian *jacobian;
    Pool *factor_pool;
    Preconditioner preconditioner;
    bool is_direct, is_single;
    bool is_linearized, is_one_step_old, has_factors;
    double fresh_cost,
        last_cost;     /* GMRES iterations a decade, with new factors and in the last solve */
    double waste;      /* the iterations that old factors have cost beyond what new ones would */
    double last_ratio; /* of the residual after the last step to that before */
    double *step, *trial, *trial_residual, *spare;
    double *record;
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

static void new_preconditioner(Work *w)
{
    pool_clear(w->factor_pool);
    w->preconditioner = w->is_direct ? direct_new(w->factor_pool, w->jacobian)
                                     : spectral_new(w->factor_pool, w->jacobian, w->is_single);
    w->has_factors = false;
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
                .factor_pool = pool_new(pool),
                .is_direct = chooses_direct(linear),
                .is_single = !chooses_direct(linear),
                .last_ratio = 1,
                .step = NEW(pool, double, problem->size),
                .trial = NEW(pool, double, problem->size),
                .trial_residual = NEW(pool, double, problem->size),
                .spare = NEW(pool, double, problem->size)};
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
    newton->stalled = w->is_linearized = w->is_one_step_old = false;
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
    bool direct = chooses_direct(linear);
    double vectors = 16 + (direct || timeline->count == 1 ? 20 : 2 * USUAL_ITERATIONS);
    return problem_memory(space, timeline->count) + jacobian_memory(space, timeline->count) +
           vectors * timeline->count * space->size * sizeof(double) +
           (direct ? direct_memory(space, timeline) : spectral_memory(space, timeline, true));
}

/* GMRES sees the weighted equations, so that it minimises the norm that Newton measures. */
static void weigh(const Problem *problem, bool undo, const double x[], double y[])
{
    size_t size = (size_t)problem->space->size;
#pragma omp parallel for
    for (int n = 0; n < problem->timeline->count; n++)
        for (size_t i = 0; i < size; i++)
            y[n * size + i] = undo ? x[n * size + i] / problem->weights[i]
                                   : x[n * size + i] * problem->weights[i];
}

static void multiply(void *context, const double x[], double y[])
{
    const Work *w = context;
    jacobian_multiply(w->jacobian, x, y);
    weigh(w->jacobian->problem, false, y, y);
}

static Status precondition(void *context, const double x[], double y[], Error *error)
{
    const Work *w = context;
    weigh(w->jacobian->problem, true, x, y);
    return w->preconditioner.apply(w->preconditioner.self, y, error);
}

static Status factor(Work *w, Error *error)
{
    double start = machine_seconds();
    if (!w->preconditioner.self)
        new_preconditioner(w);
    Status status = w->preconditioner.factor(w->preconditioner.self, error);
    w->has_factors = status == STATUS_OK;
    w->record[STEP_FACTORIZATIONS]++;
    w->record[STEP_SECONDS_FACTOR] += machine_seconds() - start;
    return status;
}

/* Fails as unconverged if the step is of no use. Old factors must reach the whole tolerance. */
static Status iterate(Newton *newton, double tolerance, bool fresh, Error *error)
{
    Work *w = newton->work;
    double start = machine_seconds();
    Operator op = {newton->problem->size, w, multiply, precondition};
    GmresResult result;
    long_combine(op.size, newton->residual, -2, newton->residual, w->spare);
    weigh(newton->problem, false, w->spare, w->spare);
    double room = 0.8 * machine_available_memory() / (2.0 * (double)op.size * sizeof(double));
    int limit = (int)fmin(fresh ? MAX_ITERATIONS : STALE_ITERATIONS, fmax(USUAL_ITERATIONS, room));
    TRY(gmres_solve(&op, w->spare, tolerance, limit, w->step, &result, error));
    w->record[STEP_ITERATIONS] += result.iterations;
    w->record[STEP_SECONDS_KRYLOV] += machine_seconds() - start;
    w->last_cost = result.iterations / -log10(result.reduction);
    w->fresh_cost = fresh ? w->last_cost : w->fresh_cost;
    w->waste =
        fresh ? 0 : w->waste + fmax(0, result.iterations + w->fresh_cost * log10(result.reduction));
    if (result.reduction <= (fresh ? fmax(tolerance, 0.3) : tolerance))
        return STATUS_OK;
    return FAIL_AS(STATUS_UNCONVERGED, error, "GMRES has stalled");
}

/* Factors are kept once Newton converges fast, until they have wasted the cost of new ones. The
 * direct solver is the exact reference, and always factors. */
static bool keeps_factors(const Newton *newton, double tolerance)
{
    const Work *w = newton->work;
    double extra_iterations = (w->last_cost - w->fresh_cost) * -log10(tolerance);
    return w->has_factors && !w->is_direct && (is_linear(newton->problem) || w->last_ratio < 0.2) &&
           w->waste + extra_iterations < FACTOR_COST;
}

/* Old factors, then new ones, then new ones in double precision. */
static Status solve_linear(Newton *newton, double tolerance, Error *error)
{
    Work *w = newton->work;
    const Problem *problem = newton->problem;
    Status status = keeps_factors(newton, tolerance) ? iterate(newton, tolerance, false, error)
                                                     : STATUS_UNCONVERGED;
    while (status == STATUS_UNCONVERGED) {
        status = factor(w, error);
        status = status == STATUS_OK ? iterate(newton, tolerance, true, error) : status;
        if (status != STATUS_UNCONVERGED || !w->is_single)
            break;
        if (spectral_memory(problem->space, problem->timeline, true) > machine_available_memory())
            break;
        w->is_single = false;
        new_preconditioner(w);
    }
    return status;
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
    w->record[STEP_SECONDS_RESIDUAL] += machine_seconds() - start;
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
    for (int e = 0; e < newton->problem->space->cell_count; e++)
        w->jacobian->shift[e] = cfl < CFL_UNLIMITED ? inverse_time_step(newton, cfl, e) : 0;
    w->record = record;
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
