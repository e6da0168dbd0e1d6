/* A real fluid: its equation of state, its dome, and perhaps a table that stands in for both. */
#pragma once

#include "thermo/dome.h"
#include "thermo/lookup.h"

struct Substance {
    Equation equation;
    Dome dome;
    Species corresponding; /* for the transport model */
    const Lookup *table;   /* may be null */
    double *clear_above;   /* [triangles]: a temperature above which the dome need not be asked */
    double least_solid_pressure; /* of the states that it can be asked for */
    long serial;                 /* no other in this process has it */
};

/* The table may be null. */
Status substance_new(Pool *pool, const Equation *equation, Lookup *table, Substance **substance,
                     Error *error);

typedef enum { LAW_HELMHOLTZ, LAW_PENG_ROBINSON } Law;
static const char LAW_NAMES[] = "helmholtz|peng-robinson";

/* `text` is a built-in fluid's name or a JSON file; for Peng-Robinson, also a list of such as
 * NAME:FRACTION, by mole, and of interaction parameters such as k12=0.1. A file's path is taken
 * from `folder`, which is empty or ends in a slash.
 */
Status substance_open(Pool *pool, Law law, const char *text, const char *folder,
                      Substance **substance, Error *error);

/* Peng-Robinson's equation from the critical constants, with a constant cp in the dilute gas. */
Status substance_from_constants(Pool *pool, Species species, double heat_capacity,
                                Substance **substance, Error *error);

Substance substance_without_table(const Substance *substance);

bool substance_is_built_in(const char *name);

/* A state, and where the table holds it. */
typedef struct {
    Properties properties;
    double log_density;
    int triangle; /* -1 if the equation has answered */
} Site;

/* From the table if there is one. False outside it, inside the dome, and for a solid. */
bool substance_find(const Substance *substance, Pair pair, double first, double second, Site *site);
Transport substance_transport(const Substance *substance, const Site *site);

/* Whether a state lies beyond the melting line. */
bool substance_is_solid(const Substance *substance, double density, double temperature,
                        double pressure);

/* The ranges of some states; zero for none. */
typedef struct {
    Range density, temperature;
} Extent;

void extent_add(Extent *extent, double density, double temperature);

/* Why substance_find has failed, and the cure. A new table should hold the others too. */
Status substance_refuse(const Substance *substance, Pair pair, double first, double second,
                        Extent others, Error *error);

/* Warns, and returns true, of a state past those to which the equation was fitted. */
bool substance_doubt(const Substance *substance, double temperature, double pressure);

/* fluid_refuse, with such others. */
Status fluid_refuse_among(const Fluid *fluid, Extent others, Error *error);
