/* Spectral estimation: the frequencies of a signal that can only be evaluated, such as a
 * formula. */
#pragma once

#include "time/frequencies.h"

#include <complex.h>

typedef struct {
    double (*at)(void *context, double time);
    void *context;
} Signal;

/* A spectral line. Its amplitude is relative to that of the strongest line. */
typedef struct {
    double frequency, amplitude;
} SpectralLine;

typedef struct {
    int count;
    SpectralLine *items;
} SpectralLines;

/* Finds the spectral lines, strongest first, to about twelve digits for a smooth signal. There are
 * none if no peak stands out, as for a ramp. The lines of a signal with jumps are less accurate,
 * and are rounded to nearby multiples of the `likely` frequencies. The search starts near the first
 * likely frequency. */
SpectralLines spectral_lines_find(Pool *pool, Signal signal, Frequencies likely);

/* The frequencies of those spectral lines. */
Frequencies spectral_lines_frequencies(Pool *pool, Signal signal, Frequencies likely);

/* Returns the signal's mean over some hundreds of cycles of a frequency, and gives the variation
 * about that mean. */
double signal_mean(Signal signal, double frequency, double *variation);

/* The complex amplitude at t = 0 of the frequency with index `line` among the signal's `lines`. */
double complex signal_amplitude(Signal signal, Frequencies lines, int line);
