/* Comparison of a signal with its interpolant. */
#include "time/coverage.h"

#include <math.h>

enum { PROBES = 240 };

static double synthesize(Frequencies set, const double complex spectrum[], double time)
{
    double sum = creal(spectrum[0]);
    for (int k = 0; k < set.count; k++)
        sum += creal(spectrum[1 + k] * cexp(2 * M_PI * I * set.values[k] * time));
    return sum;
}

Coverage coverage_measure(const TimeGrid *time_grid, Signal signal)
{
    SCRATCH_POOL(scratch);
    double *values = NEW(scratch, double, time_grid->count), span = time_grid->span;
    for (int n = 0; n < time_grid->count; n++)
        values[n] = signal.at(signal.context, time_grid->times[n]);
    const double complex *spectrum = time_grid_spectrum(scratch, time_grid, values);
    double variation = 0, interpolation_error = 0, drift = 0;
    for (int k = 1; k <= PROBES; k++) {
        double time = span ? span * fmod(k * (sqrt(5) - 1) / 2, 1) : exp(0.1 * (k - PROBES / 2.0));
        double value = signal.at(signal.context, time);
        variation = fmax(variation, fabs(value - values[0]));
        interpolation_error =
            fmax(interpolation_error, fabs(value - synthesize(time_grid->set, spectrum, time)));
        drift = fmax(drift, fabs(value - signal.at(signal.context, time + span)));
    }
    return variation > 1e-12 * fabs(values[0]) ? (Coverage){variation, interpolation_error, drift}
                                               : (Coverage){0};
}
