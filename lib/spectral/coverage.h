/* How much of a given signal a timeline can represent. */
#pragma once

#include "spectral/timeline.h"

typedef struct {
    double (*at)(void *context, double time);
    void *context;
} Signal;

/* All in the signal's units, and zero for one that is constant to round-off. */
typedef struct {
    double variation; /* about its value at t = 0 */
    double miss;      /* the error of its interpolant */
    double drift;     /* its change over one period */
} Coverage;

Coverage coverage_measure(const Timeline *timeline, Signal signal);

/* The strongest frequency of the signal that the timeline lacks, or 0 if none stands out. */
double coverage_missing_frequency(const Timeline *timeline, Signal signal);
