/* Richardson extrapolation of the central differences over one step and over two. */
#include "driver/finite_difference.h"

#include "base/pool.h"

#include <math.h>

enum { MAX_TRIES = 4, STEP_REDUCTION = 10 };

/* The two differences may disagree by this fraction. The error of their extrapolation is about its
 * square. */
static const double MAX_DISAGREEMENT = 2e-4;

/* The relative precision of the function's values. */
static const double NOISE = 1e-11;

typedef struct {
    double derivative;
    double disagreement; /* of the two differences, relative to the derivative; 0 if it is noise */
} RichardsonEstimate;

/* For value k of the samples, which are [4][count]. */
static RichardsonEstimate extrapolate(size_t count, size_t k, double step, const double samples[])
{
    double near = (samples[k] - samples[count + k]) / (2 * step);
    double far = (samples[2 * count + k] - samples[3 * count + k]) / (4 * step);
    RichardsonEstimate result = {.derivative = near + (near - far) / 3};
    if (fabs(near - far) * step > NOISE * fabs(samples[k]))
        result.disagreement = fabs((near - far) / result.derivative);
    return result;
}

Status central_difference(SampledFunction function, double step, double derivatives[], Error *error)
{
    SCRATCH_POOL(scratch);
    static const double offsets[] = {1, -1, 2, -2};
    size_t count = function.count;
    double *samples = NEW(scratch, double, 4 * count);
    double disagreement = NAN;
    for (int tries = 0; tries < MAX_TRIES && !(disagreement <= MAX_DISAGREEMENT); tries++) {
        double h = step / pow(STEP_REDUCTION, tries);
        Status status = STATUS_OK;
        for (int k = 0; k < LENGTH(offsets) && status == STATUS_OK; k++)
            status =
                function.evaluate(function.context, offsets[k] * h, &samples[k * count], error);
        if (status == STATUS_UNCONVERGED)
            continue;
        TRY(status);
        double next = 0;
        for (int k = 0; k < function.monitored; k++)
            next = fmax(next, extrapolate(count, (size_t)k, h, samples).disagreement);
        /* A truncation error would have fallen by the square of the reduction, so this is
         * round-off. */
        if (next > disagreement / STEP_REDUCTION)
            break;
        disagreement = next;
        for (size_t k = 0; k < count; k++)
            derivatives[k] = extrapolate(count, k, h, samples).derivative;
    }
    return isnan(disagreement) ? STATUS_UNCONVERGED : STATUS_OK;
}
