/* Outputs of stations: a field of a mixed-out state, or the change from one station to another. */
#pragma once

#include "output/integrals.h"

typedef struct {
    const OutputType *output;
    Weighing weighing; /* WEIGH_LOAD mixes a station out; the others take a change's averages */
    const Row *row;    /* in whose frame relative values are; null for that at rest */
} StationAverage;

/* Its sums are those that the functions below take. */
Integrand mixing_integrand(Weighing weighting);

/* The second station counts only for a change. NaN if a station has no state. */
double mixing_value(const Physics *physics, StationAverage average, const Sums stations[2]);

/* Sets the pulls of the sums, for that value times the seed. */
void station_average_reverse(const Physics *physics, StationAverage average, const Sums stations[2],
                             double seed, Sums adjoints[2]);
