/* Central differences of fourth order, for functions that are expensive to evaluate. */
#pragma once

#include "base/error.h"

#include <stddef.h>

typedef struct {
    /* Sets values[count] at an offset from the point of differentiation. STATUS_UNCONVERGED means
     * that the function has no values so far away. */
    Status (*evaluate)(void *context, double offset, double values[], Error *error);
    void *context;
    size_t count;
    int monitored; /* how many of the first values control the step */
} SampledFunction;

/* Sets derivatives[count]. The offsets are step, -step, 2 step and -2 step, in that order. The step
 * is shortened if there are no values there, or if the monitored values show a truncation error. */
Status central_difference(SampledFunction function, double step, double derivatives[],
                          Error *error);
