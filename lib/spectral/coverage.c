/* Comparison of a signal with its interpolant, and a search for the frequency that is missing. */
#include "spectral/coverage.h"

#include <fftw3.h>
#include <math.h>
#include <stdbool.h>

enum { SAMPLES = 1 << 16, PERIODS = 32, PROBES = 24, LEAK = 2 /* bins */ };

/* The position, in bins, of the highest peak in the spectrum of a window. Multiples of PERIODS up
 * to the harmonic `known` are passed over. */
static double find_peak(Signal signal, double window, int known)
{
    SCRATCH_POOL(scratch);
    double *samples = NEW(scratch, double, SAMPLES);
    double complex *bins = NEW(scratch, double complex, SAMPLES / 2 + 1);
    fftw_plan plan = fftw_plan_dft_r2c_1d(SAMPLES, samples, bins, FFTW_ESTIMATE);
    double first = signal.at(signal.context, 0);
    for (int n = 0; n < SAMPLES; n++) /* Hann's window */
        samples[n] = (signal.at(signal.context, window * n / SAMPLES) - first) *
                     (1 - cos(2 * M_PI * n / SAMPLES));
    fftw_execute(plan);
    fftw_destroy_plan(plan);

    int best = SAMPLES / 2 - 1;
    for (int k = LEAK; k < SAMPLES / 2; k++) {
        bool is_known = (k + 1) % PERIODS <= LEAK && (k + 1) / PERIODS <= known;
        best = !is_known && cabs(bins[k]) > cabs(bins[best]) ? k : best;
    }
    double below = cabs(bins[best - 1]), peak = cabs(bins[best]), above = cabs(bins[best + 1]);
    if (!(peak >= below && peak > 1e-9 * fabs(first) * SAMPLES))
        return 0; /* the flank of a drift, or round-off */
    return best + 2 * (above - below) / (below + 2 * peak + above); /* exact for one sinusoid */
}

/* With no period to go by, widen the window until it holds several cycles. */
static double any_frequency(Signal signal)
{
    for (int decade = -6; decade <= 6; decade++) {
        double window = pow(10, decade), bin = find_peak(signal, window, 0);
        if (bin > 8 && bin < SAMPLES / 8.0)
            return bin / window;
    }
    return 0;
}

static double interpolant(const Timeline *timeline, const double values[], double time)
{
    SCRATCH_POOL(scratch);
    const double *weights = timeline_weights(scratch, timeline, time);
    double sum = 0;
    for (int n = 0; n < timeline->count; n++)
        sum += weights[n] * values[n];
    return sum;
}

Coverage coverage_measure(const Timeline *timeline, Signal signal)
{
    SCRATCH_POOL(scratch);
    double *values = NEW(scratch, double, timeline->count), period = timeline->period;
    for (int n = 0; n < timeline->count; n++)
        values[n] = signal.at(signal.context, timeline->times[n]);
    double variation = 0, miss = 0, drift = 0;
    for (int k = 1; k <= PROBES; k++) {
        double time = period ? period * fmod(k * (sqrt(5) - 1) / 2, 1) : exp(k - PROBES / 2.0);
        double value = signal.at(signal.context, time);
        variation = fmax(variation, fabs(value - values[0]));
        miss = fmax(miss, fabs(value - interpolant(timeline, values, time)));
        drift = fmax(drift, fabs(value - signal.at(signal.context, time + period)));
    }
    return variation > 1e-12 * fabs(values[0]) ? (Coverage){variation, miss, drift} : (Coverage){0};
}

double coverage_missing_frequency(const Timeline *timeline, Signal signal)
{
    if (!timeline->period)
        return any_frequency(signal);
    double window = PERIODS * timeline->period, bin = find_peak(signal, window, 0);
    double harmonic = round(bin / PERIODS);
    if (fabs(bin - harmonic * PERIODS) < 1e-3 && harmonic <= timeline->harmonics)
        bin = find_peak(signal, window, timeline->harmonics);
    return bin / window;
}
