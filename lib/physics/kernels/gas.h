/* The thermodynamic state of any fluid, in the kernels' number type. The fluid works in real
 * numbers, and the chain rule passes a complex step through it. */
#pragma once

#include "physics/kernels/scalar.h"

/* The suffixes mark partial derivatives by the density (r) and by the internal energy (e). */
typedef struct {
    scalar density, energy, pressure, temperature, sound_squared;
    scalar pressure_r, pressure_e, temperature_r, temperature_e;
} Gas;

/* The state of a density and an internal energy per mass. */
static inline Gas gas_of(const Fluid *fluid, scalar density, scalar energy)
{
    Jet p, t;
    fluid->model->expand(fluid, real_of(density), real_of(energy), &p, &t);
    Gas gas = {
        .density = density,
        .energy = energy,
        .pressure = chain_rule2(p.value, p.r, density, p.e, energy),
        .pressure_r = chain_rule2(p.r, p.rr, density, p.re, energy),
        .pressure_e = chain_rule2(p.e, p.re, density, p.ee, energy),
        .temperature = chain_rule2(t.value, t.r, density, t.e, energy),
        .temperature_r = chain_rule2(t.r, t.rr, density, t.re, energy),
        .temperature_e = chain_rule2(t.e, t.re, density, t.ee, energy),
    };
    scalar volume = inverse(density);
    gas.sound_squared = gas.pressure_r + gas.pressure * gas.pressure_e * volume * volume;
    return gas;
}

static inline scalar gas_enthalpy(const Gas *gas)
{
    return gas->energy + gas->pressure * inverse(gas->density);
}

/* The heat capacity at constant pressure, c_p. */
static inline scalar gas_heat_capacity(const Gas *gas)
{
    return gas->sound_squared *
           inverse(gas->temperature_e * gas->pressure_r - gas->temperature_r * gas->pressure_e);
}

/* A property of the gas, from its real value and derivatives. */
static inline scalar gas_chain_rule(const Gas *gas, Tangent f)
{
    return chain_rule2(f.value, f.r, gas->density, f.e, gas->energy);
}

static inline Transport gas_transport(const Fluid *fluid, const Gas *gas)
{
    return fluid->model->transport(fluid, real_of(gas->density), real_of(gas->energy));
}

/* A property's value, and its real derivatives. */
typedef struct {
    scalar value;
    double r, e;
} Property;

/* The derivatives follow from Gibbs's relation, T ds = de - p dr / r^2. */
static inline Property entropy_property(const Fluid *fluid, const Gas *gas)
{
    double density = real_of(gas->density), e = 1 / real_of(gas->temperature);
    double r = -e * real_of(gas->pressure) / (density * density);
    double value = fluid->model->entropy(fluid, density, real_of(gas->energy));
    return (Property){chain_rule2(value, r, gas->density, e, gas->energy), r, e};
}

static inline scalar gas_entropy(const Fluid *fluid, const Gas *gas)
{
    return entropy_property(fluid, gas).value;
}

/* The state that has a pair of properties. The fluid inverts the real parts, and the inverse
 * function theorem gives the imaginary ones. */
static inline Gas gas_from(const Fluid *fluid, PropertyPair pair, scalar first, scalar second)
{
    double r, e;
    fluid->model->invert(fluid, pair, real_of(first), real_of(second), &r, &e);
    Gas gas = gas_of(fluid, r, e);
    Property density = {.r = 1}, entropy = entropy_property(fluid, &gas);
    Property pressure = {.r = real_of(gas.pressure_r), .e = real_of(gas.pressure_e)};
    Property temperature = {.r = real_of(gas.temperature_r), .e = real_of(gas.temperature_e)};
    Property enthalpy = {.r = (pressure.r - real_of(gas.pressure) / r) / r,
                         .e = 1 + pressure.e / r};
    const Property pairs[][2] = {
        [PAIR_DENSITY_ENERGY] = {density, {.e = 1}},
        [PAIR_DENSITY_PRESSURE] = {density, pressure},
        [PAIR_DENSITY_TEMPERATURE] = {density, temperature},
        [PAIR_PRESSURE_TEMPERATURE] = {pressure, temperature},
        [PAIR_PRESSURE_ENTROPY] = {pressure, entropy},
        [PAIR_ENTHALPY_ENTROPY] = {enthalpy, entropy},
    };
    Property a = pairs[pair][0], b = pairs[pair][1];
    double determinant = a.r * b.e - a.e * b.r;
    return gas_of(fluid, chain_rule2(r, b.e / determinant, first, -a.e / determinant, second),
                  chain_rule2(e, -b.r / determinant, first, a.r / determinant, second));
}

/* The molecular dynamic viscosity: the real fluid's, a constant, or that of Sutherland's law. */
static inline scalar viscosity_of(const Physics *physics, const Gas *gas)
{
    if (physics->viscosity.is_from_fluid)
        return gas_chain_rule(gas, gas_transport(&physics->fluid, gas).viscosity);
    double s = physics->viscosity.sutherland;
    if (s == 0)
        return physics->viscosity.reference;
    scalar ratio = gas->temperature * (1 / physics->stream.temperature);
    return physics->viscosity.reference * (1 + s) * ratio * square_root(ratio) * inverse(ratio + s);
}

static inline scalar conductivity_of(const Physics *physics, const Gas *gas, scalar viscosity)
{
    if (physics->viscosity.is_from_fluid)
        return gas_chain_rule(gas, gas_transport(&physics->fluid, gas).conductivity);
    return viscosity * gas_heat_capacity(gas) * (1 / physics->viscosity.prandtl);
}
