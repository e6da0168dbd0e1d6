/* The transform that makes the time derivative diagonal, applied to long vectors.
 *
 * D has the eigenvalues 0 and +-i omega; holding an instant shifts them. A real vector needs one
 * mode of each conjugate pair. */
#pragma once

#include "spectral/timeline.h"

typedef struct {
    const Timeline *timeline;
    int count, width;
    double complex *rates; /* [count]: see fourier_rate */
    double *values; /* [instants][width]: the input of analysis, and the result of synthesis */
    double complex *modes;                /* [count][width]; synthesis destroys them */
    void *plans[2];                       /* FFTW's, for harmonics with no instant held */
    double complex *analysis, *synthesis; /* [count][instants], otherwise */
} Fourier;

Fourier *fourier_new(Pool *pool, const Timeline *timeline, int width);

/* With `transposed` in both, and each mode's matrix transposed between them, the three make the
 * transpose of what they would without. */
void fourier_analyze(Fourier *fourier, bool transposed);
void fourier_synthesize(Fourier *fourier, bool transposed);

/* A mode's eigenvalue. If that is real, so is the mode. One moment's D may change at any time. */
static inline double complex fourier_rate(const Fourier *fourier, int mode)
{
    return fourier->timeline->count == 1 ? fourier->timeline->derivative[0] : fourier->rates[mode];
}
