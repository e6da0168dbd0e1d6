/* Look-up tables against their equations of state, at points that lutgen has not seen. */
#include "support.h"

#include "../../tools/lutgen/build.h"
#include "../../tools/lutgen/properties.h"

static Substance *tabulate(Pool *pool, const char *name, Lookup goal)
{
    Substance *exact = NULL, *substance = NULL;
    Lookup *table = NULL;
    assert_ok(substance_open(pool, LAW_HELMHOLTZ, name, "", &exact, &test_error));
    assert_ok(
        build_table(pool, (TableSpec){.substance = exact, .requested = goal}, &table, &test_error));
    assert_ok(substance_new(pool, &exact->equation, table, &substance, &test_error));
    return substance;
}

static double between(double low, double high)
{
    return low + (high - low) * fmax(0, fmin(1, 0.5 + 0.55 * random_number())); /* the ends too */
}

static void check_state(const Substance *substance, const Properties *exact)
{
    double tolerance = substance->table->tolerance, r = substance->equation.gas_constant;
    double wanted[PROPERTY_COUNT], found[PROPERTY_COUNT], scales[PROPERTY_COUNT];
    Substance untabulated = substance_without_table(substance);
    SubstanceState fluid_state = {*exact, .triangle = -1};
    properties_list(exact, substance_transport(&untabulated, &fluid_state), r, wanted);
    properties_scales(wanted, r, scales);
    assert_true(substance_find(substance, PAIR_DENSITY_ENERGY, exact->density, exact->energy,
                               &fluid_state));
    properties_list(&fluid_state.properties, substance_transport(substance, &fluid_state), r,
                    found);
    for (Property k = 0; k < PROPERTY_COUNT; k++)
        assert_below(fabs(found[k] - wanted[k]) / scales[k], 1.2 * tolerance);

    static const Property pairs[PAIR_COUNT][2] = {
        {PROPERTY_RHO, PROPERTY_E}, {PROPERTY_RHO, PROPERTY_P}, {PROPERTY_RHO, PROPERTY_T},
        {PROPERTY_P, PROPERTY_T},   {PROPERTY_P, PROPERTY_S},   {PROPERTY_H, PROPERTY_S}};
    for (PropertyPair pair = 1; pair < PAIR_COUNT; pair++) {
        assert_true(substance_find(substance, pair, wanted[pairs[pair][0]], wanted[pairs[pair][1]],
                                   &fluid_state));
        assert_below(fabs(fluid_state.properties.density / exact->density - 1),
                     12 * tolerance * wanted[PROPERTY_CP] / wanted[PROPERTY_CV]);
        assert_below(fabs(fluid_state.properties.temperature.value / wanted[PROPERTY_T] - 1),
                     3 * tolerance);
    }
}

/* States are drawn from beyond the ranges too, and from 0.1 K on either side of the dome's edge. */
static void check_table(const Substance *substance)
{
    Range t = substance->table->temperature, d = substance->table->density;
    Substance untabulated = substance_without_table(substance);
    double slack = 3 * substance->table->tolerance;
    int inside = 0;
    for (int k = 0; k < 3000; k++) {
        double x = between(log(d.low), log(d.high));
        double temperature = between(t.low, t.high);
        if (k % 4 == 1)
            temperature = dome_min_temperature(&untabulated.dome, x) + 0.1;
        else if (k % 4 == 2)
            temperature *= 1 + 0.2 * random_number();
        else if (k % 4 == 3)
            x += 0.3 * random_number();
        SubstanceState exact, fluid_state;
        bool exists =
            substance_find(&untabulated, PAIR_DENSITY_TEMPERATURE, exp(x), temperature, &exact);
        double excess = fmax(fmax(log(d.low) - x, x - log(d.high)),
                             fmax(1 - temperature / t.low, temperature / t.high - 1));
        if (exists && excess <= 0) {
            check_state(substance, &exact.properties);
            inside++;
        } else if (!exists || excess > slack) {
            ThermalState formula = equation_evaluate(&untabulated.equation, exp(x), temperature);
            assert_false(substance_find(substance, PAIR_DENSITY_TEMPERATURE, exp(x), temperature,
                                        &fluid_state));
            assert_false(exists && substance_find(substance, PAIR_DENSITY_ENERGY, exp(x),
                                                  formula.energy.value, &fluid_state));
        }
        ThermalState below =
            equation_evaluate(&untabulated.equation, exp(x),
                              dome_min_temperature(&untabulated.dome, x) * (1 - slack) - 0.1);
        assert_false(substance_find(
            substance, PAIR_DENSITY_ENERGY, exp(x),
            fmin(below.energy.value, equation_evaluate(&untabulated.equation, exp(x),
                                                       dome_min_temperature(&untabulated.dome, x))
                                             .energy.value -
                                         1000),
            &fluid_state));
    }
    assert_below(500, inside);
}

static void tables_meet_their_tolerance_by_every_pair_and_refuse_the_rest(void **unused)
{
    SCRATCH_POOL(pool);
    check_table(tabulate(
        pool, "MM", (Lookup){.temperature = {400, 600}, .density = {0.5, 650}, .tolerance = 1e-6}));
    check_table(
        tabulate(pool, "R1234yf",
                 (Lookup){.temperature = {280, 350}, .density = {5, 1200}, .tolerance = 1e-5}));
    check_table(
        tabulate(pool, "CO2", /* where the critical enhancement sets in */
                 (Lookup){.temperature = {420, 490}, .density = {100, 300}, .tolerance = 1e-5}));
    check_table(tabulate(pool, "MDM",
                         (Lookup){.interpolation = INTERPOLATION_LINEAR,
                                  .temperature = {520, 570},
                                  .density = {20, 150},
                                  .tolerance = 1e-3}));
}

static void the_equation_answers_at_the_singular_point_of_co2(void **unused)
{
    SCRATCH_POOL(pool);
    const Substance *co2 = tabulate(
        pool, "CO2", (Lookup){.temperature = {300, 350}, .density = {150, 600}, .tolerance = 1e-3});
    SubstanceState fluid_state;
    assert_true(substance_find(co2, PAIR_DENSITY_TEMPERATURE, 467.6, 304.13, &fluid_state));
    assert_int_equal(fluid_state.triangle, -1);
    check_table(co2);
}

/* The tolerance is loose, so that a jump would be large. */
static void the_smooth_table_has_no_jumps_and_is_consistent(void **unused)
{
    SCRATCH_POOL(pool);
    const Substance *substance = tabulate(
        pool, "MM", (Lookup){.temperature = {440, 600}, .density = {5, 500}, .tolerance = 0.05});
    const Lookup *table = substance->table;
    int edges = 0;
    for (int t = 0; t < table->triangle_count; t++) {
        double point[2], beyond[2];
        triangle_point(table, t, 0.3, 0.7, point);
        triangle_point(table, t, 0.3, 0.7001, beyond);
        int other = lookup_locate(table, beyond[0], beyond[1]);
        if (other < 0 || other == t)
            continue;
        edges++;
        Properties sides[2] = {{exp(point[0]), .energy = point[1]},
                               {exp(point[0]), .energy = point[1]}};
        double values[2][PROPERTY_COUNT];
        for (int k = 0; k < 2; k++) {
            lookup_evaluate(table, k ? other : t, point[0], &sides[k]);
            properties_list(&sides[k], lookup_transport(table, k ? other : t, point[0], &sides[k]),
                            1, values[k]);
        }
        for (Property k = 0; k < PROPERTY_COUNT; k++)
            assert_below(fabs(values[0][k] / values[1][k] - 1), 1e-9);
        const Expansion *p = &sides[0].pressure, *temperature = &sides[0].temperature;
        double maxwell = (temperature->value * p->y - p->value * temperature->y) / sides[0].density;
        assert_below(fabs(temperature->x / maxwell - 1), 1e-12);
    }
    assert_below(10, edges);
    test_substance = substance;
    check_jacobians_of_fluid("model = table\ntable = in memory");
    test_substance = NULL;
}

static void the_map_finds_the_triangle_of_every_point(void **unused)
{
    SCRATCH_POOL(pool);
    const Lookup *table = tabulate(pool, "MM",
                                   (Lookup){.interpolation = INTERPOLATION_LINEAR,
                                            .temperature = {450, 510},
                                            .density = {5, 600},
                                            .tolerance = 1e-2})
                              ->table;
    assert_below(500, table->triangle_count);
    for (int k = 0; k < 5 * table->triangle_count; k++) {
        double a = 1e-6 + fabs(random_number()) / 2.1;
        double b = k % 2 ? 1e-6 : 1e-6 + fabs(random_number()) / 2.1;
        double point[2];
        triangle_point(table, k / 5, a, b, point);
        assert_int_equal(
            trapezoidal_map_find(&table->maps[PAIR_DENSITY_ENERGY], point[0], point[1]), k / 5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_meet_their_tolerance_by_every_pair_and_refuse_the_rest),
        cmocka_unit_test(the_equation_answers_at_the_singular_point_of_co2),
        cmocka_unit_test(the_smooth_table_has_no_jumps_and_is_consistent),
        cmocka_unit_test(the_map_finds_the_triangle_of_every_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
