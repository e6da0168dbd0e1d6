/* The waves that neighbouring blade rows have at a row's interfaces, at frequencies that the row's
 * own set lacks. */
#pragma once

#include "interface/coupled_boundary.h"

/* The waves that arrive at one coupled boundary. */
typedef struct {
    CoupledBoundary boundary;
    double complex *amplitudes; /* [candidates][components][the boundary's size] */
} IncidentWave;

typedef struct {
    Frequencies candidates;
    int components, count;
    IncidentWave *items;
} IncidentWaves;

/* `vector` is the solution, at the instants of the time grid. */
IncidentWaves incident_waves_find(Pool *pool, const Space *space, const TimeGrid *time_grid,
                                  const double vector[], int row, Frequencies candidates);

/* Adds the waves to the traces of a state at one time. */
void incident_waves_add(const IncidentWaves *waves, double time, double state[]);
