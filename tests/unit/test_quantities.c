/* Averages and losses of prescribed states, against closed forms. */
#include "support.h"

#include "output/quantity.h"

typedef struct {
    Pool *pool;
    const Problem *problem;
    const double *state;
} Sample;

/* A prescribed state on a box whose sides are all far fields. */
static Sample sample_of(Pool *pool, Shape shape, double bend, const char *sections)
{
    const Problem *problem =
        problem_of(pool, box_mesh(pool, shape, shape, 2, 2, bend),
                   pool_format(pool, "[space]\norder = 1\n%s\n%s", sections,
                               on_all_sides(pool, shapes[shape].dim, "type = farfield")));
    return (Sample){pool, problem, initial_state(pool, problem)};
}

static double value(Sample sample, const char *text)
{
    Quantity quantity;
    assert_ok(
        quantity_parse(sample.pool, sample.problem->space->setup, text, &quantity, &test_error));
    return *quantity_values(sample.pool, &quantity, sample.problem, sample.state);
}

#define assert_near(actual, expected) assert_below(fabs((actual) / (expected)-1), 1e-9)

#define IDEAL "[flow]\nequations = euler\n[fluid]\ngas_constant = 1\n"

static double total_pressure(double density, double pressure, double u, double v)
{
    return pressure * pow(1 + 0.2 * (u * u + v * v) * density / (1.4 * pressure), 3.5);
}

/* The boundaries are curved and move across themselves, at normal Mach numbers on both sides of 1.
 */
static void every_average_of_a_uniform_flow_is_its_value(void **unused)
{
    SCRATCH_POOL(pool);
    static const char *const equations[] = {
        "euler", "rans-sa\nviscosity = 1e-3", "rans-sst\nviscosity = 1e-3",
        "euler\n[fluid]\nmodel = peng-robinson\nsubstance = MM",
        "navier-stokes\n[fluid]\nmodel = helmholtz\nsubstance = MM"};
    for (int k = 0; k < 2 * LENGTH(equations); k++) {
        const char *z = k % 2 ? ", 7" : "";
        Sample flow =
            sample_of(pool, k % 2 ? SHAPE_HEXAHEDRON : SHAPE_TRIANGLE, 0.03,
                      pool_format(pool,
                                  "[flow]\nequations = %s\n[initial]\ndensity = 40\ntemperature = "
                                  "520\nvelocity = %d, 30%s\n[zone 1]\nvelocity = 9, -20%s",
                                  equations[k / 2], k < 6 ? 700 : 170, z, z));
        const Physics *physics = flow.problem->space->physics;
        for (const OutputType *field = physics->equations->outputs; field->name; field++) {
            if (field->kind != OUTPUT_FIELD || field->needs_mesh ||
                !output_is_listed(field, physics))
                continue;
            double exact =
                value(flow, pool_format(pool, "%s@0.5,0.5%s", field->name, k % 2 ? ",0.5" : ""));
            static const char *const forms[] = {"area_%s:x1", "mass_%s:y0", "mixed_%s:x0", "%s:y1"};
            for (int f = 0; f < LENGTH(forms); f++)
                assert_below(fabs(value(flow, pool_format(pool, forms[f], field->name)) - exact),
                             1e-9 * (1 + fabs(exact)));
        }
    }
}

static void relative_fields_follow_the_velocity_triangle(void **unused)
{
    SCRATCH_POOL(pool);
    Sample flow = sample_of(
        pool, SHAPE_TRIANGLE, 0,
        IDEAL
        "[initial]\ndensity = 2\npressure = 3\nvelocity = 0.4, 0.3\n[zone 1]\nvelocity = 0, 0.7");
    assert_near(value(flow, "flow_angle:x1"), atan(0.75) * 180 / M_PI);
    assert_near(value(flow, "total_enthalpy:x1"), 3.5 * 1.5 + 0.125);
    assert_near(value(flow, "relative_flow_angle:x1"), -45);
    assert_near(value(flow, "relative_mach:x1"), sqrt(0.32 / (1.4 * 1.5)));
    assert_near(value(flow, "relative_total_temperature:x1"), 1.5 + 0.16 / 3.5);
    assert_near(value(flow, "relative_total_pressure:x1"), total_pressure(2, 3, 0.4, -0.4));
}

/* The halves have densities 1 and 2, pressure 1, and velocities (u, 0.2) and (0.8 u, -0.1). An
 * ideal gas mixes out by a quadratic. */
static void two_streams_mix_out_as_in_closed_form(void **unused)
{
    SCRATCH_POOL(pool);
    static const double speeds[] = {0.5, 3, -0.5, -3};
    for (const double *speed = speeds; speed < speeds + LENGTH(speeds); speed++) {
        double u = *speed, mass = (u + 1.6 * u) / 2, impulse = 1 + (u * u + 1.28 * u * u) / 2,
               v = (0.2 * u - 0.16 * u) / 2 / mass;
        double enthalpy =
            (u * (3.5 + (u * u + 0.04) / 2) + 1.6 * u * (1.75 + (0.64 * u * u + 0.01) / 2)) / 2 /
            mass;
        double b = 3.5 * impulse / mass, root = sqrt(b * b - 12 * (enthalpy - v * v / 2));
        double mixed = (b + copysign(root, u * (fabs(u) - 1))) / 6;
        Sample flow = sample_of(
            pool, SHAPE_QUADRILATERAL, 0,
            pool_format(pool,
                        IDEAL "[initial]\ndensity = y < 0.5 ? 1 : 2\npressure = 1\nvelocity = %g * "
                              "(y < 0.5 ? 1 : 0.8), y < 0.5 ? 0.2 : -0.1",
                        u));
        assert_near(value(flow, "velocity_x:x1"), mixed);
        assert_near(value(flow, "velocity_y:x1"), v);
        assert_near(value(flow, "pressure:x1"), impulse - mass * mixed);
        assert_near(value(flow, "density:x0"), mass / mixed);
        assert_near(value(flow, "area_density:x1"), 1.5);
        assert_near(value(flow, "mass_density:x1"), (1 + 2 * 1.6) / 2.6);
        assert_near(value(flow, "mass_total_enthalpy:x0"), enthalpy);
        double first = atan(0.2 / fabs(u)), second = atan(-0.125 / fabs(u)),
               angle = (first + second) * 90 / M_PI;
        assert_near(value(flow, "area_flow_angle:x1"), u > 0 ? angle : 180 - angle);
    }
}

/* Each half of the box is uniform: density, pressure and velocity. The row moves at 0.3 along y. */
static void check_changes(const double a[4], const double b[4])
{
    SCRATCH_POOL(pool);
    Sample flow = sample_of(
        pool, SHAPE_QUADRILATERAL, 0,
        pool_format(
            pool,
            IDEAL "[initial]\ndensity = x < 0.5 ? %g : %g\npressure = x < 0.5 ? %g : %g\nvelocity "
                  "= x < 0.5 ? %g : %g, x < 0.5 ? %g : %g\n[zone 1]\nvelocity = 0, 0.3",
            a[0], b[0], a[1], b[1], a[2], b[2], a[3], b[3]));
    double p01 = total_pressure(a[0], a[1], a[2], a[3]),
           p02 = total_pressure(b[0], b[1], b[2], b[3]);
    double r01 = total_pressure(a[0], a[1], a[2], a[3] - 0.3),
           r02 = total_pressure(b[0], b[1], b[2], b[3] - 0.3);
    double t01 = a[1] / a[0] * pow(p01 / a[1], 2.0 / 7),
           t02 = b[1] / b[0] * pow(p02 / b[1], 2.0 / 7);
    double entropy = 2.5 * log(b[1] / a[1]) - 3.5 * log(b[0] / a[0]), power = t02 > t01 ? -1 : 1;
    assert_near(value(flow, "loss:x0,x1"), (r01 - r02) / (r02 - b[1]));
    assert_near(value(flow, "compressor_loss:x0,x1"), (r01 - r02) / (r01 - a[1]));
    assert_near(value(flow, "entropy_generation:x0, x1"), entropy);
    assert_near(value(flow, "entropy_coefficient:x0,x1"),
                entropy / (7 * (1 - pow(b[1] / r01, 2.0 / 7))));
    assert_near(value(flow, "pressure_ratio:x0,x1"), p02 / p01);
    assert_near(value(flow, "static_pressure_ratio:x1,x0"), a[1] / b[1]);
    assert_near(value(flow, "total_to_total_efficiency:x0,x1"),
                pow((t02 / t01 - 1) / (pow(p02 / p01, 2.0 / 7) - 1), power));
    assert_near(value(flow, "total_to_static_efficiency:x0,x1"),
                pow((t02 / t01 - 1) / (pow(b[1] / p01, 2.0 / 7) - 1), power));
}

static void a_turbine_and_a_compressor_have_their_textbook_figures(void **unused)
{
    check_changes((double[]){1, 1, 0.3, 0.5}, (double[]){0.84, 0.8, 0.36, -0.1});
    check_changes((double[]){1, 1, 0.5, -0.3}, (double[]){1.15, 1.24, 0.43, 0.2});
}

static void a_scalar_is_averaged_by_area(void **unused)
{
    SCRATCH_POOL(pool);
    const Problem *problem = problem_of(
        pool, box_mesh(pool, SHAPE_TRIANGLE, SHAPE_TRIANGLE, 2, 1, 0),
        pool_format(
            pool,
            "[flow]\nequations = convection-diffusion\ndiffusivity = 1\n[initial]\nu = x + y*y\n%s",
            on_all_sides(pool, 2, "type = dirichlet")));
    assert_near(value((Sample){pool, problem, initial_state(pool, problem)}, "u:x1"), 4.0 / 3);
    assert_int_equal(
        quantity_parse(pool, problem->space->setup, "mass_u:x1", &(Quantity){0}, &test_error),
        STATUS_FAILED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_average_of_a_uniform_flow_is_its_value),
        cmocka_unit_test(relative_fields_follow_the_velocity_triangle),
        cmocka_unit_test(two_streams_mix_out_as_in_closed_form),
        cmocka_unit_test(a_turbine_and_a_compressor_have_their_textbook_figures),
        cmocka_unit_test(a_scalar_is_averaged_by_area),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
