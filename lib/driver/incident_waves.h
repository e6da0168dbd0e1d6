/* The waves that other rows hold at a row's interfaces, and that its own set has no room for. */
#pragma once

#include "interface/coupled_boundary.h"

typedef struct {
    CoupledBoundary boundary;
    double complex *amplitudes; /* [candidates][components][the seam's size] */
} IncidentWave;

typedef struct {
    Frequencies candidates;
    int components, count;
    IncidentWave *items;
} IncidentWaves;

/* `vector` is the solution, at the instants of the timeline. */
IncidentWaves incident_waves_find(Pool *pool, const Space *space, const TimeGrid *time_grid,
                                  const double vector[], int row, Frequencies candidates);

/* Adds them to the traces of a state at one time. */
void incident_waves_add(const IncidentWaves *arrivals, double time, double state[]);
