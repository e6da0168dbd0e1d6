/* The forms of transport correlations that many fluids use, and the table of all explicit forms.
 * correlation.h gives their equations. */
#include "thermo/forms.h"

#include "thermo/critical_enhancement.h"
#include "thermo/special_forms.h"

static ComplexStep tau_of(const Correlation *f, const TransportState *state)
{
    return f->temperature / state->temperature;
}

static ComplexStep delta_of(const Correlation *f, const TransportState *state)
{
    return state->density / f->density;
}

static ComplexStep sum(const Correlation *f, int series, const TransportState *state)
{
    return series_sum(f->series[series], tau_of(f, state), delta_of(f, state));
}

static ComplexStep centered_sum(const Correlation *f, const TransportState *state)
{
    return series_sum(f->series[0], tau_of(f, state) - 1, delta_of(f, state) - 1);
}

/* One series divided by the next; zero if the first is empty. */
static ComplexStep quotient(const Correlation *f, int series, const TransportState *state)
{
    return f->series[series].count ? sum(f, series, state) / sum(f, series + 1, state) : 0;
}

static ComplexStep rational(const Correlation *f, const TransportState *state)
{
    return sum(f, 0, state) + quotient(f, 1, state) + quotient(f, 3, state);
}

static ComplexStep hard_sphere(const Correlation *f, const TransportState *state)
{
    return f->c[0] * cstep_power(delta_of(f, state), 2.0 / 3) / cstep_sqrt(tau_of(f, state)) *
           rational(f, state);
}

static ComplexStep exponential(const Correlation *f, const TransportState *state)
{
    return sum(f, 0, state) * cstep_exp(sum(f, 1, state) + quotient(f, 2, state));
}

static ComplexStep logarithmic(const Correlation *f, const TransportState *state)
{
    return sum(f, 0, state) + sum(f, 1, state) * cstep_log(delta_of(f, state) / f->c[0]);
}

static ComplexStep peak(const Correlation *f, const TransportState *state)
{
    return f->c[0] * cstep_exp(centered_sum(f, state));
}

static ComplexStep collision_integral(const Correlation *f, const TransportState *state)
{
    ComplexStep exponent =
        series_sum(f->series[0], -cstep_log(tau_of(f, state)), delta_of(f, state));
    return f->c[0] * cstep_sqrt(state->temperature) * cstep_exp(-exponent);
}

static ComplexStep lennard_jones(const Correlation *f, const TransportState *state)
{
    return f->c[0] * cstep_sqrt(state->temperature) /
           lennard_jones_collision_integral(state->temperature / f->temperature);
}

static ComplexStep dilute_multiple(const Correlation *f, const TransportState *state)
{
    return state->dilute_viscosity * sum(f, 0, state) + sum(f, 1, state);
}

static ComplexStep eucken(const Correlation *f, const TransportState *state)
{
    return state->dilute_viscosity * (f->c[0] + sum(f, 0, state) * (state->ideal_capacity - 1.5));
}

/* The free-volume form of Batschinski and Hildebrand. */
static ComplexStep free_volume(const Correlation *f, const TransportState *state)
{
    if (!f->series[1].count)
        return sum(f, 0, state);
    ComplexStep close_packed = quotient(f, 2, state);
    return sum(f, 0, state) +
           sum(f, 1, state) * (1 / (close_packed - delta_of(f, state)) - 1 / close_packed);
}

/* Quinones-Cisneros and Deiters, J. Phys. Chem. B 110 (2006). The repulsive pressure is T dp/dT. */
static ComplexStep friction(const Correlation *f, const TransportState *state)
{
    ComplexStep ideal = 1e-5 * state->density * state->equation->gas_constant * state->temperature;
    ComplexStep attractive = -ideal * residual_derivative(state, 1, 1);
    ComplexStep excess = ideal * residual_derivative(state, 1, 0) - attractive;
    const ComplexStep pressures[] = {ideal, attractive, ideal + excess, excess};
    ComplexStep viscosity = 0;
    for (int k = 0; k < LENGTH(pressures); k++)
        viscosity += series_sum(f->series[k], pressures[k], tau_of(f, state));
    return viscosity;
}

/* Bell and Laesecke, International Refrigeration and Air Conditioning Conference, Purdue (2016). */
static ComplexStep entropy_scaling(const Correlation *f, const TransportState *state)
{
    ComplexStep entropy = -state->equation->gas_constant *
                          (residual_derivative(state, 0, 0) + residual_derivative(state, 0, 1));
    ComplexStep x = state->density * entropy / f->c[1],
                liquid = cstep_logistic(100 * (x - f->c[2]));
    return state->dilute_viscosity * f->c[0] *
           cstep_expm1((1 - liquid) * series_sum(f->series[0], x, 1) +
                       liquid * series_sum(f->series[1], x, 1));
}

static ComplexStep iapws(const Correlation *f, const TransportState *state)
{
    return state->dilute * cstep_expm1(delta_of(f, state) * centered_sum(f, state));
}

ComplexStep correlation_evaluate_explicit(const Correlation *correlation,
                                          const TransportState *state)
{
    static CorrelationFormula *const formulas[CORRELATION_FORMS] = {
        [CORRELATION_RATIONAL] = rational,
        [CORRELATION_HARD_SPHERE] = hard_sphere,
        [CORRELATION_EXPONENTIAL] = exponential,
        [CORRELATION_LOGARITHMIC] = logarithmic,
        [CORRELATION_PEAK] = peak,
        [CORRELATION_COLLISION_INTEGRAL] = collision_integral,
        [CORRELATION_LENNARD_JONES] = lennard_jones,
        [CORRELATION_DILUTE_MULTIPLE] = dilute_multiple,
        [CORRELATION_EUCKEN] = eucken,
        [CORRELATION_FREE_VOLUME] = free_volume,
        [CORRELATION_FRICTION] = friction,
        [CORRELATION_ENTROPY_SCALING] = entropy_scaling,

        [CORRELATION_IAPWS] = iapws,
        [CORRELATION_CRITICAL_VISCOSITY] = critical_viscosity,
        [CORRELATION_CRITICAL_CONDUCTIVITY] = critical_conductivity,
        [CORRELATION_CO2_DILUTE_VISCOSITY] = co2_dilute_viscosity,
        [CORRELATION_HELIUM_VISCOSITY] = helium_viscosity,
        [CORRELATION_METHANOL_VISCOSITY] = methanol_viscosity,
        [CORRELATION_R23] = r23_transport,
        [CORRELATION_HEAVY_WATER_CONDUCTIVITY] = heavy_water_conductivity,
        [CORRELATION_METHANE_BACKGROUND] = methane_background,
        [CORRELATION_METHANE_CRITICAL] = methane_critical};
    return correlation ? formulas[correlation->form](correlation, state) : 0;
}
