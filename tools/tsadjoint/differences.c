/* Differences over one and two steps, whose gap tells how good their extrapolation is. */
#include "differences.h"

#include "base/pool.h"

#include <math.h>
#include <string.h>

enum { MAX_TRIES = 4, SHORTENING = 10 };

/* The error is about the square of the gap. Values are trusted to the other figure. */
static const double WIDEST_GAP = 2e-4, NOISE = 1e-11;

/* Gives the largest relative gap that noise does not explain. */
static double extrapolate(int count, double step, const double values[], double slopes[])
{
    double widest = 0;
    for (int k = 0; k < count; k++) {
        double near = (values[k] - values[count + k]) / (2 * step),
               far = (values[2 * count + k] - values[3 * count + k]) / (4 * step);
        slopes[k] = near + (near - far) / 3;
        if (fabs(near - far) * step > NOISE * fabs(values[k]))
            widest = fmax(widest, fabs((near - far) / slopes[k]));
    }
    return widest;
}

Status differences_take(Sampled *function, void *context, int count, double step, double slopes[],
                        Error *error)
{
    SCRATCH_POOL(scratch);
    static const double offsets[] = {1, -1, 2, -2};
    double *values = NEW(scratch, double, 4 * count), *trial = NEW(scratch, double, count),
           gap = NAN;
    for (int tries = 0; tries < MAX_TRIES && !(gap <= WIDEST_GAP); tries++) {
        double h = step / pow(SHORTENING, tries);
        Status status = STATUS_OK;
        for (int k = 0; k < LENGTH(offsets) && status == STATUS_OK; k++)
            status = function(context, offsets[k] * h, &values[k * count], error);
        if (status == STATUS_UNCONVERGED)
            continue;
        TRY(status);
        double next = extrapolate(count, h, values, trial);
        if (next > gap / SHORTENING) /* truncation would have fallen by its square */
            break;
        gap = next;
        memcpy(slopes, trial, count * sizeof *trial);
    }
    return isnan(gap) ? STATUS_UNCONVERGED : STATUS_OK;
}
