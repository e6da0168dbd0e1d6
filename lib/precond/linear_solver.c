/* GMRES on the Jacobian of all instants, and the renewal of its preconditioner. */
#include "precond/linear_solver.h"

#include "base/file.h"
#include "base/machine.h"
#include "base/report.h"
#include "hdg/jacobian_transposed.h"
#include "hdg/norm.h"
#include "precond/budget.h"
#include "precond/solver_policy.h"

#include <malloc.h>
#include <math.h>
#include <string.h>

enum { VECTORS_PER_ITERATION = 2 }; /* of flexible GMRES */

LinearSolver linear_solver_new(Pool *pool, const Jacobian *jacobian, bool is_direct)
{
    return (LinearSolver){.jacobian = jacobian,
                          .options =
                              preconditioner_default_options(jacobian->problem->space, is_direct),
                          .factor_pool = pool_new(pool),
                          .krylov = {.pool = pool_new(pool)}};
}

int linear_solver_vectors(const TimeGrid *time_grid, bool is_direct)
{
    bool is_exact = is_direct || time_grid->count == 1;
    return VECTORS_PER_ITERATION *
           (is_exact ? POLICY.gmres.exact_iterations : POLICY.gmres.usual_iterations);
}

void linear_solver_discard_factors(LinearSolver *solver)
{
    pool_clear(solver->factor_pool);
    solver->preconditioner = (Preconditioner){0};
    solver->statistics.needs_precision = false;
    lagging_factors_discarded(&solver->lagging);
}

/* The operators */

void linear_solver_apply_weights(const Problem *problem, const double x[], double y[])
{
    size_t size = (size_t)problem->space->size;
#pragma omp parallel for
    for (int n = 0; n < problem->time_grid->count; n++)
        for (size_t i = 0; i < size; i++)
            y[n * size + i] = x[n * size + i] * problem->norm_weights[i];
}

static void remove_weights(const Problem *problem, const double x[], double y[])
{
    size_t size = (size_t)problem->space->size;
#pragma omp parallel for
    for (int n = 0; n < problem->time_grid->count; n++)
        for (size_t i = 0; i < size; i++)
            y[n * size + i] = x[n * size + i] / problem->norm_weights[i];
}

void linear_solver_project(const Problem *problem, double x[])
{
    memset(x, 0, sizeof *x * problem->time_grid->fixed_count * problem->space->size);
    problem_filter(problem, x);
}

/* The context of a LinearOperator. */
typedef struct {
    LinearSolver *solver;
    LinearRequest request;
} Solve;

/* GMRES sees the weighted equations, so that it minimises the norm that Newton measures. */
static void multiply(void *context, const double x[], double y[])
{
    const Jacobian *jacobian = ((const Solve *)context)->solver->jacobian;
    jacobian_multiply(jacobian, x, y);
    linear_solver_apply_weights(jacobian->problem, y, y);
}

static Status precondition(void *context, const double x[], double y[], Error *error)
{
    const LinearSolver *solver = ((const Solve *)context)->solver;
    remove_weights(solver->jacobian->problem, x, y);
    return solver->preconditioner.apply(solver->preconditioner.self, y, error);
}

/* The transposed equations need no weights: each belongs to an unknown, and those are scaled. */
static void multiply_transposed(void *context, const double x[], double y[])
{
    const Jacobian *jacobian = ((const Solve *)context)->solver->jacobian;
    jacobian_multiply_transposed(jacobian, x, y);
    linear_solver_project(jacobian->problem, y);
}

static Status precondition_transposed(void *context, const double x[], double y[], Error *error)
{
    const LinearSolver *solver = ((const Solve *)context)->solver;
    memcpy(y, x, solver->jacobian->problem->size * sizeof *x);
    return solver->preconditioner.apply_transposed(solver->preconditioner.self, y, error);
}

static double useful_tolerance(void *context, const double x[])
{
    const LinearRequest *request = &((const Solve *)context)->request;
    return request->useful_tolerance(request->context, x);
}

/* Memory */

/* budget_fit, for factors that would replace the present ones and leave GMRES its usual room. */
static bool fit_in_memory(const LinearSolver *solver, PreconditionerOptions *options)
{
    const Problem *problem = solver->jacobian->problem;
    int vectors_to_come = linear_solver_vectors(problem->time_grid, options->is_direct) -
                          VECTORS_PER_ITERATION * solver->krylov.count;
    double bytes = -fmax(0, vectors_to_come) * (double)problem->size * sizeof(double);
    if (solver->preconditioner.self)
        bytes += budget_of(problem->space, problem->time_grid, solver->options).factors;
    if (budget_fit(problem->space, problem->time_grid, bytes + machine_available_memory(),
                   options) &&
        options->storage == STORAGE_BATCHED)
        return true;
    malloc_trim(0); /* until then, memory that has been freed still counts as held */
    return budget_fit(problem->space, problem->time_grid, bytes + machine_available_memory(),
                      options);
}

/* Lowers a limit of iterations to what the memory of every rank allows. */
static int affordable_iterations(const LinearSolver *solver, int wanted)
{
    const Problem *problem = solver->jacobian->problem;
    double bytes_each = VECTORS_PER_ITERATION * (double)problem->size * sizeof(double);
    double affordable = wanted;
    if (wanted * bytes_each >= POLICY.gmres.negligible_bytes)
        affordable = solver->krylov.count +
                     POLICY.gmres.memory_fraction * machine_available_memory() / bytes_each;
    return (int)comm_min(space_comm(problem->space),
                         fmin(wanted, fmax(POLICY.gmres.usual_iterations, affordable)));
}

/* Factorisation */

static void create_preconditioner(LinearSolver *solver)
{
    const Problem *problem = solver->jacobian->problem;
    fit_in_memory(solver, &solver->options);
    if (solver->options.storage == STORAGE_ON_DISK) {
        Budget budget = budget_of(problem->space, problem->time_grid, solver->options);
        report_note("the factors do not fit in memory, so their %.0f MB are kept in %s",
                    comm_sum(space_comm(problem->space), budget.disk) / 1e6,
                    file_temporary_folder());
    }
    solver->preconditioner =
        solver->options.is_direct
            ? direct_preconditioner_new(solver->factor_pool, solver->jacobian, solver->options)
            : time_spectral_preconditioner_new(solver->factor_pool, solver->jacobian,
                                               solver->options);
}

static bool partial_factorization_suffices(const LinearSolver *solver)
{
    return lagging_allows_partial_factorization(&solver->lagging) &&
           solver->jacobian->problem->time_grid->count > 1 &&
           !(solver->statistics.fresh_cost > POLICY.preconditioner.slow_cost);
}

static Status factor(LinearSolver *solver, bool is_full, Error *error)
{
    double start = machine_seconds();
    if (!solver->preconditioner.self)
        create_preconditioner(solver);
    Status status = solver->preconditioner.factor(solver->preconditioner.self, is_full, error);
    if (status == STATUS_OK)
        lagging_factored(&solver->lagging, is_full);
    else
        lagging_factors_discarded(&solver->lagging);
    solver->record[STEP_FACTORIZATIONS]++;
    solver->record[STEP_SECONDS_FACTOR] += machine_seconds() - start;
    return status;
}

bool linear_solver_can_reuse_factors(const LinearSolver *solver, double tolerance)
{
    const SolveStatistics *statistics = &solver->statistics;
    double extra_iterations = (statistics->last_cost - statistics->fresh_cost) * -log10(tolerance);
    return lagging_has_factors(&solver->lagging) && !solver->options.is_direct &&
           statistics->wasted_iterations + extra_iterations <
               POLICY.lagging.factorization_iterations;
}

/* Strengthening the preconditioner */

/* With one instant, no interfaces and an exact trace solver, only a low precision keeps the factors
 * from being exact. */
static bool is_exact_but_for_precision(const LinearSolver *solver)
{
    const Problem *problem = solver->jacobian->problem;
    return problem->time_grid->count == 1 && !problem->interfaces &&
           solver->preconditioner.is_complete && solver->options.precision < PRECISION_DOUBLE;
}

/* Whether rounding is why new factors have left GMRES slow. With several instants or with
 * interfaces, the factors are approximate in any precision, so they are tested on the matrix that
 * they were made from. That test could not tell rounding from the error of incomplete factors. */
static bool is_slowed_by_rounding(const LinearSolver *solver, int iterations, double cost)
{
    const Preconditioner *preconditioner = &solver->preconditioner;
    if (solver->options.precision == PRECISION_DOUBLE || !preconditioner->is_complete ||
        (iterations <= POLICY.precision.few_iterations && isfinite(cost)))
        return false;
    if (is_exact_but_for_precision(solver))
        return cost > POLICY.precision.exact_cost;
    return cost > POLICY.precision.approximate_cost &&
           !(preconditioner->rounding_error(preconditioner->self) <
             POLICY.precision.max_rounding_error);
}

static void change_options(LinearSolver *solver, PreconditionerOptions options)
{
    solver->options = options;
    linear_solver_discard_factors(solver);
}

/* Adds or drops the second stage, if the solves of a periodic flow with interfaces are slow and the
 * other choice may be faster. The second stage is not worth moving the factors to disk for. */
static bool toggle_second_stage(LinearSolver *solver)
{
    const Problem *problem = solver->jacobian->problem;
    if (solver->options.is_direct || !problem->interfaces || problem->time_grid->count == 1)
        return false;
    PreconditionerOptions other = solver->options;
    other.has_second_stage = !other.has_second_stage;
    double cost = solver->statistics.stage_costs[solver->options.has_second_stage];
    double other_cost = solver->statistics.stage_costs[other.has_second_stage];
    if (!(cost > POLICY.preconditioner.slow_cost &&
          other_cost < cost / POLICY.preconditioner.switch_gain))
        return false;
    if (other.has_second_stage &&
        (!fit_in_memory(solver, &other) ||
         (other.storage == STORAGE_ON_DISK && solver->options.storage != STORAGE_ON_DISK)))
        return false;
    change_options(solver, other);
    return true;
}

/* Raises the precision, if the factors could not be computed or rounding has spoilt them. If they
 * cannot be computed even in double precision, it turns to MUMPS, which can delay a pivot when a
 * front has no usable one. That would not cure a slow GMRES. */
static bool strengthen_factors(LinearSolver *solver)
{
    PreconditionerOptions stronger = solver->options;
    if (lagging_has_factors(&solver->lagging) && !solver->statistics.needs_precision)
        return false;
    if (stronger.precision < PRECISION_DOUBLE)
        stronger.precision++;
    else if (stronger.trace_method != TRACE_MUMPS)
        stronger.trace_method = TRACE_MUMPS;
    else
        return false;
    if (!fit_in_memory(solver, &stronger))
        return false;
    change_options(solver, stronger);
    return true;
}

/* Solves */

static Status run_gmres(Solve *solve, int max_iterations, const double b[], double x[],
                        GmresResult *result, Error *error)
{
    LinearSolver *solver = solve->solver;
    const Problem *problem = solver->jacobian->problem;
    bool transposed = solve->request.transposed;
    LinearOperator op = {.pattern = &problem->space->pattern,
                         .size = problem->size,
                         .context = solve,
                         .multiply = transposed ? multiply_transposed : multiply,
                         .precondition = transposed ? precondition_transposed : precondition,
                         .useful_tolerance =
                             solve->request.useful_tolerance ? useful_tolerance : NULL};
    GmresOptions options = {.tolerance = solve->request.tolerance,
                            .max_iterations = affordable_iterations(solver, max_iterations),
                            .stopping = POLICY.gmres.stopping};
    TRY(gmres_solve(&op, &solver->krylov, b, options, x, result, error));
    solver->record[STEP_ITERATIONS] += result->iterations;
    return STATUS_OK;
}

static void update_statistics(LinearSolver *solver, GmresResult result, bool has_new_factors)
{
    SolveStatistics *statistics = &solver->statistics;
    double decades = -log10(result.relative_residual);
    statistics->last_solve = result;
    statistics->last_cost = result.iterations / decades;
    if (!has_new_factors) {
        statistics->wasted_iterations +=
            fmax(0, result.iterations - statistics->fresh_cost * decades);
        return;
    }
    statistics->fresh_cost = statistics->last_cost;
    statistics->wasted_iterations = 0;
    if (solver->lagging.factors == FACTORS_CURRENT) {
        double cost = result.relative_residual < 1 ? statistics->last_cost : INFINITY;
        statistics->stage_costs[solver->options.has_second_stage] = cost;
        statistics->needs_precision = is_slowed_by_rounding(solver, result.iterations, cost);
    }
}

/* Old factors must reach the tolerance, and new ones only give a usable x. */
static Status attempt(Solve *solve, bool has_new_factors, const double b[], double x[],
                      Error *error)
{
    LinearSolver *solver = solve->solver;
    double start = machine_seconds();
    int limit = has_new_factors && !is_exact_but_for_precision(solver)
                    ? POLICY.gmres.max_iterations
                    : POLICY.gmres.max_iterations_if_fast;
    GmresResult result;
    TRY(run_gmres(solve, limit, b, x, &result, error));
    solver->record[STEP_SECONDS_KRYLOV] += machine_seconds() - start;
    update_statistics(solver, result, has_new_factors);
    if (result.relative_residual <= result.tolerance ||
        (has_new_factors && result.relative_residual <= POLICY.gmres.usable_residual))
        return STATUS_OK;
    return FAIL_AS(STATUS_UNCONVERGED, error, "GMRES has stalled");
}

static Status factor_and_attempt(Solve *solve, bool is_full, const double b[], double x[],
                                 Error *error)
{
    TRY(factor(solve->solver, is_full, error));
    return attempt(solve, true, b, x, error);
}

/* Tries the old factors, then partly new ones, then new ones, and then ever stronger ones. */
Status linear_solver_solve(LinearSolver *solver, LinearRequest request, const double b[],
                           double x[], Error *error)
{
    Solve solve = {solver, request};
    bool has_toggled = toggle_second_stage(solver);
    if (solver->statistics.needs_precision)
        strengthen_factors(solver);
    Status status = STATUS_UNCONVERGED;
    if (request.reuses_factors && lagging_has_factors(&solver->lagging))
        status = attempt(&solve, false, b, x, error);
    if (status == STATUS_UNCONVERGED && partial_factorization_suffices(solver))
        status = factor_and_attempt(&solve, false, b, x, error);
    while (status == STATUS_UNCONVERGED) {
        status = factor_and_attempt(&solve, true, b, x, error);
        if (status != STATUS_UNCONVERGED)
            break;
        if (!has_toggled && toggle_second_stage(solver))
            has_toggled = true;
        else if (!strengthen_factors(solver))
            break;
    }
    return status;
}

/* Complete factors give a correction of the right size. With several instants its error may be as
 * large as the correction, but GMRES on it saves no time. Incomplete factors can miss the smooth
 * part of a correction altogether, so they must have proved themselves on the last solve. */
static bool one_application_suffices(const LinearSolver *solver)
{
    return solver->preconditioner.is_complete ||
           solver->statistics.last_solve.preconditioner_error <=
               POLICY.line_search.max_preconditioner_error;
}

/* GMRES may fall short of the loose tolerance, and its result is still the best that there is. */
Status linear_solver_solve_loosely(LinearSolver *solver, double vector[], Error *error)
{
    if (one_application_suffices(solver))
        return solver->preconditioner.apply(solver->preconditioner.self, vector, error);
    Solve solve = {solver, {.tolerance = POLICY.line_search.correction_tolerance}};
    linear_solver_apply_weights(solver->jacobian->problem, vector, vector);
    return run_gmres(&solve, POLICY.gmres.max_iterations, vector, vector, &(GmresResult){0}, error);
}

double linear_solver_loose_norm(const LinearSolver *solver, const double x[])
{
    if (one_application_suffices(solver))
        return solver->statistics.last_solve.preconditioned_norm;
    return sqrt(problem_dot(solver->jacobian->problem, x, x));
}
