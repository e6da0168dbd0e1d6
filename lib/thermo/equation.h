/* An equation of state: the Helmholtz energy over RT, as ln(delta) and a sum of terms in the
 * reduced density delta and the inverse reduced temperature tau. Values are in SI and per kilogram,
 * unless they are called molar. */
#pragma once

#include "base/pool.h"
#include "thermo/melting.h"
#include "thermo/taylor.h"

#include <stdbool.h>

/* With the coefficients in their order. Datasets store these numbers. */
typedef enum {
    /* Of the ideal gas: */
    TERM_POWER = 0,     /* n t: n tau^t */
    TERM_LOGARITHM = 1, /* n t: n tau^t ln(tau) */
    TERM_EINSTEIN = 2,  /* n t c d: n ln(c + d exp(t tau)) */
    /* Residual: */
    TERM_EXPONENTIAL = 3, /* n d t g l h m: n delta^d tau^t exp(-g delta^l - h tau^m) */
    TERM_GAUSSIAN = 4,    /* n d t eta epsilon beta gamma */
    TERM_GAO = 5,         /* n d t eta epsilon beta gamma b; Gao et al. (2020) */
    TERM_NONANALYTIC = 6, /* n a b beta A B C D; Span and Wagner (1996) */
    TERM_ASSOCIATING = 7, /* m a epsilon v kappa; Piazza and Span (2013) */
    TERM_CUBIC = 8,       /* b a0 a1 k0 k1 k2: Peng-Robinson, see cubic.c */
    TERM_KINDS
} TermKind;

enum { TERM_COEFFICIENTS = 8, MAX_TERMS = 1000, MAX_SPECIES = 8 };

typedef struct {
    TermKind kind;
    double c[TERM_COEFFICIENTS];
} Term;

static inline bool term_is_ideal(const Term *term)
{
    return term->kind <= TERM_EINSTEIN;
}

typedef struct Correlations Correlations; /* see correlation.h */

/* What corresponding states know of a pure fluid. */
typedef struct {
    double fraction; /* by mole */
    double molar_mass, critical_temperature, critical_pressure, critical_density, acentric;
} Species;

typedef struct {
    const char *name, *source;
    double molar_mass, gas_constant, acentric;
    double reducing_temperature, reducing_density;
    double least_temperature;               /* the triple point's */
    double most_temperature, most_pressure; /* to which it was fitted */
    int term_count, species_count;
    const Term *terms;
    const Species *species;     /* only Peng-Robinson has them */
    const double *interactions; /* [species][species]: the binary parameters k_ij; null for zeros */
    /* What else is known of the fluid: */
    const Correlations *transport; /* may be null */
    MeltingLine melting;
    double polar_fraction; /* of its molecules, those that are known to be polar */
} Equation;

/* The two parts of the Helmholtz energy over RT, with x = ln(density) and y = ln(temperature). The
 * ideal one lacks ln(delta). */
Taylor equation_ideal(const Equation *equation, double temperature);
Taylor equation_residual(const Equation *equation, double density, double temperature);

/* The formula's own values, stable or not; x is ln(density) and y is ln(temperature). */
typedef struct {
    double density, temperature;
    Expansion pressure, energy, entropy;
} Thermal;

Thermal equation_evaluate(const Equation *equation, double density, double temperature);

/* A state as a flow sees it; x is ln(density) and y is the energy. */
typedef struct {
    double density, energy, entropy;
    Expansion pressure, temperature;
} Properties;

Properties thermal_properties(const Thermal *state);

static inline double properties_sound_squared(const Properties *state)
{
    const Expansion *p = &state->pressure;
    return (p->x + p->value * p->y / state->density) / state->density;
}

/* At constant pressure. */
static inline double properties_heat_capacity(const Properties *state)
{
    const Expansion *p = &state->pressure, *t = &state->temperature;
    return state->density * properties_sound_squared(state) / (t->y * p->x - t->x * p->y);
}

/* The built-in equations; the last has no name. */
extern const Equation built_in_equations[];

/* The built-in fluids that others take their transport from. Datasets store these numbers. */
enum { REFERENCE_FLUIDS = 3 };
const Equation *reference_equation(int number);

/* The first equation of a pure fluid's file in CoolProp's format, with its transport correlations
 * and melting line. */
Status equation_read_json(Pool *pool, const char *path, Equation *equation, Error *error);

/* Peng and Robinson's equation for a fixed mixture, with the ideal-gas terms of `gases`. The
 * interactions, [count][count], may be null. */
Equation cubic_equation(Pool *pool, int count, const Species species[], const Equation gases[],
                        const double interactions[]);

/* A gas of constant heat capacity, to stand among those. */
Equation cubic_perfect_gas(Pool *pool, const Species *species, double heat_capacity);

/* For another composition of the equation's species, at a molar density: the residual chemical
 * potentials over RT. Returns the compressibility factor. */
double cubic_potentials(const Equation *equation, const double fractions[], double molar_density,
                        double temperature, double potentials[]);

/* The molar volume that such a mixture cannot be compressed to. */
double cubic_covolume(const Equation *equation, const double fractions[]);

static const double MOLAR_GAS_CONSTANT = 8.314462618;
