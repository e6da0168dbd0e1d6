/* The transform that makes the time derivative diagonal, applied to long vectors.
 *
 * On the instants that are solved for, D is skew, so its eigenvalues are 0 or pairs +-i omega. A
 * real vector needs one mode of each pair. */
#pragma once

#include "spectral/timeline.h"

typedef struct {
    const Timeline *timeline;
    int count, width;
    double *omega;  /* [count]; the mode with omega = 0 is real */
    double *values; /* [instants][width]: the input of analysis, and the result of synthesis */
    double complex *modes;        /* [count][width]; synthesis destroys them */
    void *plans[2];               /* FFTW's, when no instant is held */
    double complex *eigenvectors; /* [count][instants], otherwise */
} Fourier;

Fourier *fourier_new(Pool *pool, const Timeline *timeline, int width);
void fourier_analyze(Fourier *fourier);
void fourier_synthesize(Fourier *fourier);
