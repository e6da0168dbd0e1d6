/* An equation of state: the Helmholtz energy over RT, as ln(delta) and a sum of terms in the
 * reduced density delta and the inverse reduced temperature tau. Values are in SI and per kilogram,
 * unless they are called molar. */
#pragma once

#include "base/pool.h"
#include "thermo/melting.h"
#include "thermo/taylor.h"

#include <stdbool.h>

/* The kinds of term, each with its coefficients in order. Datasets store these numbers. */
typedef enum {
    /* Terms of the ideal gas: */
    TERM_POWER = 0,     /* n t: n tau^t */
    TERM_LOGARITHM = 1, /* n t: n tau^t ln(tau) */
    TERM_EINSTEIN = 2,  /* n t c d: n ln(c + d exp(t tau)) */
    /* Residual terms: */
    TERM_EXPONENTIAL = 3, /* n d t g l h m: n delta^d tau^t exp(-g delta^l - h tau^m) */
    TERM_GAUSSIAN = 4,    /* n d t eta epsilon beta gamma */
    TERM_GAO = 5,         /* n d t eta epsilon beta gamma b; Gao et al. (2020) */
    TERM_NONANALYTIC = 6, /* n a b beta A B C D; Span and Wagner (1996) */
    TERM_ASSOCIATING = 7, /* m a epsilon v kappa; Piazza and Span (2013) */
    TERM_CUBIC = 8,       /* b a0 a1 k0 k1 k2: Peng-Robinson, see peng_robinson.c */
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

/* The constants of a pure fluid that corresponding-states methods need. */
typedef struct {
    double fraction; /* the mole fraction */
    double molar_mass, critical_temperature, critical_pressure, critical_density, acentric;
} Species;

typedef struct {
    const char *name, *source;
    double molar_mass, gas_constant, acentric;
    double reducing_temperature, reducing_density;
    double min_temperature;               /* that of the triple point */
    double max_temperature, max_pressure; /* the limits of the fit */
    int term_count, species_count;
    const Term *terms;
    const Species *species;     /* only Peng-Robinson has them */
    const double *interactions; /* [species][species]: the binary parameters k_ij; null for zeros */
    /* Other data of the fluid: */
    const Correlations *transport; /* may be null */
    MeltingLine melting;
    double polar_fraction; /* the mole fraction of molecules known to be polar */
} EquationOfState;

/* The ideal and the residual part of the Helmholtz energy over RT, expanded in x = ln(density) and
 * y = ln(temperature). The ideal part leaves out ln(delta). */
Taylor equation_ideal(const EquationOfState *equation, double temperature);
Taylor equation_residual(const EquationOfState *equation, double density, double temperature);

/* A state as the equation gives it, whether stable or not. The variables of the expansions are x =
 * ln(density) and y = ln(temperature). */
typedef struct {
    double density, temperature;
    Expansion pressure, energy, entropy;
} ThermalState;

ThermalState equation_evaluate(const EquationOfState *equation, double density, double temperature);

/* A state in the variables of a flow: x = ln(density) and y = the internal energy. */
typedef struct {
    double density, energy, entropy;
    Expansion pressure, temperature;
} Properties;

Properties thermal_properties(const ThermalState *state);

static inline double properties_sound_squared(const Properties *state)
{
    const Expansion *p = &state->pressure;
    return (p->x + p->value * p->y / state->density) / state->density;
}

/* The heat capacity at constant pressure. */
static inline double properties_heat_capacity(const Properties *state)
{
    const Expansion *p = &state->pressure, *t = &state->temperature;
    return state->density * properties_sound_squared(state) / (t->y * p->x - t->x * p->y);
}

/* The built-in equations. An entry with a null name ends the list. */
extern const EquationOfState built_in_equations[];

/* The built-in reference fluids of extended corresponding states. Datasets store these numbers. */
enum { REFERENCE_FLUIDS = 3 };
const EquationOfState *reference_equation(int number);

/* Reads the first equation of state from a pure fluid's file in CoolProp's format, with the
 * transport correlations and the melting line. */
Status equation_read_json(Pool *pool, const char *path, EquationOfState *equation, Error *error);

/* Peng and Robinson's equation for a fixed mixture, with the ideal-gas terms of `gases`. The
 * interactions, [count][count], may be null. */
EquationOfState cubic_equation(Pool *pool, int count, const Species species[],
                               const EquationOfState gases[], const double interactions[]);

/* An ideal gas of constant heat capacity, to serve as one of those `gases`. */
EquationOfState cubic_perfect_gas(Pool *pool, const Species *species, double heat_capacity);

/* Gives the residual chemical potentials over RT, for any mole fractions of the equation's species
 * at a molar density. Returns the compressibility factor. */
double cubic_potentials(const EquationOfState *equation, const double fractions[],
                        double molar_density, double temperature, double potentials[]);

/* The covolume b of a mixture with these mole fractions, which is its smallest molar volume. */
double cubic_covolume(const EquationOfState *equation, const double fractions[]);

static const double MOLAR_GAS_CONSTANT = 8.314462618;
