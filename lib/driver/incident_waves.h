/* The waves that other rows hold at a row's interfaces, and that its own set has no room for. */
#pragma once

#include "interface/coupled_boundary.h"

typedef struct {
    CoupledBoundary seam;
    double complex *amplitudes; /* [candidates][components][the seam's size] */
} Arrival;

typedef struct {
    Frequencies candidates;
    int components, count;
    Arrival *items;
} Arrivals;

/* `vector` is the solution, at the instants of the timeline. */
Arrivals arrivals_find(Pool *pool, const Space *space, const TimeGrid *time_grid,
                       const double vector[], int row, Frequencies candidates);

/* Adds them to the traces of a state at one time. */
void arrivals_add(const Arrivals *arrivals, double time, double state[]);
