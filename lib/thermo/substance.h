/* A real fluid: its equation of state, its saturation dome, and perhaps a look-up table that
 * replaces the equation. */
#pragma once

#include "thermo/dome.h"
#include "thermo/lookup.h"

struct Substance {
    EquationOfState equation;
    Dome dome;
    Species critical_constants; /* for Chung's estimate */
    const Lookup *table;        /* may be null */
    /* The highest saturation temperature over each triangle's densities. A hotter state needs no
     * test against the dome. */
    double *max_saturation_temperature;
    double min_melting_pressure; /* at the table's lowest temperature; else 0 */
    long serial;                 /* unique in this process */
};

/* The table may be null. */
Status substance_new(Pool *pool, const EquationOfState *equation, Lookup *table,
                     Substance **substance, Error *error);

typedef enum { LAW_HELMHOLTZ, LAW_PENG_ROBINSON } Law;
static const char LAW_NAMES[] = "helmholtz|peng-robinson";

/* `text` is a built-in fluid's name or a JSON file. For Peng-Robinson it may also be a list of
 * species, as NAME:MOLE_FRACTION, and of interaction parameters such as k12=0.1. A relative path
 * starts from `folder`, which is empty or ends in a slash. */
Status substance_open(Pool *pool, Law law, const char *text, const char *folder,
                      Substance **substance, Error *error);

/* Peng-Robinson's equation from the critical constants, with a constant cp in the dilute gas. */
Status substance_from_constants(Pool *pool, Species species, double heat_capacity,
                                Substance **substance, Error *error);

Substance substance_without_table(const Substance *substance);

bool substance_is_built_in(const char *name);

/* A state, and its position in the table. */
typedef struct {
    Properties properties;
    double log_density;
    int triangle; /* -1 if the state comes from the equation */
} SubstanceState;

/* Finds the state with a pair of properties, from the table if there is one. Returns false outside
 * the table, inside the dome, and for a solid. */
bool substance_find(const Substance *substance, PropertyPair pair, double first, double second,
                    SubstanceState *state);
Transport substance_transport(const Substance *substance, const SubstanceState *state);

/* Whether a state lies beyond the melting line. */
bool substance_is_solid(const Substance *substance, double density, double temperature,
                        double pressure);

/* The ranges of density and temperature of some states; all zero if there are none. */
typedef struct {
    Range density, temperature;
} StateRange;

void state_range_add(StateRange *range, double density, double temperature);

/* Fails with the reason that substance_find has failed, and a remedy. A new table that it suggests
 * also covers the range `others`. */
Status substance_explain_failure(const Substance *substance, PropertyPair pair, double first,
                                 double second, StateRange others, Error *error);

/* Warns, and returns true, if a state lies beyond the range to which the equation was fitted. */
bool substance_warn_if_extrapolated(const Substance *substance, double temperature,
                                    double pressure);

/* As fluid_explain_failure, but a suggested table also covers the range `others`. */
Status fluid_explain_failure_among(const Fluid *fluid, StateRange others, Error *error);
