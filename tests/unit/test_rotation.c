/* Rows round an axis: their periodic sides, wall distances, Jacobians and factors. */
#include "support.h"

#include "base/vec3.h"
#include "mesh/nearest.h"

/* The unit box, wrapped round an axis: x along it, y outwards from radius 1, and z through the
 * angle. In 2D, x goes outwards and y round. */
static Mesh *sector_mesh(Pool *pool, Shape shape, int cells, double bend, PeriodicTransform pitch)
{
    Mesh *mesh = box_mesh(pool, shape, shape, cells, 2, bend);
    double radial[3];
    periodicity_radial(&pitch.periodicity, radial);
    for (int n = 0, dim = mesh->dim; n < mesh->node_count; n++) {
        double *x = mesh->nodes[n], on_meridian[3] = {0};
        vec3_add(on_meridian, 1, pitch.periodicity.center);
        vec3_add(on_meridian, 1 + x[dim - 2], radial);
        vec3_add(on_meridian, dim == 3 ? x[0] : 0, pitch.periodicity.direction);
        transform_point(transform_scaled(pitch, x[dim - 1]), on_meridian, x);
    }
    return mesh;
}

static PeriodicTransform random_pitch(int dim, double angle)
{
    PeriodicTransform pitch = {{true, {0, 0, 1}, {random_number(), random_number()}}, angle};
    for (int d = 0; d < 3 && dim == 3; d++)
        pitch.periodicity.direction[d] = random_number();
    pitch.periodicity = periodicity_oriented(pitch.periodicity);
    return pitch;
}

static const Group *side(const Mesh *mesh, const char *name)
{
    const Group *group;
    assert_ok(mesh_find_boundary(mesh, name, &group, &test_error));
    return group;
}

/* Flat sides have symmetries of their own, and half a ring has two that are translates. */
static void periodic_sides_give_their_axis_and_angle(void **unused)
{
    static const double angles[] = {0.01, 2 * M_PI / 36, 1, 2.5, M_PI, 4};
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++)
        for (int k = 0; k < 2 * LENGTH(angles); k++) {
            SCRATCH_POOL(pool);
            int dim = shapes[shape].dim;
            PeriodicTransform pitch = random_pitch(dim, angles[k / 2]);
            const Mesh *mesh = sector_mesh(pool, shape, 3, k % 2 ? 0.03 : 0, pitch);
            FacePair *pairs;
            assert_ok(periodic_match(pool, mesh, side(mesh, dim == 2 ? "y0" : "z0"),
                                     side(mesh, dim == 2 ? "y1" : "z1"), &pairs, &test_error));
            assert_int_equal(
                periodicity_compare(&pairs->transform.periodicity, &pitch.periodicity, 1), 1);
            assert_below(fabs(pairs->transform.distance - pitch.distance), 1e-10);
        }
}

/* A wall along one periodic side is just as near across the other side. */
static void walls_are_seen_across_rotated_sides(void **unused)
{
    SCRATCH_POOL(pool);
    PeriodicTransform pitch = {{true, .direction = {0, 0, 1}}, 0.5};
    const Mesh *mesh = sector_mesh(pool, SHAPE_QUADRILATERAL, 2, 0, pitch);
    FacePair *pairs;
    assert_ok(periodic_match(pool, mesh, side(mesh, "y0"), side(mesh, "y1"), &pairs, &test_error));
    Walls walls = walls_new(pool, mesh, mesh->nodes, *side(mesh, "y0"), 2, pairs);
    WallPoint contact = walls_find_nearest(&walls, (double[3]){1.5 * cos(0.4), 1.5 * sin(0.4)});
    double distance = 1.5 * sin(0.1);
    assert_below(fabs(contact.closest.distance - distance), 1e-12);
    assert_below(
        vec3_distance(contact.offset, (double[3]){distance * sin(0.5), -distance * cos(0.5)}),
        1e-12);
}

static const char *duct(Pool *pool, const char *equations, const char *outlet)
{
    return pool_format(
        pool,
        "[flow]\nequations = %s\nmach = 0.4\nalpha = 25\nreynolds = 50\nviscosity_ratio = 9\n"
        "[space]\norder = 1\n[time]\nfrequency = 0.7\nharmonics = 1\n[zone 1]\nrpm = 5\n"
        "[boundary x0]\ntype = inlet\nangle = 10*r\n[boundary x1]\ntype = outlet\n%s\n"
        "[boundary y0]\ntype = wall\n[boundary y1]\ntype = wall\nrpm = -2\n"
        "[boundary z0]\ntype = periodic\npartner = z1\nphase_angle = 70\n",
        equations, outlet);
}

static void a_turning_row_has_an_exact_jacobian_and_transpose(void **unused)
{
    static const char *const equations[] = {"navier-stokes", "rans-sa", "rans-sst"};
    for (Shape shape = SHAPE_TETRAHEDRON; shape <= SHAPE_HEXAHEDRON; shape++) {
        SCRATCH_POOL(pool);
        const Mesh *mesh =
            sector_mesh(pool, shape, 1 + (shape == SHAPE_HEXAHEDRON), 0, random_pitch(3, 0.4));
        const char *text =
            duct(pool, equations[shape - SHAPE_TETRAHEDRON], "radial_equilibrium = mean");
        check_jacobian(mesh, text);
        if (shape == SHAPE_TETRAHEDRON)
            check_operators(mesh, text, 1e-10);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(periodic_sides_give_their_axis_and_angle),
        cmocka_unit_test(walls_are_seen_across_rotated_sides),
        cmocka_unit_test(a_turning_row_has_an_exact_jacobian_and_transpose),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
