/* Typed parameters: a varied case against the same case read from text, and dR/dp. */
#include "support.h"

#include "driver/parameter_derivative.h"
#include "hdg/residual.h"
#include "io/case/parameters.h"
#include "model/build.h"

#include <string.h>

enum { MACH, FREQUENCY, VISCOSITY, AMPLITUDE, PARAMETER_COUNT };

static const double FIRST_VALUES[PARAMETER_COUNT] = {0.3, 0.5, 0.02, 0.01};

/* Two parameters are keys, and two are named constants. One name is that of a function. */
static const char *flow_case(Pool *pool, const double values[PARAMETER_COUNT])
{
    return pool_format(
        pool,
        "[flow]\nequations = navier-stokes\nmach = %.17g\nviscosity = Mu\n[space]\norder = 1\n"
        "[time]\noversampling = 1\nfrequencies = %.17g\n[motion]\nheave = exp*sin(2*pi*0.5*t)\n%s"
        "[design m]\ntype = number\nkey = flow.mach\n"
        "[design f]\ntype = number\nkey = time.frequencies\n"
        "[design mu]\ntype = number\nvalues = %.17g\n"
        "[design exp]\ntype = number\nvalues = %.17g\n",
        values[MACH], values[FREQUENCY], on_all_sides(pool, 2, "type = farfield"),
        values[VISCOSITY], values[AMPLITUDE]);
}

static const Mesh *square(Pool *pool)
{
    return box_mesh(pool, SHAPE_TRIANGLE, SHAPE_TRIANGLE, 2, 1, 0);
}

static double *residual_of(Pool *pool, const Problem *problem, const double state[])
{
    double *residual = NEW(pool, double, problem->size);
    problem_residual(problem, state, residual);
    return residual;
}

static void a_varied_case_is_the_case_read_with_those_values(void **unused)
{
    SCRATCH_POOL(pool);
    const double values[PARAMETER_COUNT] = {0.35, 0.6, 0.03, 0.02};
    const Mesh *mesh = square(pool);
    const Problem *first = problem_of(pool, mesh, flow_case(pool, FIRST_VALUES));
    const double *state = disturbed_state(pool, first);
    const double *before = residual_of(pool, first, state);
    Case *varied = NULL;
    Problem *problem = NULL;
    assert_ok(case_with_parameters(pool, first->space->setup, values, &varied, &test_error));
    assert_ok(
        problem_for_varied_case(pool, first, state, varied, &problem, &(double *){0}, &test_error));
    const Problem *read = problem_of(pool, mesh, flow_case(pool, values));
    assert_below(relative_difference(read, residual_of(pool, problem, state),
                                     residual_of(pool, read, state)),
                 1e-12);
    assert_memory_equal(residual_of(pool, first, state), before, first->size * sizeof *before);

    const char *text = NULL;
    assert_ok(case_current_text(pool, varied, &text, &test_error));
    assert_non_null(strstr(text, "mach = 0.35\n"));
    assert_non_null(strstr(text, "viscosity = Mu\n"));
    const Case *again = problem_of(pool, mesh, text)->space->setup;
    assert_memory_equal(again->parameters.values, values, sizeof values);
    for (int v = 0; v < PARAMETER_COUNT; v++)
        assert_true(varied->variables[v].value == values[v]);
}

static void a_value_out_of_range_is_refused(void **unused)
{
    SCRATCH_POOL(pool);
    const Case *setup = problem_of(pool, square(pool), flow_case(pool, FIRST_VALUES))->space->setup;
    const double values[PARAMETER_COUNT] = {-0.1, 0.5, 0.02, 0.01};
    assert_int_equal(case_with_parameters(pool, setup, values, &(Case *){0}, &test_error),
                     STATUS_FAILED);
    assert_non_null(strstr(test_error.message, "mach: it must be above zero"));
}

static void the_derivative_matches_cases_that_are_read_from_text(void **unused)
{
    SCRATCH_POOL(pool);
    const Mesh *mesh = square(pool);
    const Problem *problem = problem_of(pool, mesh, flow_case(pool, FIRST_VALUES));
    const double *state = disturbed_state(pool, problem);
    for (int p = 0; p < PARAMETER_COUNT; p++) {
        double *derivative = NEW(pool, double, problem->size);
        double *expected = NEW(pool, double, problem->size);
        double step = 1e-5 * FIRST_VALUES[p];
        for (int side = -1; side <= 1; side += 2) {
            double values[PARAMETER_COUNT];
            memcpy(values, FIRST_VALUES, sizeof values);
            values[p] += side * step;
            const double *residual =
                residual_of(pool, problem_of(pool, mesh, flow_case(pool, values)), state);
            for (size_t i = 0; i < problem->size; i++)
                expected[i] += side * residual[i] / (2 * step);
        }
        assert_ok(residual_parameter_derivative(problem, state, p, 1e-3 * FIRST_VALUES[p], NULL,
                                                derivative, &test_error));
        assert_below(relative_difference(problem, derivative, expected), 1e-6);
    }
}

static void evaluate_square(void *context, const Problem *problem, const double state[],
                            const double residual[], double values[])
{
    values[0] = pow(problem->space->setup->parameters.values[0], 2);
}

/* The residual is linear in the source, so dR/da = a^2 dR/ds is known for the source s = a^3 / 3.
 */
static void the_derivative_has_fourth_order(void **unused)
{
    SCRATCH_POOL(pool);
    const Mesh *mesh = square(pool);
    const Problem *problems[2];
    for (int k = 0; k < 2; k++)
        problems[k] = problem_of(
            pool, mesh,
            pool_format(
                pool,
                "[flow]\nequations = convection-diffusion\ndiffusivity = 1\nsource = a^3/3 + %d\n%s"
                "[design a]\ntype = number\nvalues = 2\n",
                4 * k, on_all_sides(pool, 2, "type = dirichlet\nvalue = 100")));
    const double *state = disturbed_state(pool, problems[0]);
    double *expected = residual_of(pool, problems[1], state);
    const double *residual = residual_of(pool, problems[0], state);
    for (size_t i = 0; i < problems[0]->size; i++)
        expected[i] -= residual[i];
    double *derivative = NEW(pool, double, problems[0]->size);
    Functionals functionals = {
        .count = 1, .evaluate = evaluate_square, .derivatives = (double[1]){0}};
    assert_ok(residual_parameter_derivative(problems[0], state, 0, 0.1, &functionals, derivative,
                                            &test_error));
    assert_below(relative_difference(problems[0], derivative, expected), 1e-10);
    assert_below(fabs(functionals.derivatives[0] - 4), 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_varied_case_is_the_case_read_with_those_values),
        cmocka_unit_test(a_value_out_of_range_is_refused),
        cmocka_unit_test(the_derivative_matches_cases_that_are_read_from_text),
        cmocka_unit_test(the_derivative_has_fourth_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
