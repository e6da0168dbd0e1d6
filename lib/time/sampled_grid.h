/* The time grid of a march: time levels that were solved one after another, and need not be
 * periodic. */
#pragma once

#include "time/time_grid.h"

enum { STENCIL_POINTS = 6 };

/* The times must increase. The grid's span covers all of them, and its analysis takes the last
 * value for the mean. */
TimeGrid *sampled_grid_new(Pool *pool, int count, const double times[], double time_scale);

/* Whether the time lies within the grid, so that a signal can be interpolated there. */
bool sampled_grid_covers(const TimeGrid *time_grid, double time);

/* The weights of Lagrange interpolation through the nearest time levels. */
typedef struct {
    int first, count;
    double weights[STENCIL_POINTS];
    /* The weights of the interpolant's highest term, which estimates its error. */
    double error_weights[STENCIL_POINTS];
} Stencil;
Stencil sampled_grid_stencil(const TimeGrid *time_grid, double time);

/* The length of the window from which a set's Fourier coefficients are taken: the set's period,
 * unless that is too long to march through. */
double sampled_grid_window(Frequencies set);

/* Returns the end of a grid that covers the window, with a Fourier analysis for those of the set's
 * frequencies that the time levels resolve. */
TimeGrid *sampled_grid_analyze(Pool *pool, const TimeGrid *time_grid, Frequencies set,
                               double window);
