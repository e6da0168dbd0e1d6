/* Equations of state against identities, textbook formulas and published values. */
#include "support.h"

#include "thermo/flash.h"

static Substance *opened(Pool *pool, Law law, const char *name)
{
    Substance *substance = NULL;
    assert_ok(substance_open(pool, law, name, "", &substance, &test_error));
    return substance;
}

static SubstanceState state_of(const Substance *substance, PropertyPair pair, double first,
                               double second)
{
    SubstanceState fluid_state;
    assert_true(substance_find(substance, pair, first, second, &fluid_state));
    return fluid_state;
}

static Taylor alpha_at(const EquationOfState *equation, double x, double y)
{
    return taylor_add(equation_ideal(equation, exp(y)), 1,
                      equation_residual(equation, exp(x), exp(y)));
}

static void each_kind_of_term_has_exact_derivatives(void **unused)
{
    static const Term terms[] = {
        {TERM_POWER, {0.7, -1.5}},
        {TERM_LOGARITHM, {0.7, 1}},
        {TERM_EINSTEIN, {2, 1.5, 0.6, 1}},
        {TERM_EXPONENTIAL, {0.3, 2, 1.7, 1.1, 2.5, 0.4, 3}},
        {TERM_GAUSSIAN, {0.3, 2, 1.7, 1.2, 0.8, 2, 1.3}},
        {TERM_GAO, {0.3, 1, 4.3, -2.8, 0.45, 0.37, 1.1, 1.2}},
        {TERM_NONANALYTIC, {-0.6, 3.5, 0.875, 0.3, 0.7, 0.3, 10, 275}},
        {TERM_ASSOCIATING, {0.97, 2, 5.4, 0.2, 0.0015}},
        {TERM_CUBIC, {0.25, 2, -0.7, 0.1, -0.3, 0.2}},
    };
    assert_int_equal(LENGTH(terms), TERM_KINDS);
    for (int k = 0; k < 2 * TERM_KINDS; k++) {
        EquationOfState equation = {.reducing_temperature = 1,
                                    .reducing_density = 1,
                                    .term_count = 1,
                                    .terms = &terms[k / 2]};
        double x = k % 2 ? 0.2 : -0.3, y = 0.06, h = 1e-6;
        Taylor at = alpha_at(&equation, x, y);
        Taylor by_x = taylor_add(alpha_at(&equation, x + h, y), -1, alpha_at(&equation, x - h, y)),
               by_y = taylor_add(alpha_at(&equation, x, y + h), -1, alpha_at(&equation, x, y - h));
        for (int i = 0; i < TAYLOR_DEGREE; i++)
            for (int j = 0; i + j < TAYLOR_DEGREE; j++) {
                assert_below(fabs(by_x.c[i][j] / (2 * h) - (i + 1) * at.c[i + 1][j]),
                             1e-7 * (1 + fabs(at.c[i + 1][j])));
                assert_below(fabs(by_y.c[i][j] / (2 * h) - (j + 1) * at.c[i][j + 1]),
                             1e-7 * (1 + fabs(at.c[i][j + 1])));
            }
    }
}

/* Saturation from the extended-precision check points that CoolProp gives with each equation: T, p
 * and the two molar densities. */
static void built_in_fluids_meet_their_check_points(void **unused)
{
    static const struct {
        const char *name;
        double values[4];
    } points[] = {
        {"MM", {466.6957055986869, 822198.5360476142, 3304.343467058859, 296.3191036662596}},
        {"MDM", {508.7543056193815, 587227.4384806793, 2316.374964170817, 189.99103414230157}},
        {"R1234yf", {330.98903933155776, 1563399.4328671035, 8346.290599967882, 822.5728260645387}},
        {"CO2", {273.7114021439785, 3537217.1921485947, 20996.453292535756, 2258.734692959086}},
        {"Water", {453.2074139448726, 1004135.4278476317, 49232.551571488184, 286.72007568104283}},
        {"Nitrogen", {88.44577751867308, 314783.147077735, 26879.459745379445, 473.3323762579959}},
        {"Propane", {259.63807691542763, 306883.2361934787, 12388.980239951517, 154.73570223366}},
        {"R134a", {261.45365494384043, 187515.12228242107, 13059.504879947277, 92.28481473186737}}};
    SCRATCH_POOL(pool);
    for (int k = 0; k < LENGTH(points); k++) {
        const Substance *substance = opened(pool, LAW_HELMHOLTZ, points[k].name);
        const double *values = points[k].values;
        DomePoint found[MAX_CROSSINGS];
        assert_int_equal(dome_cross(&substance->dome, DOME_TEMPERATURE, values[0], found), 2);
        for (int side = 0; side < 2; side++) {
            assert_below(fabs(found[side].at[DOME_LOG_PRESSURE] - log(values[1])), 1e-10);
            assert_below(fabs(found[side].at[DOME_LOG_DENSITY] -
                              log(values[3 - side] * substance->equation.molar_mass)),
                         1e-10);
        }
    }
}

static void check_pairs(const Substance *substance, double density, double temperature)
{
    Properties s = state_of(substance, PAIR_DENSITY_TEMPERATURE, density, temperature).properties;
    double p = s.pressure.value;
    const double given[PAIR_COUNT][2] = {
        {density, s.energy}, {density, p},   {density, temperature},
        {p, temperature},    {p, s.entropy}, {s.energy + p / density, s.entropy}};
    for (PropertyPair pair = 0; pair < PAIR_COUNT; pair++) {
        Properties found = state_of(substance, pair, given[pair][0], given[pair][1]).properties;
        assert_below(fabs(found.density / density - 1) +
                         fabs(found.temperature.value / temperature - 1),
                     1e-8);
    }
}

/* Half of the states lie within 1% of the critical temperature, some a millikelvin from the dome.
 */
static void every_pair_finds_its_state_and_none_in_the_dome(void **unused)
{
    static const char *const names[] = {
        "MM", "MDM", "R1234yf", "CO2", "CO2", "MDM:0.85,MM:0.15", "CO2:1/2,R1234yf:1/2"};
    SCRATCH_POOL(pool);
    for (int n = 0; n < LENGTH(names); n++) {
        const Substance *substance =
            opened(pool, n < 4 ? LAW_HELMHOLTZ : LAW_PENG_ROBINSON, names[n]);
        const Dome *dome = &substance->dome;
        for (int k = 0; k < 300; k++) {
            double x = dome_interpolate(dome, 0).at[DOME_LOG_DENSITY] +
                       (k % 2 ? 0.2 * random_number() : 3 * random_number() - 2.1);
            double floor = dome_min_temperature(dome, x);
            check_pairs(substance, exp(x),
                        floor * (1 + pow(10, k % 2 ? 1.7 * random_number() - 3.7
                                                   : 2 * random_number() - 3)));
            ThermalState state;
            assert_int_not_equal(flash(&substance->equation, dome, PAIR_DENSITY_TEMPERATURE, exp(x),
                                       floor * (1 - 1e-6), &state),
                                 FLASH_FOUND);
        }
        DomePoint ends[MAX_CROSSINGS];
        dome_cross(dome, DOME_LOG_PRESSURE, dome->nodes[dome->top].at[DOME_LOG_PRESSURE] - 0.5,
                   ends);
        ThermalState state;
        assert_int_equal(flash(&substance->equation, dome, PAIR_PRESSURE_ENTROPY,
                               exp(ends[0].at[DOME_LOG_PRESSURE]),
                               0.99 * ends[0].at[DOME_ENTROPY] + 0.01 * ends[1].at[DOME_ENTROPY],
                               &state),
                         FLASH_TWO_PHASES);
    }
}

/* The Peng-Robinson pressure, with the constants as its authors rounded them. */
static double textbook_pressure(const EquationOfState *equation, const double interactions[],
                                double density, double temperature)
{
    double r = MOLAR_GAS_CONSTANT, v = equation->molar_mass / density, roots[MAX_SPECIES], a = 0,
           b = 0;
    int count = equation->species_count;
    for (int i = 0; i < count; i++) {
        const Species *s = &equation->species[i];
        double kappa = 0.37464 + 1.54226 * s->acentric - 0.26992 * s->acentric * s->acentric,
               tc = s->critical_temperature;
        roots[i] = s->fraction * sqrt(0.45724 / s->critical_pressure) * r * tc *
                   (1 + kappa * (1 - sqrt(temperature / tc)));
        b += s->fraction * 0.07780 * r * tc / s->critical_pressure;
    }
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++)
            a += (1 - interactions[i * count + j]) * roots[i] * roots[j];
    return r * temperature / (v - b) - a / (v * v + 2 * b * v - b * b);
}

static void peng_robinson_is_the_textbooks(void **unused)
{
    SCRATCH_POOL(pool);
    const Substance *mixture = opened(pool, LAW_PENG_ROBINSON, "MDM:85, MM:15"),
                    *pure = opened(pool, LAW_PENG_ROBINSON, "MM");
    double pressure =
        state_of(mixture, PAIR_DENSITY_TEMPERATURE, 110, 590).properties.pressure.value;
    assert_below(
        fabs(pressure / textbook_pressure(&mixture->equation, (double[4]){0}, 110, 590) - 1), 1e-4);
    DomePoint top = pure->dome.nodes[pure->dome.top];
    assert_below(fabs(top.at[DOME_TEMPERATURE] / pure->equation.species->critical_temperature - 1),
                 1e-9);
    assert_below(fabs(top.at[DOME_LOG_PRESSURE] - log(pure->equation.species->critical_pressure)),
                 1e-8);

    /* A dilute mixture is its ideal gases, each at its partial density. */
    double energy = 0, entropy = 0, moles = 1e-6;
    for (int i = 0; i < 2; i++) {
        const Species *s = &mixture->equation.species[i];
        double density = moles * s->fraction * s->molar_mass;
        Properties gas = state_of(opened(pool, LAW_HELMHOLTZ, i ? "MM" : "MDM"),
                                  PAIR_DENSITY_TEMPERATURE, density, 500)
                             .properties;
        energy += density * gas.energy;
        entropy += density * gas.entropy;
    }
    Properties all =
        state_of(mixture, PAIR_DENSITY_TEMPERATURE, moles * mixture->equation.molar_mass, 500)
            .properties;
    assert_below(fabs(all.density * all.energy / energy - 1) +
                     fabs(all.density * all.entropy / entropy - 1),
                 1e-6);
}

/* Like molecules at a low pressure form a nearly ideal solution. */
static void a_mixture_condenses_by_raoults_law(void **unused)
{
    SCRATCH_POOL(pool);
    DomePoint found[MAX_CROSSINGS];
    double pressures[2];
    for (int i = 0; i < 2; i++) {
        dome_cross(&opened(pool, LAW_PENG_ROBINSON, i ? "MM" : "MDM")->dome, DOME_TEMPERATURE, 330,
                   found);
        pressures[i] = exp(found[0].at[DOME_LOG_PRESSURE]);
    }
    assert_int_equal(dome_cross(&opened(pool, LAW_PENG_ROBINSON, "MDM:0.85,MM:0.15")->dome,
                                DOME_TEMPERATURE, 330, found),
                     2);
    assert_below(
        fabs(found[0].at[DOME_LOG_PRESSURE] + log(0.85 / pressures[0] + 0.15 / pressures[1])),
        0.01);
    assert_below(
        fabs(found[1].at[DOME_LOG_PRESSURE] - log(0.85 * pressures[0] + 0.15 * pressures[1])),
        0.03);
}

/* The chemical potentials, which decide the dome, must be the derivatives of the same Helmholtz
 * energy that gives the pressure. */
static void interaction_parameters_enter_the_pressure_and_the_potentials_alike(void **unused)
{
    SCRATCH_POOL(pool);
    const Substance *mixture =
        opened(pool, LAW_PENG_ROBINSON, "CO2:0.6, Propane:0.3, k12 = 0.13, R134a:0.1, k32=-0.05");
    const EquationOfState *equation = &mixture->equation;
    assert_string_equal(equation->name, "CO2:0.6,Propane:0.3,R134a:0.1,k12=0.13,k23=-0.05");
    const double k[] = {0, 0.13, 0, 0.13, 0, -0.05, 0, -0.05, 0}, density = 300, t = 370;
    double pressure =
        state_of(mixture, PAIR_DENSITY_TEMPERATURE, density, t).properties.pressure.value;
    assert_below(fabs(pressure / textbook_pressure(equation, k, density, t) - 1), 1e-4);

    double moles = density / equation->molar_mass, potentials[3], h = 1e-5;
    double z = cubic_potentials(equation, (double[]){0.6, 0.3, 0.1}, moles, t, potentials);
    assert_below(fabs(z * moles * MOLAR_GAS_CONSTANT * t / pressure - 1), 1e-12);
    for (int i = 0; i < 3; i++) {
        double derivative = 0;
        for (int side = -1; side <= 1; side += 2) { /* more and less of one species */
            Species species[3];
            double total = 1 + side * h;
            for (int j = 0; j < 3; j++) {
                species[j] = equation->species[j];
                species[j].fraction = (species[j].fraction + (i == j) * side * h) / total;
            }
            EquationOfState other = cubic_equation(pool, 3, species, built_in_equations, k);
            derivative += side * total / (2 * h) *
                          equation_residual(&other, total * moles * other.molar_mass, t).c[0][0];
        }
        assert_below(fabs(derivative - potentials[i]), 1e-8);
    }
}

static void chungs_estimate_has_its_published_values(void **unused)
{
    SCRATCH_POOL(pool);
    /* Poling et al.'s example, propylene at 473 K and 172.1 cm3/mol: 0.0616 W/(m K). */
    Species propylene = {1, 0.042081, 364.9, 4.6e6, .acentric = 0.142};
    Substance *gas = NULL;
    assert_ok(substance_from_constants(pool, propylene, (82.67 + MOLAR_GAS_CONSTANT) / 0.042081,
                                       &gas, &test_error));
    gas->critical_constants.critical_density = 0.042081 / 184.6e-6;
    SubstanceState fluid_state = state_of(gas, PAIR_DENSITY_TEMPERATURE, 0.042081 / 172.1e-6, 473);
    assert_below(fabs(substance_transport(gas, &fluid_state).conductivity.value / 0.0616 - 1),
                 0.01);

    /* CO2 at 300 K and 1 bar has 15.0 micropascal seconds. */
    Substance *co2 = opened(pool, LAW_HELMHOLTZ, "CO2");
    co2->equation.transport = NULL;
    fluid_state = state_of(co2, PAIR_PRESSURE_TEMPERATURE, 1e5, 300);
    assert_below(fabs(substance_transport(co2, &fluid_state).viscosity.value / 15.0e-6 - 1), 0.03);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_term_has_exact_derivatives),
        cmocka_unit_test(built_in_fluids_meet_their_check_points),
        cmocka_unit_test(every_pair_finds_its_state_and_none_in_the_dome),
        cmocka_unit_test(peng_robinson_is_the_textbooks),
        cmocka_unit_test(a_mixture_condenses_by_raoults_law),
        cmocka_unit_test(interaction_parameters_enter_the_pressure_and_the_potentials_alike),
        cmocka_unit_test(chungs_estimate_has_its_published_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
