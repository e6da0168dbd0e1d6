/* The saturation dome: the dew line from the lowest temperature up to the top, and the bubble line
 * down again. Its nodes lie so close that interpolation between them is exact to about 1e-10. */
#pragma once

#include "thermo/equation.h"

typedef enum {
    DOME_PARAMETER, /* increases along the line, and is zero at the critical point */
    DOME_LOG_DENSITY,
    DOME_TEMPERATURE,
    DOME_LOG_PRESSURE,
    DOME_ENTROPY,
    DOME_ENTHALPY,
    DOME_COLUMNS
} DomeColumn;

typedef struct {
    double at[DOME_COLUMNS];
} DomePoint;

typedef struct {
    int count, top; /* `top` is the node with the highest temperature */
    DomePoint *nodes;
    double min_temperature; /* the lowest temperature of any state */
} Dome;

/* Traces the dome by phase equilibrium: the fluid and an incipient phase have equal pressures and
 * chemical potentials. */
Status dome_trace(Pool *pool, const EquationOfState *equation, Dome *dome, Error *error);

DomePoint dome_interpolate(const Dome *dome, double parameter);

enum { MAX_CROSSINGS = 8 };

/* Finds the points at which a column has a value, in their order along the line. Returns their
 * count. */
int dome_cross(const Dome *dome, DomeColumn column, double value, DomePoint found[MAX_CROSSINGS]);

bool dome_contains(const Dome *dome, double log_density, double temperature);

/* The lowest temperature of a single phase at a density. The second function is faster, and gives a
 * bound just below that temperature. */
double dome_min_temperature(const Dome *dome, double log_density);
double dome_min_temperature_bound(const Dome *dome, double log_density);
