/* GMRES on the coupled Jacobian, and when its factors are renewed. */
#include "solve/inverse.h"

#include "base/machine.h"
#include "hdg/transposed.h"
#include "linear/gmres.h"
#include "linear/long.h"

#include <math.h>
#include <string.h>

enum {
    USUAL_ITERATIONS = 30, /* the estimate of memory allows for these */
    MAX_ITERATIONS = 400,
    STALE_ITERATIONS = 40, /* what old factors get before they are replaced */
    FACTOR_COST = 15,      /* in GMRES iterations */
    HIGH_COST = 12,        /* iterations a decade, past which the other preconditioner is tried */
};

/* The thin elements of a turbulent flow have matrices that single precision cannot invert. */
static Precision first_precision(const Space *space)
{
    return space->physics->model->turbulence.count ? PRECISION_MIXED : PRECISION_ROUGH;
}

/* The second stage pays where a mesh moves or a shock does. Where wakes pass through blade rows it
 * gains little, and it magnifies the errors that the flow carries. */
Inverse inverse_new(Pool *pool, const Jacobian *jacobian, bool is_direct)
{
    const Case *setup = jacobian->problem->space->setup;
    return (Inverse){jacobian,
                     pool_new(pool),
                     .corrects = !setup->interface_count || setup->motion_count,
                     .is_direct = is_direct,
                     .krylov = {pool_new(pool)},
                     .precision =
                         is_direct ? PRECISION_PIVOTED : first_precision(jacobian->problem->space)};
}

double inverse_memory(const Space *space, const Timeline *timeline, bool is_direct)
{
    double vectors = is_direct || timeline->count == 1 ? 20 : 2 * USUAL_ITERATIONS;
    return vectors * timeline->count * space->size * sizeof(double) +
           (is_direct ? direct_memory(space, timeline)
                      : spectral_memory(space, timeline, first_precision(space)));
}

void inverse_discard_factors(Inverse *inverse)
{
    pool_clear(inverse->factor_pool);
    inverse->preconditioner = (Preconditioner){0};
    inverse->has_factors = inverse->is_blunt = false;
}

/* GMRES sees the weighted equations, so that it minimises the norm that Newton measures. */
void inverse_weigh(const Problem *problem, bool undo, const double x[], double y[])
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
    const Inverse *inverse = context;
    jacobian_multiply(inverse->jacobian, x, y);
    inverse_weigh(inverse->jacobian->problem, false, y, y);
}

static Status precondition(void *context, const double x[], double y[], Error *error)
{
    const Inverse *inverse = context;
    inverse_weigh(inverse->jacobian->problem, true, x, y);
    return inverse->preconditioner.apply(inverse->preconditioner.self, y, error);
}

static double useful_reduction(void *context, const double x[])
{
    const Inverse *inverse = context;
    return inverse->advise(inverse->adviser, x);
}

void inverse_confine(const Problem *problem, double x[])
{
    memset(x, 0, sizeof *x * problem->timeline->held * problem->space->size);
    problem_filter(problem, x);
}

/* The transposed equations need no weights: each belongs to an unknown, and those are scaled. */
static void multiply_transposed(void *context, const double x[], double y[])
{
    const Inverse *inverse = context;
    jacobian_multiply_transposed(inverse->jacobian, x, y);
    inverse_confine(inverse->jacobian->problem, y);
}

static Status precondition_transposed(void *context, const double x[], double y[], Error *error)
{
    const Inverse *inverse = context;
    memcpy(y, x, inverse->jacobian->problem->size * sizeof *x);
    return inverse->preconditioner.apply_transposed(inverse->preconditioner.self, y, error);
}

static Status factor(Inverse *inverse, bool whole, Error *error)
{
    double start = machine_seconds();
    if (!inverse->preconditioner.self)
        inverse->preconditioner = inverse->is_direct
                                      ? direct_new(inverse->factor_pool, inverse->jacobian)
                                      : spectral_new(inverse->factor_pool, inverse->jacobian,
                                                     inverse->precision, inverse->corrects);
    inverse->is_whole = whole || !inverse->has_factors || !inverse->was_near || !inverse->is_near ||
                        inverse->fresh_cost > HIGH_COST ||
                        inverse->jacobian->problem->timeline->count == 1;
    inverse->was_near = inverse->is_whole ? inverse->is_near : inverse->was_near;
    Status status =
        inverse->preconditioner.factor(inverse->preconditioner.self, inverse->is_whole, error);
    inverse->has_factors = status == STATUS_OK;
    inverse->record[STEP_FACTORIZATIONS]++;
    inverse->record[STEP_SECONDS_FACTOR] += machine_seconds() - start;
    return status;
}

/* The factors of one instant without ties are exact, but for their rounding. */
static bool should_be_exact(const Inverse *inverse)
{
    const Problem *problem = inverse->jacobian->problem;
    return problem->timeline->count == 1 && !problem->ties && inverse->precision < PRECISION_FULL;
}

static int iteration_limit(const Inverse *inverse, size_t size, bool fresh)
{
    double room = 0.8 * machine_available_memory() / (2.0 * (double)size * sizeof(double));
    return (int)fmin(fresh && !should_be_exact(inverse) ? MAX_ITERATIONS : STALE_ITERATIONS,
                     fmax(USUAL_ITERATIONS, room));
}

/* Fails as unconverged if x is of no use. Old factors must reach the whole tolerance. */
static Status iterate(Inverse *inverse, const Operator *op, const double b[], double tolerance,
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
        double cost = inverse->costs[inverse->corrects] =
            result.reduction < 1 ? inverse->last_cost : INFINITY;
        inverse->is_blunt =
            result.iterations > 3 && cost > (should_be_exact(inverse) ? 2 : 2 * HIGH_COST);
    }
    inverse->waste =
        fresh ? 0
              : inverse->waste +
                    fmax(0, result.iterations + inverse->fresh_cost * log10(result.reduction));
    if (result.reduction <= fmax(result.tolerance, fresh ? 0.3 : 0))
        return STATUS_OK;
    return FAIL_AS(STATUS_UNCONVERGED, error, "GMRES has stalled");
}

bool inverse_is_serviceable(const Inverse *inverse, double tolerance)
{
    double extra_iterations = (inverse->last_cost - inverse->fresh_cost) * -log10(tolerance);
    return inverse->has_factors && !inverse->is_direct &&
           inverse->waste + extra_iterations < FACTOR_COST;
}

/* Takes or drops the second stage, if a blade row's solves are slow and the other way may be
 * faster. */
static bool change_stages(Inverse *inverse)
{
    const Problem *problem = inverse->jacobian->problem;
    double cost = inverse->costs[inverse->corrects];
    if (inverse->is_direct || !problem->ties || problem->timeline->count == 1 ||
        !(cost > HIGH_COST) || !(inverse->costs[!inverse->corrects] < cost / 2))
        return false;
    inverse->corrects = !inverse->corrects;
    inverse_discard_factors(inverse);
    return true;
}

/* MUMPS's free choice of pivots is for fronts that have none, and no cure for a slow GMRES. */
static bool raise_precision(Inverse *inverse)
{
    const Problem *problem = inverse->jacobian->problem;
    if (inverse->precision >= (inverse->has_factors ? PRECISION_FULL : PRECISION_PIVOTED) ||
        spectral_memory(problem->space, problem->timeline, inverse->precision + 1) -
                spectral_memory(problem->space, problem->timeline, inverse->precision) >
            machine_available_memory())
        return false;
    inverse->precision++;
    inverse_discard_factors(inverse);
    return true;
}

Status inverse_solve(Inverse *inverse, bool transposed, bool keeps, const double b[],
                     double tolerance, double x[], Error *error)
{
    const Problem *problem = inverse->jacobian->problem;
    Operator op = {problem->size, inverse, transposed ? multiply_transposed : multiply,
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
