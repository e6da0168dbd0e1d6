/* Outputs of stations: a field of a mixed-out state, or the change from one station to another,
 * such as a loss or an efficiency. */
#pragma once

#include "output/integrals.h"

typedef struct {
    const OutputType *output;
    Weighting weighting; /* WEIGHT_NONE mixes a station out; the others average it for a change */
    const Row *row;      /* the frame of relative values; null for the frame at rest */
} StationAverage;

/* The integrand whose sums the functions below take. */
Integrand station_average_integrand(Weighting weighting);

/* The output's value; NaN if a station has no state. The second station counts only for a
 * change. */
double station_average_value(const Physics *physics, StationAverage average,
                             const Sums stations[2]);

/* Reverse mode of station_average_value: sets the adjoints of the sums, for the adjoint `seed` of
 * the value. */
void station_average_reverse(const Physics *physics, StationAverage average, const Sums stations[2],
                             double seed, Sums adjoints[2]);
