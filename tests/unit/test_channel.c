/* Hub, shroud and span, which designs and pictures must agree on. */
#include "support.h"

#include "model/channel.h"
#include "model/shaping.h"

/* From the fractions of the way along a duct and across it, to the axial coordinate and the radius.
 */
typedef void Duct(double along, double across, double meridional[2]);

static void flared(double along, double across, double meridional[2])
{
    meridional[AXIAL] = along;
    meridional[RADIAL] = 1 + across * (1 + 0.8 * along);
}

static void discs(double along, double across, double meridional[2])
{
    meridional[AXIAL] = across / 2;
    meridional[RADIAL] = 1 + along;
}

/* The wall that is nearer to the axis has the greater axial coordinate. */
static void steep_cones(double along, double across, double meridional[2])
{
    meridional[AXIAL] = 0.3 * along - across / 2;
    meridional[RADIAL] = 1 + along + 0.15 * across;
}

/* The unit box goes round x, with y across the duct. Its sides wind by `twist` on their way along.
 */
static void check_spans(Duct *duct, double twist, const char *axis)
{
    SCRATCH_POOL(pool);
    Mesh *mesh = box_mesh(pool, SHAPE_HEXAHEDRON, SHAPE_HEXAHEDRON, 3, 2, 0);
    double *spans = NEW(pool, double, mesh->node_count), meridional[3], at[3];
    double sense = duct == discs ? -1 : 1; /* keeps the elements the right way out */
    for (int n = 0; n < mesh->node_count; n++) {
        double *x = mesh->nodes[n], angle = sense * 0.3 * x[2] + twist * x[0];
        duct(x[0], spans[n] = x[1], meridional);
        x[0] = meridional[AXIAL];
        x[1] = meridional[RADIAL] * cos(angle);
        x[2] = meridional[RADIAL] * sin(angle);
    }
    const char *text = pool_format(
        pool,
        "[flow]\nequations = euler\nmach = 0.3\n[space]\norder = 1\n[zone 1]\naxis = %s\n"
        "[boundary x0]\ntype = farfield\n[boundary x1]\ntype = farfield\n"
        "[boundary y0]\ntype = slip\n[boundary y1]\ntype = slip\n"
        "[boundary z0]\ntype = periodic\npartner = z1\n",
        axis);
    const Case *setup = problem_of(pool, mesh, text)->space->setup;
    Channel channel = channel_new(pool, setup, setup->mesh);
    PassageCoordinates coordinates =
        shaping_passage_coordinates(pool, setup, setup->boundaries->group);
    assert_ok(channel_check(&channel, &test_error));
    for (int n = 0; n < mesh->node_count; n++) {
        meridian_coordinates(&channel.meridian, mesh->nodes[n], 0, meridional);
        passage_locate(&coordinates, mesh->nodes[n], 0, at);
        assert_below(fabs(channel_span(&channel, 0, meridional) - spans[n]), 1e-12);
        assert_below(fabs(at[PASSAGE_SPAN] - spans[n]), 1e-12);
    }
}

static void the_span_is_even_along_the_radius_under_a_flared_shroud(void **unused)
{
    check_spans(flared, 0, "1, 0, 0");
}

static void the_hub_does_not_depend_on_the_sense_of_the_axis(void **unused)
{
    check_spans(discs, 0, "1, 0, 0");
    check_spans(discs, 0, "-1, 0, 0");
}

static void the_hub_is_the_cone_nearer_to_the_axis(void **unused)
{
    check_spans(steep_cones, 0, "1, 0, 0");
}

static void periodic_sides_of_any_stagger_are_no_end_walls(void **unused)
{
    check_spans(flared, 3, "1, 0, 0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_span_is_even_along_the_radius_under_a_flared_shroud),
        cmocka_unit_test(the_hub_does_not_depend_on_the_sense_of_the_axis),
        cmocka_unit_test(the_hub_is_the_cone_nearer_to_the_axis),
        cmocka_unit_test(periodic_sides_of_any_stagger_are_no_end_walls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
