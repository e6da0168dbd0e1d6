/* The timeline of a march: moments that were solved one after another, and need not repeat. */
#pragma once

#include "time/time_grid.h"

enum { STENCIL_POINTS = 6 };

/* The times must rise. It shows all of them, and takes the last value for the mean. */
TimeGrid *sampled_new(Pool *pool, int count, const double times[], double time_scale);

/* Whether it can be interpolated there. */
bool sampled_covers(const TimeGrid *time_grid, double time);

/* The weights of a polynomial through the nearest moments. */
typedef struct {
    int first, count;
    double weights[STENCIL_POINTS];
    double doubts[STENCIL_POINTS]; /* those of its highest term, which estimates its error */
} Stencil;
Stencil sampled_stencil(const TimeGrid *time_grid, double time);

/* The stretch of time from which a set's coefficients are taken: its period, if that is not too
 * long to wait for. */
double sampled_window(Frequencies set);

/* The end of a timeline that covers a window, with an analysis for those of the set's frequencies
 * that its moments resolve. */
TimeGrid *sampled_analyze(Pool *pool, const TimeGrid *time_grid, Frequencies set, double window);
