/* Every Jacobian against differences of its residual, and both solvers against the Jacobian. */
#include "support.h"

#include "hdg/local.h"
#include "hdg/norm.h"
#include "hdg/quadrature_block.h"
#include "hdg/residual.h"
#include "linear/vector.h"
#include "precond/linear_solver.h"

#include <string.h>

static const char moving[] =
    "[space]\norder = 2\n[time]\nfrequency = 0.7\nharmonics = 1\noversampling = 1\n"
    "[motion]\nheave = 0.02*sin(3*x+y+1.4*pi*t)\npitch = 2*cos(1.4*pi*t)\npivot = 0.3, 0.4\n";
static const char gas[] = "mach = 0.5\nalpha = 20\nreynolds = 50\nviscosity = "
                          "sutherland\nviscosity_ratio = 9\nturbulence_intensity = 0.5\n";

static const char *const time_sections[] = {
    "frequency = 0.7\nharmonics = 1",
    "frequencies = 0.7, sqrt(3)\noversampling = 1",
    "frequencies = 0.7, sqrt(3)\noversampling = 1.5",
    "frequencies = 0.7, sqrt(3)\noversampling = 1.5\nprescribe_initial = on",
};

static const char *case_with_time_section(Pool *pool, int k)
{
    return pool_format(pool, "[flow]\nequations = navier-stokes\n%s[time]\n%s\n%s%s", gas,
                       time_sections[k], strstr(moving, "[motion]"),
                       on_all_sides(pool, 2, "type = farfield"));
}

/* It walks the tables, so a new model or boundary is tested as soon as it has a row. */
static void every_model_and_boundary_has_an_exact_jacobian(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++) {
        int dim = shapes[shape].dim;
        const Mesh *mesh = box_mesh(pool, shape, shape, dim == 2 ? 2 : 1, 2, 0.03);
        const char *scalar = pool_format(
            pool, "velocity = 1+y, x*cos(1.4*pi*t)%s\ndiffusivity = 0.1+0.05*x\nsource = x\n",
            dim == 3 ? ", 0.3" : "");
        for (const Equations *model = equation_sets; model->name; model++)
            for (const BoundaryType *type = model->boundaries; type->name; type++)
                check_jacobian(
                    mesh, pool_format(
                              pool, "[flow]\nequations = %s\n%s%s%s", model->name,
                              model->is_flow ? gas : scalar, moving,
                              on_all_sides(pool, dim, pool_format(pool, "type = %s", type->name))));
    }
}

static void boundary_options_have_exact_jacobians(void **unused)
{
    SCRATCH_POOL(pool);
    const Mesh *mesh = box_mesh(pool, SHAPE_TRIANGLE, SHAPE_QUADRILATERAL, 2, 2, 0.03);
    static const char *const options[][2] = {
        {gas, "type = wall\ntemperature = 1.2\nvelocity = 0.3, 0.1"},
        {gas, "type = inlet\ntotal_pressure = 3.5\ntotal_temperature = 1.1\nangle = 10*y"},
        {gas, "type = farfield\ndensity = 1.1\ntemperature = 0.9"},
        {"mach = 1.5\nreynolds = 50\nsource = x, y, 1, t\n", "type = outlet"},
    };
    for (int k = 0; k < LENGTH(options); k++)
        check_jacobian(mesh,
                       pool_format(pool, "[flow]\nequations = navier-stokes\n%s%s%s", options[k][0],
                                   moving, on_all_sides(pool, 2, options[k][1])));
    check_jacobian(box_mesh(pool, SHAPE_QUADRILATERAL, SHAPE_QUADRILATERAL, 1, 1, 0),
                   pool_format(pool,
                               "[flow]\nequations = euler\nmach = 0.975\n[space]\norder = 1\n%s",
                               on_all_sides(pool, 2, "type = outlet")));
}

/* The flow is compressed throughout. The second mesh's elements are slender along it. */
static void shock_capturing_has_an_exact_jacobian(void **unused)
{
    SCRATCH_POOL(pool);
    for (int k = 0; k < 3; k++) {
        Shape shape = k < 2 ? SHAPE_QUADRILATERAL : SHAPE_TETRAHEDRON;
        Mesh *mesh = box_mesh(pool, shape, shape, k < 2 ? 2 : 1, 2, 0.03);
        for (int n = 0; n < mesh->node_count && k == 1; n++)
            mesh->nodes[n][1] /= 8;
        check_jacobian(
            mesh, pool_format(pool,
                              "[flow]\nequations = %s\nshock_capturing = on\n%s[initial]\npressure "
                              "= 3 + 4*x\nvelocity = 3 - 2*x, 0.3%s\n%s%s",
                              k ? "rans-sa" : "euler", gas, k < 2 ? "" : ", 0", moving,
                              on_all_sides(pool, mesh->dim, "type = farfield")));
    }
}

/* The flow expands, so that only the positivity viscosity acts. Its density falls fourfold across
 * each element. */
static void the_positivity_viscosity_has_an_exact_jacobian(void **unused)
{
    SCRATCH_POOL(pool);
    const Mesh *mesh = box_mesh(pool, SHAPE_QUADRILATERAL, SHAPE_QUADRILATERAL, 2, 2, 0.03);
    check_jacobian(
        mesh,
        pool_format(
            pool,
            "[flow]\nequations = euler\nshock_capturing = on\n%s[initial]\ndensity = exp(3 - 3*x)\n"
            "pressure = 3*exp(3 - 3*x)\nvelocity = 1 + x, y\n%s%s",
            gas, moving, on_all_sides(pool, 2, "type = outlet")));
}

/* Outside shocks, the derivatives by the gradient and by the state are analytic. */
static void analytic_jacobians_agree_with_the_complex_step(void **unused)
{
    SCRATCH_POOL(pool);
    for (int k = 0; k < 16; k++) {
        int dim = 2 + k % 2;
        Shape shape = dim == 2 ? SHAPE_TRIANGLE : SHAPE_TETRAHEDRON;
        const Problem *problem = problem_of(
            pool, box_mesh(pool, shape, shape, 1, 2, 0.03),
            pool_format(pool,
                        "[flow]\nequations = %s\nshock_capturing = %s\n%s[initial]\nvelocity = 1 + "
                        "x + y, y%s\n%s%s",
                        equation_sets[k / 4].name, k / 2 % 2 ? "on" : "off", gas,
                        dim == 3 ? ", x" : "", moving, on_all_sides(pool, dim, "type = farfield")));
        const Physics *physics = problem->space->physics;
        Local local = local_new(pool, problem, physics_gradient_count(physics));
        local_select(&local, 0, 1);
        local_interpolate(&local, disturbed_state(pool, problem));
        int uses = 0;
        for (int index = 0; index <= local.reference->side_count; index++) {
            QuadratureBlock block = problem_quadrature_block(problem, 0, 1, index);
            int groups = 1 + local.gradients + (index != VOLUME),
                outputs = local_outputs(&local, &block);
            RealPoint point = {0};
            KernelJacobian analytic = {{0}}, stepped = {{0}};
            local_point(&local, &block, block.first, &point);
            uses += block.kernel.analytic_jacobian &&
                    block.kernel.analytic_jacobian(physics, &point, analytic);
            memset(analytic, 0, sizeof analytic);
            physics_differentiate(physics, block.kernel, &point, groups, outputs, analytic);
            block.kernel.analytic_jacobian = NULL;
            physics_differentiate(physics, block.kernel, &point, groups, outputs, stepped);
            for (int i = 0; i < groups * physics->components; i++)
                for (int j = 0; j < outputs; j++)
                    assert_below(fabs(analytic[i][j] - stepped[i][j]),
                                 1e-11 * (1 + fabs(stepped[i][j])));
        }
        assert_true(uses > 0);
    }
}

static void real_fluids_have_exact_jacobians(void **unused)
{
    check_jacobians_of_fluid("model = helmholtz\nsubstance = MM");
    check_jacobians_of_fluid("model = peng-robinson\nsubstance = MM:0.9, MDM:0.1");
}

static void any_set_and_an_ode_have_exact_jacobians(void **unused)
{
    SCRATCH_POOL(pool);
    const Mesh *mesh = box_mesh(pool, SHAPE_TRIANGLE, SHAPE_QUADRILATERAL, 2, 2, 0.03);
    for (int k = 0; k < LENGTH(time_sections); k++) {
        check_jacobian(mesh, case_with_time_section(pool, k));
        check_jacobian(NULL, pool_format(pool,
                                         "[flow]\nequations = ode\nrate = cos(u*sin(t)) - "
                                         "u^3\n[initial]\nu = 1 + sin(t)/2\n[time]\n%s\n",
                                         time_sections[k]));
    }
}

/* How far a preconditioner is from the inverse of the product with the Jacobian. */
static double inversion_error(const Jacobian *jacobian, Preconditioner inverse)
{
    SCRATCH_POOL(pool);
    const Problem *problem = jacobian->problem;
    double *x = random_vector(pool, problem->size, 1), *b = NEW(pool, double, problem->size),
           *again = NEW(pool, double, problem->size);
    memset(x, 0, sizeof *x * problem->time_grid->fixed_count * problem->space->size);
    jacobian_multiply(jacobian, x, b);
    memcpy(x, b, problem->size * sizeof *x);
    assert_ok(inverse.factor(inverse.self, true, &test_error));
    assert_ok(inverse.apply(inverse.self, x, &test_error));
    jacobian_multiply(jacobian, x, again);
    return relative_difference(problem, again, b);
}

static void condensation_inverts_the_jacobian(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++) {
        int dim = shapes[shape].dim;
        const Problem *problem =
            problem_of(pool, box_mesh(pool, shape, shape, dim == 2 ? 3 : 1, 2, 0.03),
                       pool_format(pool, "[flow]\nequations = navier-stokes\n%s%s%s", gas, moving,
                                   on_all_sides(pool, dim, "type = farfield")));
        Jacobian *jacobian = linearized(pool, problem, disturbed_state(pool, problem));
        jacobian->shift[0] = 3;
        assert_below(inversion_error(
                         jacobian, direct_preconditioner_new(
                                       pool, jacobian, (PreconditionerOptions){.is_direct = true})),
                     1e-11);
    }
    for (int k = 0; k < LENGTH(time_sections); k++) {
        const Problem *problem =
            problem_of(pool, box_mesh(pool, SHAPE_TRIANGLE, SHAPE_TRIANGLE, 2, 2, 0.03),
                       case_with_time_section(pool, k));
        Jacobian *jacobian = linearized(pool, problem, disturbed_state(pool, problem));
        assert_below(inversion_error(
                         jacobian, direct_preconditioner_new(
                                       pool, jacobian, (PreconditionerOptions){.is_direct = true})),
                     1e-11);
    }
}

/* One element spans the period here, so it links to the same trace twice. */
static void the_first_stage_is_exact_when_nothing_varies_in_time(void **unused)
{
    SCRATCH_POOL(pool);
    for (int k = 0; k < 6; k++) {
        static const char *const sets[] = {"frequency = 1\nharmonics = 3",
                                           "frequencies = 1, 2.6, pi",
                                           "frequencies = 1, 2.6\noversampling = 2"};
        const Problem *problem = problem_of(
            pool, box_mesh(pool, SHAPE_QUADRILATERAL, SHAPE_QUADRILATERAL, 1, 3, 0.05),
            pool_format(
                pool,
                "[flow]\nequations = convection-diffusion\nvelocity = 1, 0.2\ndiffusivity = 0.01\n"
                "[time]\n%s\nprescribe_initial = %s\n[boundary x0]\ntype "
                "= periodic\npartner = x1\n"
                "[boundary y0]\ntype = dirichlet\n[boundary y1]\ntype = neumann\n",
                sets[k / 2], k % 2 ? "on" : "off"));
        Jacobian *jacobian = linearized(pool, problem, initial_state(pool, problem));
        assert_below(
            inversion_error(jacobian, time_spectral_preconditioner_new(
                                          pool, jacobian,
                                          (PreconditionerOptions){.has_second_stage = true,
                                                                  .precision = PRECISION_DOUBLE})),
            1e-12);
        assert_below(
            inversion_error(jacobian, time_spectral_preconditioner_new(
                                          pool, jacobian,
                                          (PreconditionerOptions){.has_second_stage = true,
                                                                  .precision = PRECISION_SINGLE})),
            1e-4);
        assert_below(
            inversion_error(jacobian, time_spectral_preconditioner_new(
                                          pool, jacobian,
                                          (PreconditionerOptions){.has_second_stage = true,
                                                                  .precision = PRECISION_INT16})),
            1e-2);
        assert_below(inversion_error(
                         jacobian, direct_preconditioner_new(
                                       pool, jacobian, (PreconditionerOptions){.is_direct = true})),
                     1e-12);
    }
}

/* A quarter of a ring, from a wall at radius 1 to a far field at 27. */
static const Mesh *ring_mesh(Pool *pool, Shape shape)
{
    Mesh *mesh = box_mesh(pool, shape, shape, shapes[shape].dim == 2 ? 3 : 2, 1, 0);
    for (double(*x)[3] = mesh->nodes; x < mesh->nodes + mesh->node_count; x++) {
        double radius = pow(27, (*x)[0]), angle = (*x)[1] * M_PI / 2;
        (*x)[0] = radius * cos(angle);
        (*x)[1] = radius * sin(angle);
    }
    return mesh;
}

static const char *ring_case(Pool *pool, int dim, const char *equations, const char *rest)
{
    return pool_format(pool,
                       "[flow]\nequations = %s\n%s[space]\norder = %d\n[boundary x0]\ntype = slip\n"
                       "[boundary x1]\ntype = farfield\n%s%s",
                       equations, gas, 4 - dim,
                       strstr(on_all_sides(pool, dim, "type = symmetry"), "[boundary y0]"), rest);
}

static void an_absorbing_layer_is_in_every_operator(void **unused)
{
    SCRATCH_POOL(pool);
    for (int k = 0; k < LENGTH(time_sections); k++) {
        const Mesh *mesh = ring_mesh(pool, k ? SHAPE_TRIANGLE : SHAPE_HEXAHEDRON);
        const char *text = ring_case(
            pool, mesh->dim, k % 2 ? "navier-stokes" : "euler",
            pool_format(pool, "[time]\n%s\n%s", time_sections[k], strstr(moving, "[motion]")));
        const Problem *problem = problem_of(pool, mesh, text);
        assert_non_null(problem->absorber);
        check_jacobian(mesh, text);
        check_operators(mesh, text, 1e-11);
        if (!problem->time_grid->fixed_count)
            check_excerpts(mesh, text);
        Jacobian *jacobian = linearized(pool, problem, disturbed_state(pool, problem));
        assert_below(inversion_error(
                         jacobian, direct_preconditioner_new(
                                       pool, jacobian, (PreconditionerOptions){.is_direct = true})),
                     1e-10);
    }
}

/* The two frequencies have different layers. */
static void the_first_stage_is_exact_with_an_absorbing_layer(void **unused)
{
    SCRATCH_POOL(pool);
    const Problem *problem =
        problem_of(pool, ring_mesh(pool, SHAPE_QUADRILATERAL),
                   ring_case(pool, 2, "navier-stokes", "[time]\nfrequencies = 0.05, 0.13\n"));
    assert_non_null(problem->absorber);
    Jacobian *jacobian = linearized(pool, problem, initial_state(pool, problem));
    assert_below(
        inversion_error(
            jacobian, time_spectral_preconditioner_new(
                          pool, jacobian, (PreconditionerOptions){.precision = PRECISION_DOUBLE})),
        1e-11);
}

/* The damping of any state has no mean, and a state that is steady is not damped. */
static void an_absorbing_layer_leaves_the_mean_alone(void **unused)
{
    SCRATCH_POOL(pool);
    const Problem *problem =
        problem_of(pool, ring_mesh(pool, SHAPE_QUADRILATERAL),
                   ring_case(pool, 2, "euler", "[time]\nfrequencies = 0.05, 0.13\n"));
    const TimeGrid *time_grid = problem->time_grid;
    size_t size = (size_t)problem->space->size;
    double *state = random_vector(pool, problem->size, 1),
           *damping = NEW(pool, double, problem->size);
    double *mean = NEW(pool, double, size), *zeros = NEW(pool, double, problem->size);
    absorber_add(problem->absorber, problem->space, 0, false, 1, state, damping);
    for (int n = 0; n < time_grid->count; n++) {
        vector_combine(size, mean, time_grid->analysis[n], &damping[n * size], mean);
        memmove(&state[n * size], state, size * sizeof *state);
    }
    double largest = largest_difference(problem->size, damping, zeros);
    assert_below(1, largest);
    assert_below(largest_difference(size, mean, zeros), 1e-13 * largest);
    memset(damping, 0, problem->size * sizeof *damping);
    absorber_add(problem->absorber, problem->space, 0, false, 1, state, damping);
    assert_below(largest_difference(problem->size, damping, zeros), 1e-13 * largest);
}

/* This gust is neither resolved nor free of divergence, and the mesh deforms. */
static void a_gust_has_an_exact_jacobian_and_leaves_the_free_stream_alone(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++) {
        int dim = shapes[shape].dim;
        const Mesh *mesh = box_mesh(pool, shape, shape, dim == 2 ? 2 : 1, 2, 0.03);
        const char *text = pool_format(
            pool,
            "[flow]\nequations = %s\n%s%s[gust]\nvelocity = sin(9*x+y)/9, cos(20*(x-t))/5%s\n",
            shape % 2 ? "euler" : "navier-stokes", gas, moving,
            dim == 3 ? ", z > 0.37*x + 0.21 ? 0.1 : 0" : "");
        check_jacobian(mesh,
                       pool_format(pool, "%s%s", text, on_all_sides(pool, dim, "type = wall")));
        const Problem *problem =
            problem_of(pool, mesh,
                       pool_format(pool, "%s%s", text, on_all_sides(pool, dim, "type = farfield")));
        double *residual = NEW(pool, double, problem->size);
        problem_residual(problem, initial_state(pool, problem), residual);
        assert_below(problem_norm(problem, residual), 1e-13);
    }
}

/* Diffusion along a thin strip is lost in the rounding of low-precision factors. */
static void factors_grow_precise_enough_for_thin_elements(void **unused)
{
    SCRATCH_POOL(pool);
    Mesh *mesh = box_mesh(pool, SHAPE_QUADRILATERAL, SHAPE_QUADRILATERAL, 12, 1, 0);
    for (int n = 0; n < mesh->node_count; n++)
        mesh->nodes[n][1] *= 1e-5;
    const Problem *problem = problem_of(pool, mesh,
                                        "[flow]\nequations = convection-diffusion\ndiffusivity = "
                                        "1\n[boundary x0]\ntype = dirichlet\n"
                                        "[boundary x1]\ntype = dirichlet\n[boundary y0]\ntype = "
                                        "neumann\n[boundary y1]\ntype = neumann\n");
    double record[STEP_COLUMNS] = {0}, *x = NEW(pool, double, problem->size),
           *b = random_vector(pool, problem->size, 1);
    LinearSolver inverse = linear_solver_new(pool, linearized(pool, problem, x), false);
    inverse.record = record;
    assert_int_equal(inverse.options.precision, PRECISION_INT16);
    for (int solve = 0; solve < 4; solve++) {
        record[STEP_ITERATIONS] = 0;
        assert_ok(
            linear_solver_solve(&inverse, (LinearRequest){.tolerance = 1e-3}, b, x, &test_error));
    }
    assert_true(inverse.options.precision > PRECISION_INT16);
    assert_below(record[STEP_ITERATIONS], 7); /* two a decade */
}

/* The flow in a box whose wall slides at this speed. */
static const Problem *driven_box(Pool *pool, const Mesh *mesh, double speed)
{
    return problem_of(
        pool, mesh,
        pool_format(
            pool,
            "[flow]\nequations = navier-stokes\n%s%s[boundary x0]\ntype = inlet\n[boundary "
            "x1]\ntype = outlet\n"
            "[boundary y0]\ntype = wall\nvelocity = %g, 0\n[boundary y1]\ntype = farfield\n",
            gas, moving, speed));
}

static void both_solvers_reach_the_same_flow(void **unused)
{
    SCRATCH_POOL(pool);
    const Problem *problem =
        driven_box(pool, box_mesh(pool, SHAPE_TRIANGLE, SHAPE_QUADRILATERAL, 4, 2, 0.03), 0);
    double *direct = initial_state(pool, problem), *spectral = initial_state(pool, problem);
    solve_in_place(problem, direct, LINEAR_DIRECT);
    solve_in_place(problem, spectral, LINEAR_SPECTRAL);
    assert_below(0.01, largest_difference(problem->size, direct, initial_state(pool, problem)));
    assert_below(largest_difference(problem->size, direct, spectral), 1e-10);
}

static void a_subdomain_has_the_residual_of_the_whole(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++)
        check_excerpts(box_mesh(pool, shape, shape, 2, 2, 0.03),
                       pool_format(pool, "[flow]\nequations = %s\nshock_capturing = on\n%s%s%s",
                                   shape % 2 ? "rans-sa" : "rans-sst", gas, moving,
                                   on_all_sides(pool, shapes[shape].dim, "type = wall")));
}

static void a_response_is_the_first_order_change(void **unused)
{
    SCRATCH_POOL(pool);
    const Mesh *mesh = box_mesh(pool, SHAPE_TRIANGLE, SHAPE_QUADRILATERAL, 2, 2, 0.03);
    const Problem *before = driven_box(pool, mesh, 0), *after = driven_box(pool, mesh, 1e-3);
    size_t size = before->size;
    double *state = initial_state(pool, before), *residual = NEW(pool, double, size),
           *response = NEW(pool, double, size);
    solve_in_place(before, state, LINEAR_SPECTRAL);
    problem_residual(after, state, residual);
    assert_ok(newton_linear_response(newton_new(pool, before, state, LINEAR_SPECTRAL, 1), residual,
                                     response, (double[STEP_COLUMNS]){0}, &test_error));
    double *change = pool_copy(pool, state, size, sizeof *state);
    solve_in_place(after, change, LINEAR_SPECTRAL);
    vector_combine(size, change, -1, state, change);
    assert_below(relative_difference(before, response, change), 1e-2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_model_and_boundary_has_an_exact_jacobian),
        cmocka_unit_test(boundary_options_have_exact_jacobians),
        cmocka_unit_test(shock_capturing_has_an_exact_jacobian),
        cmocka_unit_test(the_positivity_viscosity_has_an_exact_jacobian),
        cmocka_unit_test(analytic_jacobians_agree_with_the_complex_step),
        cmocka_unit_test(real_fluids_have_exact_jacobians),
        cmocka_unit_test(any_set_and_an_ode_have_exact_jacobians),
        cmocka_unit_test(condensation_inverts_the_jacobian),
        cmocka_unit_test(the_first_stage_is_exact_when_nothing_varies_in_time),
        cmocka_unit_test(an_absorbing_layer_is_in_every_operator),
        cmocka_unit_test(the_first_stage_is_exact_with_an_absorbing_layer),
        cmocka_unit_test(an_absorbing_layer_leaves_the_mean_alone),
        cmocka_unit_test(a_gust_has_an_exact_jacobian_and_leaves_the_free_stream_alone),
        cmocka_unit_test(factors_grow_precise_enough_for_thin_elements),
        cmocka_unit_test(both_solvers_reach_the_same_flow),
        cmocka_unit_test(a_subdomain_has_the_residual_of_the_whole),
        cmocka_unit_test(a_response_is_the_first_order_change),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
