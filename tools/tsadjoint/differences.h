/* Central differences of fourth order, for functions that are dear to evaluate. */
#pragma once

#include "base/error.h"

/* Sets values[count] at an offset from the point in question. STATUS_UNCONVERGED says that there
 * are none so far away. */
typedef Status Sampled(void *context, double offset, double values[], Error *error);

/* The offsets are step, -step, 2 step and -2 step, in that order. The step is shortened if there
 * are no values there, or if they show it to be too long. */
Status differences_take(Sampled *function, void *context, int count, double step, double slopes[],
                        Error *error);
