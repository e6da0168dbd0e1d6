/* Transport correlations against their papers' check values, and their derivatives against finite
 * differences. */
#include "support.h"

#include "thermo/flash.h"
#include "thermo/published.h"
#include "thermo/transport.h"

#include <string.h>

static Substance *opened(Pool *pool, const char *name)
{
    Substance *substance = NULL;
    assert_ok(substance_open(pool, LAW_HELMHOLTZ, name, "", &substance, &test_error));
    return substance;
}

static Properties properties_at(const Substance *substance, double density, double temperature)
{
    ThermalState thermal = equation_evaluate(&substance->equation, density, temperature);
    return thermal_properties(&thermal);
}

static Transport transport_at(const Substance *substance, Properties state)
{
    return transport_evaluate(&substance->equation, &substance->critical_constants, &state);
}

/* In micropascal seconds and mW/(m K); 0 where the paper gives none. */
static void built_in_fluids_have_their_published_values(void **unused)
{
    static const struct {
        const char *name;
        double temperature, density, viscosity, conductivity, tolerance;
    } points[] = {/* IAPWS R12-08 and R15-11 */
                  {"Water", 298.15, 998, 889.7351, 607.712868, 1e-8},
                  {"Water", 298.15, 1200, 1437.649467, 799.038144, 1e-8},
                  {"Water", 873.15, 1e-12, 0, 79.1034659, 1e-8},
                  {"Water", 873.15, 1, 32.619287, 0, 1e-7},
                  {"Water", 1173.15, 400, 64.154608, 0, 1e-7},
                  {"Water", 647.35, 122, 25.520677, 130.922885, 1e-7},
                  {"Water", 647.35, 222, 31.337589, 367.787459, 1e-7},
                  {"Water", 647.35, 322, 42.961579, 1443.75556, 1e-7},
                  {"Water", 647.35, 422, 49.436256, 448.883487, 1e-7},
                  {"Water", 647.35, 750, 0, 600.961346, 1e-7},
                  /* Laesecke and Muzny (2017), and Huber et al. (2016) */
                  {"CO2", 220, 3, 11.104, 0, 1e-4},
                  {"CO2", 225, 1150, 222.18, 0, 1e-4},
                  {"CO2", 300, 1400, 505.94, 0, 1e-4},
                  {"CO2", 700, 100, 33.112, 0, 1e-4},
                  {"CO2", 250, 2, 0, 13.05, 4e-4},
                  {"CO2", 250, 1058, 0, 140, 1e-4},
                  {"CO2", 310, 400, 0, 73.04, 1e-4},
                  /* Lemmon and Jacobsen (2004) */
                  {"Nitrogen", 100, 25 * 28.01348, 79.7418, 103.834, 1e-5},
                  {"Nitrogen", 200, 10 * 28.01348, 21.081, 36.0099, 1e-5},
                  {"Nitrogen", 126.195, 11.18 * 28.01348, 18.2978, 675.8, 1e-4},
                  /* Vogel et al. (1998) */
                  {"Propane", 280, 11.78 * 44.09562, 117.4, 0, 1e-3},
                  /* Huber and Assael (2016) */
                  {"R1234yf", 300, 0.044 * 114.0416, 11.549, 0, 1e-4},
                  {"R1234yf", 300, 10.522 * 114.0416, 217.97, 0, 1e-4}};
    SCRATCH_POOL(pool);
    const Substance *fluid = NULL;
    for (int k = 0; k < LENGTH(points); k++) {
        if (!k || strcmp(points[k].name, points[k - 1].name) != 0)
            fluid = opened(pool, points[k].name);
        Transport found =
            transport_at(fluid, properties_at(fluid, points[k].density, points[k].temperature));
        if (points[k].viscosity > 0)
            assert_below(fabs(1e6 * found.viscosity.value / points[k].viscosity - 1),
                         points[k].tolerance);
        if (points[k].conductivity > 0)
            assert_below(fabs(1e3 * found.conductivity.value / points[k].conductivity - 1),
                         points[k].tolerance);
    }
}

static void check_derivatives(const Substance *fluid, double density, double temperature)
{
    Properties state = properties_at(fluid, density, temperature);
    Transport at = transport_at(fluid, state);
    const double h = 1e-6, steps[] = {h * density, h * temperature / state.temperature.y};
    for (int by_energy = 0; by_energy < 2; by_energy++) {
        Transport sides[2];
        for (int side = 0; side < 2; side++) {
            double step = (2 * side - 1) * steps[by_energy];
            ThermalState moved;
            assert_true(flash_near(&fluid->equation, density + !by_energy * step,
                                   state.energy + by_energy * step, temperature, &moved));
            sides[side] = transport_at(fluid, thermal_properties(&moved));
        }
        for (int k = 0; k < 2; k++) {
            Tangent f = k ? at.conductivity : at.viscosity;
            double rise = k ? sides[1].conductivity.value - sides[0].conductivity.value
                            : sides[1].viscosity.value - sides[0].viscosity.value;
            assert_below(fabs(rise / 2 - (by_energy ? f.e : f.r) * steps[by_energy]) / f.value,
                         1e-5 * h);
        }
    }
}

/* Checks the derivatives in a gas, near the critical point, where the critical enhancement sets in,
 * and in a liquid. */
static void check_fluid(const Substance *fluid)
{
    static const double reduced[][2] = {{1e-3, 0.8}, {0.05, 0.9}, {0.8, 1.02}, {1.2, 1.002},
                                        {0.7, 1.49}, {0.7, 1.52}, {2.4, 0.85}};
    for (int k = 0; k < LENGTH(reduced); k++)
        check_derivatives(fluid, reduced[k][0] * fluid->critical_constants.critical_density,
                          reduced[k][1] * fluid->critical_constants.critical_temperature);
}

static void derivatives_are_exact(void **unused)
{
    SCRATCH_POOL(pool);
    for (const EquationOfState *equation = built_in_equations; equation->name; equation++)
        check_fluid(opened(pool, equation->name));

    /* The formulas of other fluids, each on a similar one's equation. */
    static const char *const pairs[][2] = {
        {"HeavyWater", "Water"}, {"Methanol", "MM"}, {"R23", "CO2"}, {"Methane", "Propane"}};
    for (int k = 0; k < LENGTH(pairs); k++) {
        Substance *fluid = opened(pool, pairs[k][1]);
        fluid->equation.transport = published_correlations(pairs[k][0]);
        check_fluid(fluid);
    }
}

/* A reference fluid corresponds to itself, also when it is twice as hot and as heavy: its viscosity
 * is then the same times 2, and its conductivity the same. */
static void corresponding_states_scale_as_their_units(void **unused)
{
    SCRATCH_POOL(pool);
    const Substance *reference = opened(pool, reference_equation(2)->name);
    Correlations correlations = *reference->equation.transport;
    const Correlation viscosity = {
        CORRELATION_CORRESPONDING_VISCOSITY, 1, 1, {2}, {{1, &(Monomial){.n = 1}}}};
    Correlation conductivity = viscosity,
                tiny = {CORRELATION_RATIONAL, 1, 1, .series = {{1, &(Monomial){.n = 1e-30}}}};
    conductivity.form = CORRELATION_CORRESPONDING_CONDUCTIVITY;
    Substance own = *reference, scaled = *reference;
    correlations.parts[PART_CRITICAL_CONDUCTIVITY] = NULL;
    own.equation.transport = &correlations;
    scaled.equation.transport =
        &(Correlations){.parts = {[PART_DILUTE_VISCOSITY] = &tiny,
                                  [PART_RESIDUAL_VISCOSITY] = &viscosity,
                                  [PART_DILUTE_CONDUCTIVITY] = &tiny,
                                  [PART_RESIDUAL_CONDUCTIVITY] = &conductivity}};
    scaled.equation.reducing_temperature *= 2;
    scaled.equation.reducing_density *= 2;
    scaled.equation.molar_mass *= 2;
    scaled.equation.gas_constant /= 2;
    Transport dense = transport_at(&own, properties_at(&own, 1200, 310)),
              dilute = transport_at(&own, properties_at(&own, 1e-12, 310)),
              found = transport_at(&scaled, properties_at(&scaled, 2400, 620));
    assert_below(fabs(found.viscosity.value / (dense.viscosity.value - dilute.viscosity.value) - 2),
                 1e-9);
    assert_below(
        fabs(found.conductivity.value / (dense.conductivity.value - dilute.conductivity.value) - 1),
        1e-9);

    /* For another fluid, the corresponding state must be searched for. */
    Substance *other = opened(pool, "R1234yf");
    correlations = *other->equation.transport;
    correlations.parts[PART_INITIAL_VISCOSITY] = NULL;
    correlations.parts[PART_RESIDUAL_VISCOSITY] = &viscosity;
    correlations.parts[PART_RESIDUAL_CONDUCTIVITY] = &conductivity;
    other->equation.transport = &correlations;
    check_fluid(other);
    assert_below(
        fabs(transport_at(other, properties_at(other, 1200, 300)).viscosity.value / 217.97e-6 - 1),
        0.15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(built_in_fluids_have_their_published_values),
        cmocka_unit_test(derivatives_are_exact),
        cmocka_unit_test(corresponding_states_scale_as_their_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
