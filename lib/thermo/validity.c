/* The limits of Chung's estimate, and of correlations that are evaluated at a cubic equation's
 * densities. */
#include "thermo/validity.h"

#include "base/report.h"
#include "thermo/correlation.h"
#include "thermo/transport.h"

/* A mixture with a larger mole fraction of polar molecules counts as polar. */
static const double MAX_POLAR_FRACTION = 0.1;

/* Stiel's polar factor is 0.023 for water and 0.012 for ammonia, and less for hydrocarbons. */
static const double MAX_POLAR_FACTOR = 0.0115;

/* Above this cp / cv, the critical enhancement is a large part of the conductivity. */
static const double NEAR_CRITICAL = 3;

/* log10 of the reduced vapour pressure at a reduced temperature; NaN below the triple point. */
static double log_vapour_pressure(const Substance *substance, double reduced_temperature)
{
    const Species *fluid = &substance->critical_constants;
    DomePoint found[MAX_CROSSINGS];
    if (!dome_cross(&substance->dome, DOME_TEMPERATURE,
                    reduced_temperature * fluid->critical_temperature, found))
        return NAN;
    return (found[0].at[DOME_LOG_PRESSURE] - log(fluid->critical_pressure)) / M_LN10;
}

/* Stiel's polar factor: how far the vapour pressure at 0.6 Tc is from that of a non-polar fluid
 * with the same acentric factor. Halm and Stiel, AIChE J. 13 (1967). It needs no chemical formula,
 * which a file may lack. It is taken as 0 for a cubic equation, and for a quantum fluid, whose
 * acentric factor is negative. */
static double polar_factor(const Substance *substance)
{
    double acentric = -1 - log_vapour_pressure(substance, 0.7);
    return acentric > 0 && !substance->equation.species_count
               ? log_vapour_pressure(substance, 0.6) + 1.70 * acentric + 1.552
               : 0;
}

bool substance_is_polar(const Substance *substance)
{
    return substance->equation.polar_fraction > MAX_POLAR_FRACTION ||
           polar_factor(substance) > MAX_POLAR_FACTOR;
}

/* Whether the state is a liquid, or is supercritical and as dense as a liquid. */
static bool is_liquid(const Species *fluid, double density, double temperature)
{
    return density > (temperature < fluid->critical_temperature ? 1 : 2) * fluid->critical_density;
}

/* Names the properties that have no correlation; null if both have one. */
static const char *estimated_properties(const EquationOfState *equation)
{
    if (has_viscosity_correlation(equation))
        return has_conductivity_correlation(equation) ? NULL : "conductivity";
    return has_conductivity_correlation(equation) ? "viscosity" : "viscosity and conductivity";
}

Status transport_check(const Substance *substance, double density, double temperature, Error *error)
{
    const EquationOfState *equation = &substance->equation;
    const char *estimated = estimated_properties(equation);
    bool liquid = is_liquid(&substance->critical_constants, density, temperature);
    if (estimated && substance_is_polar(substance))
        return FAIL(error,
                    "for its %s, %s has only Chung's estimate, which is poor for a polar fluid",
                    estimated, equation->name);
    if (estimated && liquid)
        return FAIL(error,
                    "for its %s, %s has only Chung's estimate, which is poor for a liquid (%.6g K "
                    "and %.6g kg/m3)",
                    estimated, equation->name, temperature, density);
    if (equation->species_count && liquid)
        return FAIL(error,
                    "Peng-Robinson's density of a liquid (%.6g K and %.6g kg/m3) is too rough for "
                    "the viscosity and conductivity of %s",
                    temperature, density, equation->name);
    return STATUS_OK;
}

bool transport_warn(const Substance *substance, double density, double temperature)
{
    const EquationOfState *equation = &substance->equation;
    Error reason;
    if (transport_check(substance, density, temperature, &reason) != STATUS_OK) {
        report_warning("%s", reason.message);
        return true;
    }
    if (has_conductivity_correlation(equation) &&
        equation->transport->parts[PART_CRITICAL_CONDUCTIVITY])
        return false;
    ThermalState thermal = equation_evaluate(equation, density, temperature);
    Properties state = thermal_properties(&thermal);
    if (properties_heat_capacity(&state) * state.temperature.y < NEAR_CRITICAL)
        return false;
    report_warning(
        "the conductivity of %s lacks its critical enhancement, and is too low at %.6g K "
        "and %.6g kg/m3",
        equation->name, temperature, density);
    return true;
}
