/* Each transposed operator by a dot-product test, and each derivative with respect to the mesh
 * against differences. */
#include "support.h"

#include "hdg/geometry_adjoint.h"
#include "hdg/jacobian_transposed.h"
#include "hdg/residual.h"
#include "interface/coupled_problem.h"
#include "linear/vector.h"
#include "output/quantity.h"
#include "precond/linear_solver.h"

#include <string.h>

static const char *const sets[] = {
    "frequency = 0.7\nharmonics = 1",
    "",
    "frequency = 0.7\nharmonics = 2\nprescribe_initial = on",
    "frequencies = 0.7, sqrt(3)",
    "frequencies = 0.7, sqrt(3)\noversampling = 1.5",
    "frequencies = 0.7, sqrt(3)\noversampling = 1.5\nprescribe_initial = on",
};

/* A case in which every prescribed value that may depend on the position does so. */
static const char *case_of(Pool *pool, int dim, const Equations *model, const char *set,
                           const char *boundaries)
{
    const char *z = dim == 3 ? ", 0.3" : "";
    bool captures = !model->is_viscous || model->turbulence.count == 1;
    return pool_format(
        pool,
        "[flow]\nequations = %s\n%s[space]\norder = %d\n[time]\n%s\n[motion]\nheave = "
        "0.02*sin(3*y+1.4*pi*t)\n%s%s%s",
        model->name,
        model->is_flow
            ? pool_format(pool,
                          "mach = 0.5\nalpha = 20\nreynolds = 50\nviscosity_ratio = "
                          "9\nturbulence_intensity = 0.5\nshock_capturing = %s\nsource = x*y, y, "
                          "1, t%s%.*s\n[initial]\ndensity = 1 + x*x*y/9\n%s",
                          captures ? "on" : "off", z, 3 * model->turbulence.count, ", 0, x",
                          captures ? pool_format(pool, "velocity = 2 - 1.5*x, 0.3 + y*x%s\n", z)
                                   : "")
            : pool_format(pool,
                          "velocity = 1+y, x*cos(1.4*pi*t)%s\ndiffusivity = "
                          "0.1+0.05*x\nsource = x\n[initial]\nu = sin(x + 2*y)\n",
                          z),
        dim == 2 ? 2 : 1, set,
        strstr(boundaries, "periodic") ? "" : "pitch = 2*cos(1.4*pi*t + x)\npivot = 0.3, 0.4\n",
        dim == 3 ? "axis = 1, 2, 3\n" : "", boundaries);
}

static const char periodic[] = "[boundary x0]\ntype = periodic\npartner = x1\n[boundary y0]\ntype "
                               "= dirichlet\n[boundary y1]\ntype = symmetry\n";

static void the_jacobian_and_both_preconditioners_are_transposed(void **unused)
{
    SCRATCH_POOL(pool);
    for (const Equations *model = equation_sets; equations_have_flux(model); model++) {
        for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++) {
            int dim = shapes[shape].dim;
            check_operators(
                box_mesh(pool, shape, shape, dim == 2 ? 3 : 1, 2, 0.03),
                case_of(pool, dim, model, sets[0], on_all_sides(pool, dim, "type = dirichlet")),
                ROUND_OFF);
        }
        for (int k = 0; k < LENGTH(sets); k++) /* one element spans the period */
            check_operators(box_mesh(pool, SHAPE_QUADRILATERAL, SHAPE_QUADRILATERAL, 1, 2, 0.03),
                            case_of(pool, 2, model, sets[k], periodic), ROUND_OFF);
    }
}

/* The same problem with its nodes moved. */
static Problem *moved(Pool *pool, const Problem *problem, double step, const double direction[][3])
{
    Case *setup = pool_copy(pool, problem->space->setup, 1, sizeof *setup);
    size_t count = 3 * (size_t)setup->mesh->node_count;
    double *nodes = NEW(pool, double, count);
    vector_combine(count, (double *)setup->mesh->nodes, step, (const double *)direction, nodes);
    setup->mesh = mesh_with_nodes(pool, setup->mesh, (double(*)[3])nodes);
    Space *space = NULL;
    Problem *result = NULL;
    assert_ok(space_new(pool, setup, setup->order, &space, &test_error));
    assert_ok(coupled_problem_new(pool, space, setup->time_grid, &result, &test_error));
    return result;
}

/* A scalar that depends on the mesh and the state. Unless `adjoints` is null, it also adds its
 * derivatives there. */
typedef double Functional(const Problem *problem, const double state[], const double weights[],
                          const Quantity *quantity, const AdjointVariables *adjoints);

static double weighted_residual(const Problem *problem, const double state[],
                                const double weights[], const Quantity *quantity,
                                const AdjointVariables *adjoints)
{
    SCRATCH_POOL(pool);
    double *residual = NEW(pool, double, problem->size);
    problem_residual(problem, state, residual);
    if (adjoints) {
        problem_geometry_adjoint(problem, state, weights, adjoints);
        jacobian_multiply_transposed(linearized(pool, problem, state), weights, adjoints->state);
    }
    return vector_dot(problem->size, weights, residual);
}

static double weighted_quantity(const Problem *problem, const double state[],
                                const double weights[], const Quantity *quantity,
                                const AdjointVariables *adjoints)
{
    SCRATCH_POOL(pool);
    if (adjoints)
        quantity_reverse(quantity, problem, state, weights, adjoints);
    return vector_dot((size_t)problem->time_grid->count, weights,
                      quantity_values(pool, quantity, problem, state));
}

static double weighted_initial_condition(const Problem *problem, const double state[],
                                         const double weights[], const Quantity *quantity,
                                         const AdjointVariables *adjoints)
{
    SCRATCH_POOL(pool);
    const double *start = initial_state(pool, problem);
    if (adjoints)
        assert_ok(
            problem_initial_condition_adjoint(problem, start, weights, adjoints, &test_error));
    return vector_dot((size_t)problem->space->size, weights, start);
}

static void check_derivatives(const Problem *problem, Functional *functional,
                              const Quantity *quantity)
{
    SCRATCH_POOL(pool);
    const Mesh *mesh = problem->space->setup->mesh;
    const double *state = disturbed_state(pool, problem), *change = random_change(pool, problem),
                 *weights = random_change(pool, problem);
    double(*direction)[3] = random_nodes(pool, mesh),
    (*nodes)[3] = pool_allocate(pool, mesh->node_count, sizeof *nodes);
    double *x = NEW(pool, double, problem->size), mismatch = INFINITY;
    AdjointVariables adjoints = adjoint_variables_new(pool, problem);
    double value = fabs(functional(problem, state, weights, quantity, &adjoints));
    adjoint_variables_add_to_nodes(&adjoints, problem, nodes);
    double exact[] = {
        vector_dot(3 * (size_t)mesh->node_count, (double *)nodes, (double *)direction),
        vector_dot(problem->size, adjoints.state, change)};
    /* The shorter steps are for a magnitude that happens to lie near its corner at zero. */
    for (int n = 0; n < 4 && !(mismatch < 1e-7); n++) {
        double h = 2e-6 * pow(0.25, n), differences[2] = {0};
        for (int k = 0; k < 4; k++) {
            double offset = h * (double[]){-2, -1, 1, 2}[k],
                   factor = (double[]){1, -8, 8, -1}[k] / (12 * h);
            vector_combine(problem->size, state, offset, change, x);
            differences[0] += factor * functional(moved(pool, problem, offset, direction), state,
                                                  weights, quantity, NULL);
            differences[1] += factor * functional(problem, x, weights, quantity, NULL);
        }
        mismatch = hypot(exact[0] - differences[0], exact[1] - differences[1]) /
                   (value + fabs(differences[0]) + fabs(differences[1]) + 1e-3);
    }
    assert_below(mismatch, 1e-7);
}

/* The test walks the tables, so a new model, boundary or output is tested as soon as it has a
 * row. */
static void every_model_and_boundary_has_exact_mesh_derivatives(void **unused)
{
    SCRATCH_POOL(pool);
    for (const Equations *model = equation_sets; equations_have_flux(model); model++) {
        Shape shape = SHAPE_TETRAHEDRON;
        for (const BoundaryType *type = model->boundaries; type->name; type++)
            for (int dim = 2; dim <= 3; dim++) {
                const Mesh *mesh =
                    dim == 2 ? box_mesh(pool, SHAPE_TRIANGLE, SHAPE_QUADRILATERAL, 2, 2, 0.03)
                             : box_mesh(pool, shape, shape, 1, 2, 0.03);
                const char *keys = pool_format(
                    pool, "type = %s\n%s", type->name,
                    type->accepted_slots & PRESCRIBED_BIT(PRESCRIBED_PRESSURE)
                        ? "pressure = 2.8 + x*y/5"
                    : type->accepted_slots & PRESCRIBED_BIT(PRESCRIBED_VALUE) ? "value = x*y"
                                                                              : "");
                check_derivatives(
                    problem_of(pool, mesh,
                               case_of(pool, dim, model, sets[0], on_all_sides(pool, dim, keys))),
                    weighted_residual, NULL);
                shape = dim == 2 ? shape : shape < SHAPE_HEXAHEDRON ? shape + 1 : SHAPE_TETRAHEDRON;
            }
    }
}

static void every_set_of_instants_has_exact_mesh_derivatives(void **unused)
{
    SCRATCH_POOL(pool);
    const Mesh *mesh = box_mesh(pool, SHAPE_TRIANGLE, SHAPE_QUADRILATERAL, 2, 3, 0.03);
    for (int k = 0; k < LENGTH(sets); k++) {
        const Problem *problem = problem_of(
            pool, mesh,
            case_of(pool, 2, &equation_sets[1], sets[k], on_all_sides(pool, 2, "type = farfield")));
        check_derivatives(problem, weighted_residual, NULL);
        if (!problem->time_grid->fixed_count) /* else the weights would be zero there */
            check_derivatives(problem, weighted_initial_condition, NULL);
    }
}

/* A turbulent flow gets one no-slip wall, so that it has a wall distance. */
static const char *walled(Pool *pool, int dim, const Equations *model)
{
    const char *sides = on_all_sides(pool, dim, "type = dirichlet"),
               *first = strstr(sides, "dirichlet");
    return model->turbulence.count ? pool_format(pool, "%.*swall%s", (int)(first - sides), sides,
                                                 first + strlen("dirichlet"))
                                   : sides;
}

static void check_quantity(const Problem *problem, const char *prefix, const char *name,
                           const char *location)
{
    SCRATCH_POOL(pool);
    Quantity quantity;
    assert_ok(quantity_parse(pool, problem->space->setup,
                             pool_format(pool, "%s%s%s", prefix, name, location), &quantity,
                             &test_error));
    check_derivatives(problem, weighted_quantity, &quantity);
}

/* Averages treat all of a kernel's fields alike, so the last of each run stands for them. */
static void check_output(const Problem *problem, const Problem *turbine, const OutputType *output)
{
    const Physics *physics = problem->space->physics;
    if (turbine && output->kind == OUTPUT_CHANGE)
        check_quantity(turbine, "", output->name, ":x0,x1");
    if (output->kind == OUTPUT_INTEGRAL)
        check_quantity(problem, "", output->name, ":y0");
    if (output->kind != OUTPUT_FIELD)
        return;
    check_quantity(problem, "", output->name, physics->dim == 2 ? "@0.3,0.6" : "@0.3,0.6,0.4");
    if (output[1].kernel.real == output->kernel.real && output_is_listed(&output[1], physics))
        return;
    check_quantity(problem, turbine && physics->dim == 3 ? "mass_" : "area_", output->name, ":y1");
    if (turbine && !output->needs_mesh)
        check_quantity(turbine, "mixed_", output->name, ":x1");
}

/* The flow expands, which keeps the efficiencies away from their poles. */
static const char *turbine_of(Pool *pool, int dim, const Equations *model)
{
    return pool_format(
        pool,
        "[flow]\nequations = %s\nmach = 0.3\nreynolds = 2000\n[space]\norder = 1\n"
        "[time]\n%s\n[motion]\nsurge = 0.02*sin(3*y+1.4*pi*t)\n"
        "[initial]\ndensity = 1 - x/5\npressure = 8 - 2*x + y/9\nvelocity = 1, x*y%s\n%s",
        model->name, sets[0], dim == 3 ? ", 0.3" : "", on_all_sides(pool, dim, "type = dirichlet"));
}

static const Problem *moving_row(Pool *pool, int dim, const char *case_text)
{
    Shape shape = dim == 2 ? SHAPE_TRIANGLE : SHAPE_HEXAHEDRON;
    return problem_of(pool, box_mesh(pool, shape, shape, 1, 2, 0.03),
                      pool_format(pool, "%s[zone 1]\nvelocity = 0.1, -0.05%s\n", case_text,
                                  dim == 3 ? ", 0.02" : ""));
}

static void every_quantity_has_exact_derivatives(void **unused)
{
    SCRATCH_POOL(pool);
    for (int dim = 2; dim <= 3; dim++)
        for (const Equations *model = equation_sets; equations_have_flux(model); model++) {
            const Problem *problem = moving_row(
                              pool, dim,
                              case_of(pool, dim, model, sets[0], walled(pool, dim, model))),
                          *turbine = model->is_flow
                                         ? moving_row(pool, dim, turbine_of(pool, dim, model))
                                         : NULL;
            for (const OutputType *output = model->outputs; output->name; output++)
                if (output->kind != OUTPUT_SURFACE && !output->needs_axis &&
                    (!output->restricted_to || output_is_listed(output, problem->space->physics)))
                    check_output(problem, turbine, output);
        }
}

static void a_gust_has_exact_mesh_derivatives(void **unused)
{
    SCRATCH_POOL(pool);
    for (int dim = 2; dim <= 3; dim++) {
        Shape shape = dim == 2 ? SHAPE_TRIANGLE : SHAPE_PRISM;
        const Equations *model = &equation_sets[dim == 2 ? 2 : 0];
        const char *gust =
            pool_format(pool, "%s[gust]\nvelocity = x*y/9, cos(2*x + y - 1.4*pi*t)/5%s\n",
                        walled(pool, dim, model), dim == 3 ? ", x*z/7" : "");
        const Problem *problem = problem_of(pool, box_mesh(pool, shape, shape, 1, 2, 0.03),
                                            case_of(pool, dim, model, sets[0], gust));
        const char *probe = dim == 2 ? "@0.3,0.6" : "@0.3,0.6,0.4";
        check_derivatives(problem, weighted_residual, NULL);
        check_quantity(problem, "", "mach", probe);
        check_quantity(problem, "", "vorticity", probe);
        check_quantity(problem, "", "power", ":x0");
        check_quantity(problem, "area_", "vorticity", ":y1");
        check_quantity(problem, "mass_", "total_pressure", ":x1");
    }
}

/* The hub rotates with the row, and the shroud against it. Prescribed vectors are rotated into the
 * row's axes. */
static const char *turning_case(Pool *pool, int dim, const Equations *model, const char *set,
                                const char *inlet)
{
    return pool_format(
        pool,
        "[flow]\nequations = %s\nmach = 0.5\nalpha = 20\nreynolds = 50\nviscosity_ratio = 9\n"
        "turbulence_intensity = 0.5\nshock_capturing = %s\n[initial]\ndensity = 1 + r/9\n"
        "[space]\norder = 1\n[time]\n%s\n[zone 1]\nrpm = 5\n[boundary x0]\n%s\n%s\ntype = wall\n%s",
        model->name, model->is_viscous ? "off" : "on", set, inlet,
        dim == 2 ? "[boundary y0]\ntype = periodic\npartner = y1\n[boundary x1]"
                 : "[boundary z0]\ntype = periodic\npartner = z1\n[boundary x1]\ntype = outlet\n"
                   "reflecting = on\n[boundary y0]\ntype = wall\n[boundary y1]",
        model->is_viscous ? "rpm = -2\n" : "");
}

static void turning_rows_have_exact_mesh_derivatives(void **unused)
{
    static const char *const inlets[] = {
        "type = inlet\nreflecting = on\nangle = 10*r\ntotal_pressure = table(r, 0, 3, 3, 4)",
        "type = farfield", "type = dirichlet\nvelocity = 1 + y/5, theta"};
    for (const Equations *model = equation_sets; model->is_flow; model++)
        for (int dim = 2; dim <= 3; dim++) {
            SCRATCH_POOL(pool);
            int k = (int)(model - equation_sets + dim) % LENGTH(inlets);
            const char *inlet =
                pool_format(pool, "%s%s", inlets[k], k == 2 && dim == 3 ? ", r*cos(1.4*pi*t)" : "");
            const Problem *problem =
                problem_of(pool,
                           passage_mesh(pool, dim == 2 ? SHAPE_TRIANGLE : SHAPE_HEXAHEDRON, 4 - dim,
                                        &passage_axes[dim]),
                           turning_case(pool, dim, model, sets[k == 0], inlet));
            check_derivatives(problem, weighted_residual, NULL);
            check_derivatives(problem, weighted_initial_condition, NULL);
            check_quantity(problem, "", "power", dim == 2 ? ":x1" : ":y0");
            check_quantity(problem, "area_", "relative_mach", ":x1");
            for (const OutputType *output = model->outputs; output->name; output++)
                if (output->needs_axis && model == &equation_sets[1])
                    check_quantity(problem, output->kind == OUTPUT_FIELD ? "area_" : "",
                                   output->name, ":x1");
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_jacobian_and_both_preconditioners_are_transposed),
        cmocka_unit_test(every_model_and_boundary_has_exact_mesh_derivatives),
        cmocka_unit_test(every_set_of_instants_has_exact_mesh_derivatives),
        cmocka_unit_test(every_quantity_has_exact_derivatives),
        cmocka_unit_test(a_gust_has_exact_mesh_derivatives),
        cmocka_unit_test(turning_rows_have_exact_mesh_derivatives),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    printf("largest dot-product error %.2g\n", worst_dot_product);
    return failures;
}
