/* The line search must judge a step alike with an exact preconditioner and with a poor one. */
#include "support.h"

#include "hdg/norm.h"
#include "hdg/residual.h"
#include "linear/vector.h"
#include "nonlinear/line_search.h"

/* The exact preconditioner, except that each unknown of its result is multiplied by a factor
 * between `least` and 1. Like an incomplete factorisation, it underestimates most of a
 * correction. */
typedef struct {
    Preconditioner exact;
    const Pattern *pattern;
    double least;
} Spoilt;

static Status factor_spoilt(void *self, bool is_full, Error *error)
{
    const Spoilt *spoilt = self;
    return spoilt->exact.factor(spoilt->exact.self, is_full, error);
}

static Status apply_spoilt(void *self, double vector[], Error *error)
{
    const Spoilt *spoilt = self;
    const Pattern *pattern = spoilt->pattern;
    TRY(spoilt->exact.apply(spoilt->exact.self, vector, error));
    for (int i = 0; i < pattern_size(pattern); i++)
        vector[i] *= pow(spoilt->least, fmod(M_SQRT2 * i, 1));
    return STATUS_OK;
}

typedef struct {
    double length, contraction, norm, iterations;
} Verdict;

/* One Newton step from `state`, without pseudo-time. */
static Verdict search_step(const Problem *problem, double state[], double least)
{
    SCRATCH_POOL(pool);
    const Jacobian *jacobian = linearized(pool, problem, state);
    LinearSolver solver = linear_solver_new(pool, jacobian, true);
    Spoilt spoilt = {direct_preconditioner_new(pool, jacobian, solver.options),
                     &problem->space->pattern, least};
    solver.preconditioner =
        (Preconditioner){.self = &spoilt, .factor = factor_spoilt, .apply = apply_spoilt};
    solver.record = NEW(pool, double, STEP_COLUMNS);

    double *residual = NEW(pool, double, problem->size), *step = NEW(pool, double, problem->size);
    problem_residual(problem, state, residual);
    vector_combine(problem->size, step, -1, residual, step);
    linear_solver_apply_weights(problem, step, step);
    assert_ok(
        linear_solver_solve(&solver, (LinearRequest){.tolerance = 1e-4}, step, step, &test_error));

    LineSearch search = line_search_new(pool, &solver);
    search.start = (Iterate){state, residual, problem_norm(problem, residual)};
    solver.record[STEP_ITERATIONS] = 0;
    double length = line_search_run(&search, step, 0);
    return (Verdict){length, search.contraction, search.best.norm / search.start.norm,
                     solver.record[STEP_ITERATIONS]};
}

/* A uniform stream that meets a no-slip wall. */
static const Problem *impulsive_start(Pool *pool, double mach)
{
    return problem_of(
        pool, box_mesh(pool, SHAPE_QUADRILATERAL, SHAPE_QUADRILATERAL, 3, 1, 0),
        pool_format(
            pool,
            "[flow]\nequations = navier-stokes\nmach = %g\nreynolds = 50\n[space]\norder = 1\n"
            "[boundary x0]\ntype = farfield\n[boundary x1]\ntype = farfield\n"
            "[boundary y0]\ntype = wall\n[boundary y1]\ntype = farfield\n",
            mach));
}

static void a_poor_preconditioner_changes_only_the_cost(void **unused)
{
    static const double machs[] = {0.2, 0.5, 0.9};
    for (int k = 0; k < LENGTH(machs); k++) {
        SCRATCH_POOL(pool);
        const Problem *problem = impulsive_start(pool, machs[k]);
        double *state = initial_state(pool, problem);
        Verdict exact = search_step(problem, state, 1), poor = search_step(problem, state, 0.02);
        assert_true(exact.length > 0 && exact.iterations == 0);
        assert_true(poor.length == exact.length && poor.iterations > 0);
        assert_below(fabs(poor.contraction / exact.contraction - 1), 0.2);
        assert_below(poor.norm, 2 * exact.norm);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_poor_preconditioner_changes_only_the_cost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
