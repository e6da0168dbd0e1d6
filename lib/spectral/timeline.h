/* The instants at which a flow is solved, and the time derivative that couples them.
 * Chaurasia (2014), section 2.1. */
#pragma once

#include "base/pool.h"

#include <complex.h>

enum { MAX_HARMONICS = 200 };

typedef struct {
    int count;           /* of instants */
    int held;            /* the first `held` of them, 0 or 1, are prescribed and not solved for */
    int harmonics;       /* the number of frequencies above zero */
    double period;       /* 0 for a steady flow */
    double time_scale;   /* the shortest period resolved; 0 for a steady flow */
    double *frequencies; /* [1 + harmonics], in cycles per unit time, starting with 0 */
    double *times;       /* [count] */
    double *derivative;  /* D, [count][count] */
} Timeline;

/* Evenly spaced instants, 2 * harmonics + 1 of them. With no harmonics, the steady timeline. */
Timeline *timeline_new(Pool *pool, double frequency, int harmonics, int held);

/* The timeline of the first few harmonics. */
Timeline *timeline_truncate(Pool *pool, const Timeline *source, int harmonics);

/* One moment of a periodic flow, for looking at it. */
Timeline *timeline_snapshot(Pool *pool, const Timeline *source, double time);

/* The signal with these values at the instants is the sum of Re(c_k exp(2 pi i f_k t)).
 * Gives c, [1 + harmonics]. */
double complex *timeline_spectrum(Pool *pool, const Timeline *timeline, const double values[]);

/* The signal at any time is the sum of its values times these weights, [count]. */
double *timeline_weights(Pool *pool, const Timeline *timeline, double time);

/* The matrix [to->count][from->count] that keeps the harmonics which both have. Harmonics go by
 * their number, so the periods may differ. */
double *timeline_projection(Pool *pool, const Timeline *from, const Timeline *to);
