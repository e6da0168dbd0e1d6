/* How well a time grid represents a prescribed signal. */
#pragma once

#include "time/spectral_lines.h"
#include "time/time_grid.h"

/* All members are in the signal's units, and are zero for a signal that is constant to
 * round-off. */
typedef struct {
    double variation;           /* the largest departure from the value at t = 0 */
    double interpolation_error; /* the largest error of the interpolant */
    double drift;               /* the largest change over the time grid's span */
} Coverage;

Coverage coverage_measure(const TimeGrid *time_grid, Signal signal);
