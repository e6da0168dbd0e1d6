/* A fluid's own correlations for viscosity and thermal conductivity, as data. All units are SI. */
#pragma once

/* n u^t v^d exp(g v^l). Unless a form says otherwise, u is tau = T0 / T and v is delta = rho /
 * rho0, with the correlation's own reducing temperature T0 and density rho0. */
typedef struct {
    double n, t, d, g, l;
} Monomial;

/* A sum of monomials. */
typedef struct {
    int count;
    const Monomial *terms;
} Series;

/* Each property is the sum of its parts. Datasets store these numbers. */
typedef enum {
    PART_DILUTE_VISCOSITY = 0,
    PART_INITIAL_VISCOSITY = 1, /* linear in the density */
    PART_RESIDUAL_VISCOSITY = 2,
    PART_CRITICAL_VISCOSITY = 3,
    PART_DILUTE_CONDUCTIVITY = 4,
    PART_RESIDUAL_CONDUCTIVITY = 5,
    PART_CRITICAL_CONDUCTIVITY = 6,
    TRANSPORT_PARTS
} TransportPart;

/* The forms of a correlation. A to E are its series, c0 and so on its constants, and mu0 is the
 * dilute gas's viscosity. Datasets store these numbers. */
typedef enum {
    CORRELATION_RATIONAL = 0,           /* A + B / C + D / E */
    CORRELATION_HARD_SPHERE = 1,        /* c0 delta^(2/3) / sqrt(tau) (A + B / C + D / E) */
    CORRELATION_EXPONENTIAL = 2,        /* A exp(B + C / D) */
    CORRELATION_LOGARITHMIC = 3,        /* A + B ln(delta / c0) */
    CORRELATION_PEAK = 4,               /* c0 exp(A(tau - 1, delta - 1)) */
    CORRELATION_COLLISION_INTEGRAL = 5, /* c0 sqrt(T) / exp(A(-ln(tau), delta)) */
    CORRELATION_LENNARD_JONES = 6,      /* c0 sqrt(T) / Omega22(1 / tau) */
    CORRELATION_DILUTE_MULTIPLE = 7,    /* mu0 A + B */
    CORRELATION_EUCKEN = 8,             /* mu0 (c0 + A (cv0 / R - 3/2)) */
    CORRELATION_FREE_VOLUME = 9,        /* A + B (1 / (C / D - delta) - D / C) */
    /* Friction theory: A + B + C + D, each of (a pressure in bar, tau). The pressures are the
     * ideal, the attractive, the repulsive and the excess repulsive pressure. */
    CORRELATION_FRICTION = 10,
    /* mu0 c0 (exp(S(x, 1)) - 1), where x is the residual entropy per unit volume over c1. The
     * series S is A in a vapour, and B in a liquid, where x > c2. */
    CORRELATION_ENTROPY_SCALING = 11,
    /* Extended corresponding states: reference fluid number c0, with its density multiplied by
     * A. */
    CORRELATION_CORRESPONDING_VISCOSITY = 12,
    CORRELATION_CORRESPONDING_CONDUCTIVITY = 13,
    CORRELATION_IAPWS = 14, /* the dilute part times exp(delta A(tau - 1, delta - 1)) - 1 */
    CORRELATION_CRITICAL_VISCOSITY = 15,    /* with the constants of CriticalConstant */
    CORRELATION_CRITICAL_CONDUCTIVITY = 16, /* with the constants of CriticalConstant */
    /* The forms that only one fluid uses, in special_forms.c: */
    CORRELATION_CO2_DILUTE_VISCOSITY = 17,
    CORRELATION_HELIUM_VISCOSITY = 18,
    CORRELATION_METHANOL_VISCOSITY = 19,
    CORRELATION_R23 = 20,
    CORRELATION_HEAVY_WATER_CONDUCTIVITY = 21,
    CORRELATION_METHANE_BACKGROUND = 22,
    CORRELATION_METHANE_CRITICAL = 23,
    CORRELATION_FORMS
} CorrelationForm;

/* The constants of a critical enhancement, in the notation of Olchowy and Sengers. */
typedef enum {
    CRITICAL_AMPLITUDE,             /* R0 k_B for conductivity; x_mu for viscosity */
    CRITICAL_EXPONENT,              /* nu / gamma */
    CRITICAL_SUSCEPTIBILITY,        /* Gamma0 */
    CRITICAL_LENGTH,                /* xi0 */
    CRITICAL_CUTOFF,                /* the wave number qD */
    CRITICAL_REFERENCE_TEMPERATURE, /* at which the enhancement vanishes */
    CRITICAL_PRESSURE,
    CRITICAL_SECOND_CUTOFF, /* the wave number qC, for viscosity only */
    CORRELATION_CONSTANTS
} CriticalConstant;

enum { CORRELATION_SERIES = 5, MAX_MONOMIALS = 200 };

typedef struct {
    CorrelationForm form;
    double temperature, density; /* T0 and rho0 */
    double c[CORRELATION_CONSTANTS];
    Series series[CORRELATION_SERIES];
} Correlation;

/* A part that the fluid lacks is null. A property without a dilute part is left to Chung's
 * estimate, and has no source. */
typedef struct Correlations {
    const char *viscosity_source, *conductivity_source;
    const Correlation *parts[TRANSPORT_PARTS];
} Correlations;

/* These are macros, because static tables are initialised with them. */
#define BOLTZMANN 1.380649e-23
#define AVOGADRO 6.02214076e23
