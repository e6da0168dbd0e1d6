/* How much of a given signal a timeline can represent. */
#pragma once

#include "time/spectral_lines.h"
#include "time/time_grid.h"

/* All in the signal's units, and zero for one that is constant to round-off. */
typedef struct {
    double variation; /* about its value at t = 0 */
    double miss;      /* the error of its interpolant */
    double drift;     /* its change over the timeline's span */
} Coverage;

Coverage coverage_measure(const TimeGrid *time_grid, Signal signal);
