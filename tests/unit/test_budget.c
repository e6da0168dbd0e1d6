/* When the precision of factors is raised, and the estimate of their memory. */
#include "support.h"

#include "precond/budget.h"
#include "precond/linear_solver.h"

/* Diffusion between two sides, on a mesh of that height. */
static const Problem *strip(Pool *pool, double height, const char *flow, int harmonics)
{
    Mesh *mesh = box_mesh(pool, SHAPE_QUADRILATERAL, SHAPE_QUADRILATERAL, 8, 1, 0);
    for (int n = 0; n < mesh->node_count; n++)
        mesh->nodes[n][1] *= height;
    return problem_of(
        pool, mesh,
        pool_format(pool,
                    "[flow]\nequations = convection-diffusion\n%s\n[space]\norder = 1\n[time]\n"
                    "frequency = 1\nharmonics = %d\noversampling = 1\n"
                    "[boundary x0]\ntype = dirichlet\n"
                    "[boundary x1]\ntype = dirichlet\n[boundary y0]\ntype = neumann\n"
                    "[boundary y1]\ntype = neumann\n",
                    flow, harmonics));
}

/* A solver that has made a few solves, each with new factors of the first stage alone. */
static LinearSolver after_solves(Pool *pool, const Problem *problem)
{
    double *x = NEW(pool, double, problem->size), *b = random_vector(pool, problem->size, 1);
    LinearSolver solver = linear_solver_new(pool, linearized(pool, problem, x), false);
    solver.record = NEW(pool, double, STEP_COLUMNS);
    solver.options.has_second_stage = false;
    for (int solve = 0; solve < 3; solve++)
        assert_ok(
            linear_solver_solve(&solver, (LinearRequest){.tolerance = 0.05}, b, x, &test_error));
    return solver;
}

static void precision_rises_for_rounding_and_for_nothing_else(void **unused)
{
    SCRATCH_POOL(pool);
    LinearSolver swept =
        after_solves(pool, strip(pool, 1, "diffusivity = 0.01\nvelocity = 3*cos(2*pi*t), 0", 2));
    assert_true(swept.statistics.last_cost > 24);
    assert_int_equal(swept.options.precision, PRECISION_INT16);
    assert_below(swept.preconditioner.rounding_error(swept.preconditioner.self), 1e-2);

    LinearSolver thin = after_solves(pool, strip(pool, 3e-4, "diffusivity = 1", 1));
    assert_true(thin.options.precision > PRECISION_INT16);
    assert_below(thin.statistics.last_cost, 24);
}

static void a_budget_counts_only_the_factors_that_are_made(void **unused)
{
    SCRATCH_POOL(pool);
    const Problem *problem = strip(pool, 1, "diffusivity = 1\nvelocity = cos(2*pi*t), 0", 2);
    const Space *space = problem->space;
    const TimeGrid *steady = time_grid_new(pool, 0, 0, 0);
    PreconditionerOptions both = {.has_second_stage = true};
    double one = budget_of(space, steady, both).factors;
    assert_below(fabs(budget_of(space, problem->time_grid, both).factors / one - 10), 1e-12);
    assert_below(
        fabs(budget_of(space, problem->time_grid, (PreconditionerOptions){0}).factors / one - 5),
        1e-12);

    const TimeGrid *idle =
        time_grid_of_parts(pool, 2, (const TimeGrid *[]){steady, problem->time_grid});
    assert_int_equal(idle->count, 5);
    assert_below(fabs(budget_of(space, idle, both).factors / one - 1), 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(precision_rises_for_rounding_and_for_nothing_else),
        cmocka_unit_test(a_budget_counts_only_the_factors_that_are_made),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
