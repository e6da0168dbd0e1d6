/* Equations of state. All values are per unit mass, and real: the physics layer carries complex
 * steps through them by the derivatives given here. */
#pragma once

#include <stdbool.h>

/* A function of density (r) and internal energy (e), with its derivatives. */
typedef struct {
    double value, r, e, rr, re, ee;
} Jet;

typedef enum {
    PAIR_DENSITY_PRESSURE,
    PAIR_DENSITY_TEMPERATURE,
    PAIR_PRESSURE_TEMPERATURE,
    PAIR_PRESSURE_ENTROPY,
    PAIR_ENTHALPY_ENTROPY,
} Pair;

typedef struct Fluid Fluid;

typedef struct {
    bool (*admits)(const Fluid *fluid, double density, double energy);
    void (*expand)(const Fluid *fluid, double density, double energy, Jet *pressure,
                   Jet *temperature);
    double (*entropy)(const Fluid *fluid, double density, double energy);
    void (*invert)(const Fluid *fluid, Pair pair, double first, double second, double *density,
                   double *energy);
} FluidModel;

struct Fluid {
    const FluidModel *model;
    double gamma, gas_constant; /* for the ideal gas alone */
};

Fluid fluid_ideal(double gamma, double gas_constant);

/* The ideal gas that has this speed of sound at a temperature of 1. */
Fluid fluid_ideal_scaled(double gamma, double sound_speed);

/* The pressure of an ideal gas at this density and speed of sound. */
double fluid_ideal_pressure(const Fluid *fluid, double density, double sound_speed);
