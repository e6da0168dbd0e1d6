/* The calorically perfect gas. Its entropy is zero at unit density and temperature. */
#include "thermo/fluid.h"

#include <math.h>
#include <stddef.h>

static double heat_capacity(const Fluid *gas)
{
    return gas->gas_constant / (gas->gamma - 1); /* at constant volume */
}

static bool has_state(const Fluid *gas, double density, double energy)
{
    (void)gas;
    return density > 0 && energy > 0 && isfinite(density * energy);
}

static void expand(const Fluid *gas, double density, double energy, Jet *pressure, Jet *temperature)
{
    double g = gas->gamma - 1, per_capacity = g / gas->gas_constant;
    *pressure = (Jet){g * density * energy, .r = g * energy, .e = g * density, .re = g};
    *temperature = (Jet){per_capacity * energy, .e = per_capacity};
}

static double entropy(const Fluid *gas, double density, double energy)
{
    return heat_capacity(gas) * log(energy / heat_capacity(gas)) - gas->gas_constant * log(density);
}

static void invert(const Fluid *gas, PropertyPair pair, double first, double second,
                   double *density, double *energy)
{
    double r = gas->gas_constant, cv = heat_capacity(gas), temperature = second;
    switch (pair) {
    case PAIR_DENSITY_ENERGY:
    case PAIR_COUNT:
        *density = first;
        temperature = second / cv;
        break;
    case PAIR_DENSITY_PRESSURE:
        *density = first;
        temperature = second / (r * first);
        break;
    case PAIR_DENSITY_TEMPERATURE:
        *density = first;
        break;
    case PAIR_PRESSURE_TEMPERATURE:
        *density = first / (r * second);
        break;
    case PAIR_PRESSURE_ENTROPY:
        temperature = exp((second + r * log(first / r)) / (cv + r));
        *density = first / (r * temperature);
        break;
    case PAIR_ENTHALPY_ENTROPY:
        temperature = first / (cv + r);
        *density = exp((cv * log(temperature) - second) / r);
        break;
    }
    *energy = cv * temperature;
}

Fluid fluid_ideal(double gamma, double gas_constant)
{
    static const FluidModel model = {has_state, expand, entropy, invert, NULL};
    return (Fluid){&model, .gamma = gamma, .gas_constant = gas_constant};
}

Fluid fluid_ideal_scaled(double gamma, double sound_speed)
{
    return fluid_ideal(gamma, sound_speed * sound_speed / gamma);
}

double fluid_ideal_pressure(const Fluid *gas, double density, double sound_speed)
{
    return density * sound_speed * sound_speed / gas->gamma;
}
