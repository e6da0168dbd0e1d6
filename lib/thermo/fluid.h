/* The interface of a fluid, ideal or real, to the flow equations. All values are per unit mass, and
 * are real numbers: the physics layer carries complex steps through them by the derivatives given
 * here. */
#pragma once

#include "base/error.h"

#include <stdbool.h>

/* A function of density (r) and internal energy (e), with its first and second derivatives. */
typedef struct {
    double value, r, e, rr, re, ee;
} Jet;

/* A function of density and internal energy, with its first derivatives. */
typedef struct {
    double value, r, e;
} Tangent;

typedef struct {
    Tangent viscosity, conductivity;
} Transport;

/* The two properties that specify a state. */
typedef enum {
    PAIR_DENSITY_ENERGY, /* the pairs with the density come first */
    PAIR_DENSITY_PRESSURE,
    PAIR_DENSITY_TEMPERATURE,
    PAIR_PRESSURE_TEMPERATURE,
    PAIR_PRESSURE_ENTROPY,
    PAIR_ENTHALPY_ENTROPY,
    PAIR_COUNT
} PropertyPair;

typedef struct Fluid Fluid;
typedef struct Substance Substance;

/* The operations of a fluid. Where the fluid has no state, the results are NaN. */
typedef struct {
    bool (*has_state)(const Fluid *fluid, double density, double energy);
    void (*expand)(const Fluid *fluid, double density, double energy, Jet *pressure,
                   Jet *temperature);
    double (*entropy)(const Fluid *fluid, double density, double energy);
    void (*invert)(const Fluid *fluid, PropertyPair pair, double first, double second,
                   double *density, double *energy);
    Transport (*transport)(const Fluid *fluid, double density, double energy); /* may be null */
} FluidModel;

struct Fluid {
    const FluidModel *model;
    double gamma, gas_constant; /* for the ideal gas alone */
    const Substance *substance; /* for a real fluid alone */
};

Fluid fluid_real(const Substance *substance);

Fluid fluid_ideal(double gamma, double gas_constant);

/* The ideal gas that has this speed of sound at a temperature of 1. */
Fluid fluid_ideal_scaled(double gamma, double sound_speed);

/* The pressure of an ideal gas at this density and speed of sound. */
double fluid_ideal_pressure(const Fluid *fluid, double density, double sound_speed);

/* Kernels cannot fail, so a real fluid returns NaN for a state that it lacks. It records the first
 * such state, on any thread, since fluid_clear_failure. The code that finds the NaN can then
 * explain it. */
void fluid_clear_failure(void);
bool fluid_has_failed(const Fluid *fluid);

/* Fails with the recorded state and a remedy, or with a general message if none is recorded. */
Status fluid_explain_failure(const Fluid *fluid, Error *error);
