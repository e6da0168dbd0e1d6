/* The transform that makes the time derivative diagonal, applied to long vectors.
 *
 * D has the eigenvalues 0 and +-i omega; holding an instant shifts them. A real vector needs one
 * mode of each conjugate pair. With the few instants of a flow, a product with a dense matrix is
 * faster than a fast transform. */
#pragma once

#include "time/time_grid.h"

/* A real mode takes one row of the transform; a complex one two, for its two parts. */
typedef struct {
    const TimeGrid *time_grid;
    int count;
    double complex *rates;        /* [count]: see fourier_rate */
    int *rows;                    /* [count]: the first of each */
    double *analysis, *synthesis; /* [freedom][instants]: the factors of cosines and sines */
} Fourier;

Fourier *fourier_new(Pool *pool, const TimeGrid *time_grid);

/* Between values, [instants][width], and modes, [freedom][width]. With `transposed` in both, and
 * each mode's matrix transposed between them, the three make the transpose of what they would
 * without. */
void fourier_analyze(const Fourier *fourier, bool transposed, int width, const double values[],
                     double modes[]);
void fourier_synthesize(const Fourier *fourier, bool transposed, int width, const double modes[],
                        double values[]);

/* A mode's eigenvalue. If that is real, so is the mode. One moment's D may change at any time. */
static inline double complex fourier_rate(const Fourier *fourier, int mode)
{
    return fourier->time_grid->count == 1 ? fourier->time_grid->derivative[0]
                                          : fourier->rates[mode];
}
