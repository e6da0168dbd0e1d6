/* The frequencies of a signal that can only be evaluated, such as a formula. */
#pragma once

#include "time/frequencies.h"

#include <complex.h>

typedef struct {
    double (*at)(void *context, double time);
    void *context;
} Signal;

/* A spectral line. Its strength is its amplitude over that of the strongest. */
typedef struct {
    double frequency, strength;
} Line;

typedef struct {
    int count;
    Line *items;
} Lines;

/* The strongest first, and to about twelve digits for a smooth signal. Empty if none stands out, as
 * for a ramp. Those of a signal with jumps are known less well, and are drawn to multiples of
 * `likely` ones. The search starts near the first of these. */
Lines lines_measure(Pool *pool, Signal signal, Frequencies likely);

/* Their frequencies alone. */
Frequencies lines_find(Pool *pool, Signal signal, Frequencies likely);

/* The mean over some hundreds of cycles of a frequency, and the variation about it. */
double lines_mean(Signal signal, double frequency, double *variation);

/* The complex amplitude of one of a signal's lines, at t = 0. */
double complex lines_amplitude(Signal signal, Frequencies lines, int line);
