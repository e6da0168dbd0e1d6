/* Elastic mesh deformation: the boundaries and the passage that it preserves, and its transpose. */
#include "support.h"

#include "base/vec3.h"
#include "linear/vector.h"
#include "model/shaping.h"

/* The floor y0 has a prescribed displacement, between periodic sides or flat sides that slide. */
static void check_deformation(const Mesh *mesh, const char *boundaries)
{
    SCRATCH_POOL(pool);
    const Case *setup =
        problem_of(pool, mesh,
                   pool_format(pool,
                               "[flow]\nequations = convection-diffusion\ndiffusivity = 1\n%s"
                               "[design box]\ntype = ffd\nboundary = y0\ncount = 3\nmove = x, y\n",
                               boundaries))
            ->space->setup;
    size_t count = (size_t)setup->variable_count, size = 3 * (size_t)mesh->node_count;
    double *values = random_vector(pool, count, 0.05);
    double *gradient = NEW(pool, double, count);
    double *displacement = NEW(pool, double, size);
    double(*loads)[3] = random_nodes(pool, mesh);
    double(*reactions)[3] = pool_copy(pool, loads, size, sizeof(double));
    Elasticity *elasticity = NULL;
    const Mesh *deformed = NULL;
    assert_ok(shaping_elasticity(pool, setup, &elasticity, &test_error));
    assert_ok(shaping_mesh(pool, setup, elasticity, values, &deformed, &test_error));
    vector_combine(size, (double *)deformed->nodes, -1, (double *)mesh->nodes, displacement);
    assert_ok(elasticity_reactions(elasticity, deformed, reactions, &test_error));
    shaping_reverse(setup, elasticity, deformed, reactions, gradient);
    assert_transposed(size, (double *)loads, displacement, count, gradient, values, ROUND_OFF);

    for (int k = 0; k < setup->pair_count; k++)
        assert_true(periodic_pair_fits(mesh, deformed->nodes, setup->pairs[k]));
    if (setup->pair_count)
        return;
    double slide = 0;
    for (int n = 0; n < mesh->node_count; n++) {
        const double *x = mesh->nodes[n];
        assert_below(x[0] == 0 || x[0] == 1 ? fabs(displacement[3 * n]) : 0, 1e-15);
        assert_below(x[1] == 1 ? vec3_length(&displacement[3 * n]) : 0, 1e-15);
        slide = worse(slide, x[0] == 0 && x[1] > 0 ? fabs(displacement[3 * n + 1]) : 0);
    }
    assert_true(slide > 1e-4);
}

static void the_deformation_is_transposed_and_keeps_its_boundaries(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++) {
        int dim = shapes[shape].dim;
        check_deformation(box_mesh(pool, shape, shape, 2, 2, 0),
                          on_all_sides(pool, dim, "type = dirichlet"));
        check_deformation(
            box_mesh(pool, shape, shape, 2, 5 - dim, 0.03),
            pool_format(
                pool,
                "[boundary x0]\ntype = periodic\npartner = x1\n[boundary y0]\ntype = dirichlet\n"
                "[boundary y1]\ntype = symmetry\n%s",
                dim == 3 ? "[boundary z0]\ntype = periodic\npartner = z1\n" : ""));
    }
}

/* Checks the reverse mode against central differences, and returns the deformed mesh. The shape
 * is far from the baseline, so that the curvature of the passage coordinates matters. */
static const Mesh *check_curved_deformation(Pool *pool, const Case *setup)
{
    const Mesh *mesh = setup->baseline, *deformed = NULL;
    size_t count = (size_t)setup->variable_count, size = 3 * (size_t)mesh->node_count;
    double *values = random_vector(pool, count, 0.03), *change = random_vector(pool, count, 1);
    double *gradient = NEW(pool, double, count), *perturbed = NEW(pool, double, count);
    double *derivative = NEW(pool, double, size);
    double step = 1e-6;
    double(*loads)[3] = random_nodes(pool, mesh);
    double(*reactions)[3] = pool_copy(pool, loads, size, sizeof(double));
    Elasticity *elasticity = NULL;
    assert_ok(shaping_elasticity(pool, setup, &elasticity, &test_error));
    for (int sign = -1; sign <= 1; sign += 2) {
        vector_combine(count, values, sign * step, change, perturbed);
        assert_ok(shaping_mesh(pool, setup, elasticity, perturbed, &deformed, &test_error));
        vector_combine(size, derivative, sign / (2 * step), (double *)deformed->nodes, derivative);
    }
    assert_ok(shaping_mesh(pool, setup, elasticity, values, &deformed, &test_error));
    assert_ok(elasticity_reactions(elasticity, deformed, reactions, &test_error));
    shaping_reverse(setup, elasticity, deformed, reactions, gradient);
    assert_below(
        fabs(vector_dot(size, (double *)loads, derivative) - vector_dot(count, gradient, change)),
        1e-7);
    return deformed;
}

static const Case *designed_passage(Pool *pool, const Mesh *mesh, const char *sections)
{
    return problem_of(pool, mesh,
                      pool_format(pool,
                                  "[flow]\nequations = euler\nmach = 0.3\n[space]\norder = 1\n"
                                  "[boundary x0]\ntype = farfield\n%s",
                                  sections))
        ->space->setup;
}

static void rotationally_periodic_sides_stay_periodic(void **unused)
{
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++) {
        SCRATCH_POOL(pool);
        int dim = shapes[shape].dim, own[MAX_FACE_NODES], images[MAX_FACE_NODES];
        const Mesh *mesh = passage_mesh(pool, shape, 2, &passage_axes[dim]);
        const Case *setup = designed_passage(
            pool, mesh,
            dim == 2 ? "[boundary x1]\ntype = slip\n[boundary y0]\ntype = periodic\npartner = y1\n"
                       "[design a]\ntype = ffd\nboundary = x1\ncount = 1, 3\nmove = x, y\n"
                     : "[boundary x1]\ntype = farfield\n[boundary y0]\ntype = slip\n[boundary y1]\n"
                       "type = slip\n[boundary z0]\ntype = periodic\npartner = z1\n[design a]\n"
                       "type = ffd\nboundary = y0\ncount = 3, 3, 1\nmove = span, theta\n");
        const Mesh *deformed = check_curved_deformation(pool, setup);
        double moved = 0, expected[3];
        for (const FacePair *pair = setup->pairs; pair < setup->pairs + setup->pair_count; pair++)
            for (int k = periodic_pair_nodes(mesh, *pair, own, images); k--;) {
                transform_point(pair->transform, deformed->nodes[own[k]], expected);
                assert_below(vec3_distance(expected, deformed->nodes[images[k]]), 1e-12);
                moved = worse(moved, vec3_distance(mesh->nodes[own[k]], deformed->nodes[own[k]]));
            }
        assert_true(moved > 1e-3);
    }
}

/* How far a point lies from the nearer of the two walls, along the radius. */
static double off_the_walls(const double x[3])
{
    double axial = vec3_dot(x, passage_axes[3].direction),
           radius = periodicity_radius(&passage_axes[3], x);
    return fmin(fabs(radius - passage_radius(axial, 0)), fabs(radius - passage_radius(axial, 1)));
}

/* The side z0 is the blade. The end walls are parabolas, which Akima's spline reproduces
 * exactly. */
static void a_blade_slides_on_curved_end_walls(void **unused)
{
    for (Shape shape = SHAPE_TETRAHEDRON; shape <= SHAPE_HEXAHEDRON; shape++) {
        SCRATCH_POOL(pool);
        const Mesh *mesh = passage_mesh(pool, shape, 3, &passage_axes[3]);
        const Mesh *deformed = check_curved_deformation(
            pool,
            designed_passage(pool, mesh,
                             "[zone 1]\naxis = 0.8, 0.36, 0.48\ncenter = 0, 0.4, -0.3\n"
                             "[boundary x1]\ntype = farfield\n[boundary y0]\ntype = slip\n"
                             "[boundary y1]\ntype = slip\n[boundary z1]\ntype = slip\n"
                             "[boundary z0]\ntype = slip\n[design a]\ntype = ffd\nboundary = z0\n"
                             "count = 5, 1, 2\nbox = 0.05, 0.95, 0, 1\n"
                             "move = meridional, theta, span\n"));
        double moved = 0;
        for (int n = 0; n < mesh->node_count; n++)
            if (off_the_walls(mesh->nodes[n]) < 1e-12) {
                assert_below(off_the_walls(deformed->nodes[n]), 1e-12);
                moved = worse(moved, fabs(vec3_dot(deformed->nodes[n], passage_axes[3].direction) -
                                          vec3_dot(mesh->nodes[n], passage_axes[3].direction)));
            }
        assert_true(moved > 1e-3);
    }
}

/* Between sliding sides, a floor that rises compresses the mesh uniformly. */
static void elasticity_passes_the_patch_test(void **unused)
{
    SCRATCH_POOL(pool);
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++) {
        const Mesh *mesh = box_mesh(pool, shape, shape, 2, 2, 0);
        const Mesh *deformed =
            problem_of(
                pool, mesh,
                pool_format(pool,
                            "[flow]\nequations = convection-diffusion\ndiffusivity = 1\n%s"
                            "[design box]\ntype = ffd\nboundary = y0\ncount = 2\nvalues = 0.2\n",
                            on_all_sides(pool, mesh->dim, "type = dirichlet")))
                ->space->setup->mesh;
        for (int n = 0; n < mesh->node_count; n++) {
            const double *x = mesh->nodes[n];
            assert_below(
                vec3_distance(deformed->nodes[n], (double[]){x[0], 0.2 + 0.8 * x[1], x[2]}), 1e-13);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_deformation_is_transposed_and_keeps_its_boundaries),
        cmocka_unit_test(rotationally_periodic_sides_stay_periodic),
        cmocka_unit_test(a_blade_slides_on_curved_end_walls),
        cmocka_unit_test(elasticity_passes_the_patch_test),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
