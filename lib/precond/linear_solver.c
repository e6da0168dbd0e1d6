/* GMRES on the coupled Jacobian, and when its factors are renewed. */
#include "precond/linear_solver.h"

#include "base/file.h"
#include "base/machine.h"
#include "base/report.h"
#include "hdg/transposed.h"
#include "linear/gmres.h"
#include "linear/vector.h"
#include "precond/budget.h"

#include <malloc.h>
#include <math.h>
#include <string.h>

enum {
    USUAL_ITERATIONS = 30, /* the estimate of memory allows for these */
    MAX_ITERATIONS = 400,
    STALE_ITERATIONS = 40, /* what old factors get before they are replaced */
    FACTOR_COST = 15,      /* in GMRES iterations */
    HIGH_COST = 12,        /* iterations a decade, past which the other preconditioner is tried */
};

/* Of factors_error. Sound factors leave a hundredth or less, and those that slow GMRES nearly all.
 */
static const double MOST_ROUNDING = 0.1;

/* Bytes so few that it is not worth asking the system whether they are there. */
static const double TRIFLE = 1e6;

LinearSolver linear_solver_new(Pool *pool, const Jacobian *jacobian, bool is_direct)
{
    return (LinearSolver){jacobian, pool_new(pool), .krylov = {pool_new(pool)},
                          .recipe =
                              preconditioner_default_options(jacobian->problem->space, is_direct)};
}

int linear_solver_vectors(const TimeGrid *time_grid, bool is_direct)
{
    return is_direct || time_grid->count == 1 ? 20 : 2 * USUAL_ITERATIONS;
}

void linear_solver_discard_factors(LinearSolver *inverse)
{
    pool_clear(inverse->factor_pool);
    inverse->preconditioner = (Preconditioner){0};
    inverse->has_factors = inverse->is_blunt = false;
}

/* GMRES sees the weighted equations, so that it minimises the norm that Newton measures. */
void linear_solver_scale(const Problem *problem, bool undo, const double x[], double y[])
{
    size_t size = (size_t)problem->space->size;
#pragma omp parallel for
    for (int n = 0; n < problem->time_grid->count; n++)
        for (size_t i = 0; i < size; i++)
            y[n * size + i] = undo ? x[n * size + i] / problem->weights[i]
                                   : x[n * size + i] * problem->weights[i];
}

static void multiply(void *context, const double x[], double y[])
{
    const LinearSolver *inverse = context;
    jacobian_multiply(inverse->jacobian, x, y);
    linear_solver_scale(inverse->jacobian->problem, false, y, y);
}

static Status precondition(void *context, const double x[], double y[], Error *error)
{
    const LinearSolver *inverse = context;
    linear_solver_scale(inverse->jacobian->problem, true, x, y);
    return inverse->preconditioner.apply(inverse->preconditioner.self, y, error);
}

static double useful_reduction(void *context, const double x[])
{
    const LinearSolver *inverse = context;
    return inverse->advise(inverse->adviser, x);
}

void linear_solver_project(const Problem *problem, double x[])
{
    memset(x, 0, sizeof *x * problem->time_grid->fixed_count * problem->space->size);
    problem_filter(problem, x);
}

/* The transposed equations need no weights: each belongs to an unknown, and those are scaled. */
static void multiply_transposed(void *context, const double x[], double y[])
{
    const LinearSolver *inverse = context;
    jacobian_multiply_transposed(inverse->jacobian, x, y);
    linear_solver_project(inverse->jacobian->problem, y);
}

static Status precondition_transposed(void *context, const double x[], double y[], Error *error)
{
    const LinearSolver *inverse = context;
    memcpy(y, x, inverse->jacobian->problem->size * sizeof *x);
    return inverse->preconditioner.apply_transposed(inverse->preconditioner.self, y, error);
}

/* budget_fit, for factors that would take the place of those at hand, and leave GMRES its room. */
static bool fit(const LinearSolver *inverse, PreconditionerOptions *recipe)
{
    const Problem *problem = inverse->jacobian->problem;
    int wanted =
        linear_solver_vectors(problem->time_grid, recipe->is_direct) - 2 * inverse->krylov.count;
    double bytes = -fmax(0, wanted) * (double)problem->size * sizeof(double);
    if (inverse->preconditioner.self)
        bytes += budget_of(problem->space, problem->time_grid, inverse->recipe).factors;
    if (budget_fit(problem->space, problem->time_grid, bytes + machine_available_memory(),
                   recipe) &&
        recipe->storage == STORAGE_TOGETHER)
        return true;
    malloc_trim(0); /* what has been freed still counts as held */
    return budget_fit(problem->space, problem->time_grid, bytes + machine_available_memory(),
                      recipe);
}

static void open_factors(LinearSolver *inverse)
{
    const Problem *problem = inverse->jacobian->problem;
    fit(inverse, &inverse->recipe);
    if (inverse->recipe.storage == STORAGE_ON_DISK)
        report_note("the factors do not fit in memory, so their %.0f MB are kept in %s",
                    comm_sum(space_comm(problem->space),
                             budget_of(problem->space, problem->time_grid, inverse->recipe).disk) /
                        1e6,
                    file_temporary_folder());
    inverse->preconditioner = (inverse->recipe.is_direct ? direct_new : spectral_new)(
        inverse->factor_pool, inverse->jacobian, inverse->recipe);
}

static Status factor(LinearSolver *inverse, bool whole, Error *error)
{
    double start = machine_seconds();
    if (!inverse->preconditioner.self)
        open_factors(inverse);
    inverse->is_whole = whole || !inverse->has_factors || !inverse->was_near || !inverse->is_near ||
                        inverse->fresh_cost > HIGH_COST ||
                        inverse->jacobian->problem->time_grid->count == 1;
    inverse->was_near = inverse->is_whole ? inverse->is_near : inverse->was_near;
    Status status =
        inverse->preconditioner.factor(inverse->preconditioner.self, inverse->is_whole, error);
    inverse->has_factors = status == STATUS_OK;
    inverse->record[STEP_FACTORIZATIONS]++;
    inverse->record[STEP_SECONDS_FACTOR] += machine_seconds() - start;
    return status;
}

/* The factors of one instant without ties are exact, but for their rounding. */
static bool should_be_exact(const LinearSolver *inverse)
{
    const Problem *problem = inverse->jacobian->problem;
    return problem->time_grid->count == 1 && !problem->interfaces &&
           inverse->recipe.precision < PRECISION_FULL;
}

static int iteration_limit(const LinearSolver *inverse, size_t size, bool fresh)
{
    double most = fresh && !should_be_exact(inverse) ? MAX_ITERATIONS : STALE_ITERATIONS,
           each = 2.0 * (double)size * sizeof(double);
    double room = most * each < TRIFLE
                      ? most
                      : inverse->krylov.count + 0.8 * machine_available_memory() / each;
    return (int)comm_min(space_comm(inverse->jacobian->problem->space),
                         fmin(most, fmax(USUAL_ITERATIONS, room)));
}

/* Whether rounding is why new factors have left GMRES slow. With several instants or with ties they
 * are not exact in any precision, so they are tried on the matrix that they were made from. */
static bool blames_rounding(const LinearSolver *inverse, int iterations, double cost)
{
    const Preconditioner *factors = &inverse->preconditioner;
    if (inverse->recipe.precision >= PRECISION_FULL || (iterations <= 3 && isfinite(cost)))
        return false;
    return should_be_exact(inverse)
               ? cost > 2
               : cost > 2 * HIGH_COST && !(factors->rounding(factors->self) < MOST_ROUNDING);
}

/* Fails as unconverged if x is of no use. Old factors must reach the whole tolerance. */
static Status iterate(LinearSolver *inverse, const Operator *op, const double b[], double tolerance,
                      bool fresh, double x[], Error *error)
{
    double start = machine_seconds();
    GmresResult result;
    TRY(gmres_solve(op, &inverse->krylov, b, tolerance, iteration_limit(inverse, op->size, fresh),
                    x, &result, error));
    inverse->first_guess = result.first_guess;
    inverse->record[STEP_ITERATIONS] += result.iterations;
    inverse->record[STEP_SECONDS_KRYLOV] += machine_seconds() - start;
    inverse->last_cost = result.iterations / -log10(result.reduction);
    inverse->fresh_cost = fresh ? inverse->last_cost : inverse->fresh_cost;
    if (fresh && inverse->is_whole) {
        double cost = inverse->costs[inverse->recipe.corrects] =
            result.reduction < 1 ? inverse->last_cost : INFINITY;
        inverse->is_blunt = blames_rounding(inverse, result.iterations, cost);
    }
    inverse->waste =
        fresh ? 0
              : inverse->waste +
                    fmax(0, result.iterations + inverse->fresh_cost * log10(result.reduction));
    if (result.reduction <= fmax(result.tolerance, fresh ? 0.3 : 0))
        return STATUS_OK;
    return FAIL_AS(STATUS_UNCONVERGED, error, "GMRES has stalled");
}

bool linear_solver_can_reuse_factors(const LinearSolver *inverse, double tolerance)
{
    double extra_iterations = (inverse->last_cost - inverse->fresh_cost) * -log10(tolerance);
    return inverse->has_factors && !inverse->recipe.is_direct &&
           inverse->waste + extra_iterations < FACTOR_COST;
}

/* Takes or drops the second stage, if a blade row's solves are slow and the other way may be
 * faster. */
static bool change_stages(LinearSolver *inverse)
{
    const Problem *problem = inverse->jacobian->problem;
    double cost = inverse->costs[inverse->recipe.corrects];
    if (inverse->recipe.is_direct || !problem->interfaces || problem->time_grid->count == 1 ||
        !(cost > HIGH_COST) || !(inverse->costs[!inverse->recipe.corrects] < cost / 2))
        return false;
    PreconditionerOptions other = inverse->recipe;
    other.corrects = !other.corrects;
    if (other.corrects && (!fit(inverse, &other) || (other.storage == STORAGE_ON_DISK &&
                                                     inverse->recipe.storage != STORAGE_ON_DISK)))
        return false;
    inverse->recipe = other;
    linear_solver_discard_factors(inverse);
    return true;
}

/* If the factors could not be made, or have proved blunt. MUMPS's free choice of pivots is for
 * fronts that have none, and no cure for a slow GMRES. */
static bool raise_precision(LinearSolver *inverse)
{
    PreconditionerOptions finer = inverse->recipe;
    if (inverse->has_factors ? !inverse->is_blunt : finer.precision == PRECISION_PIVOTED)
        return false;
    finer.precision++;
    if (!fit(inverse, &finer))
        return false;
    inverse->recipe = finer;
    linear_solver_discard_factors(inverse);
    return true;
}

Status linear_solver_solve(LinearSolver *inverse, bool transposed, bool keeps, const double b[],
                           double tolerance, double x[], Error *error)
{
    const Problem *problem = inverse->jacobian->problem;
    Operator op = {&problem->space->pattern,
                   problem->size,
                   inverse,
                   transposed ? multiply_transposed : multiply,
                   transposed ? precondition_transposed : precondition,
                   transposed || !inverse->adviser ? NULL : useful_reduction};
    bool has_changed = change_stages(inverse);
    keeps &= !has_changed && !(inverse->is_blunt && raise_precision(inverse));
    Status status =
        keeps ? iterate(inverse, &op, b, tolerance, false, x, error) : STATUS_UNCONVERGED;
    for (bool whole = false; status == STATUS_UNCONVERGED; whole = true) {
        status = factor(inverse, whole, error);
        status = status == STATUS_OK ? iterate(inverse, &op, b, tolerance, true, x, error) : status;
        if (status != STATUS_UNCONVERGED || !inverse->is_whole)
            continue;
        if (!has_changed && change_stages(inverse))
            has_changed = true;
        else if (!raise_precision(inverse))
            break;
    }
    return status;
}
