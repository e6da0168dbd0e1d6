/* Spectral estimation with a Gaussian window.
 *
 * This window turns a sinusoid into a Gaussian peak, so a parabola through the logarithms of three
 * bins gives the frequency exactly. The right length of the window is not known beforehand. It is
 * the length whose spectral lines also reproduce the signal between the samples. */
#include "time/spectral_lines.h"

#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SAMPLES = 1 << 15, MAX_LINES = 64, PROBES = 32, WINDOWS = 25 };

/* The window is this many standard deviations long, which puts its ends at 1e-14. */
static const double DEVIATIONS = 16;

/* The length of the first window, in cycles of a likely frequency. It is not a round number, so
 * that aliases do not fall on the spectral lines. */
static const double CYCLES = 331.7319;

/* Fractions of the signal's variation: the smallest peak that counts, the error at which a signal
 * is reproduced, and the largest error at which any lines are accepted. */
static const double MIN_PEAK = 1e-7, REPRODUCED = 1e-5, MAX_ERROR = 0.6;

/* The relative error of a frequency in a signal with jumps, whose aliases crowd the spectrum. */
static const double JUMP_ERROR = 1e-4;

typedef struct {
    double frequency;
    double complex amplitude; /* with the phase at the window's middle */
} Peak;

typedef struct {
    double window, mean, variation;
    double error; /* of the sum of the lines, relative to the variation */
    int count;
    Peak *lines;
} WindowFit;

static int by_amplitude(const void *a, const void *b)
{
    double first = cabs(((const Peak *)a)->amplitude), second = cabs(((const Peak *)b)->amplitude);
    return (first < second) - (first > second);
}

/* The FFT of the windowed signal, scaled so that a line's peak is its amplitude. Also sets the mean
 * and the variation. */
static double complex *transform(Pool *pool, Signal signal, WindowFit *fit)
{
    double *samples = NEW(pool, double, SAMPLES), *weights = NEW(pool, double, SAMPLES), area = 0;
    double complex *bins = NEW(pool, double complex, SAMPLES / 2 + 1);
    for (int n = 0; n < SAMPLES; n++) {
        double offset = DEVIATIONS * ((double)n / SAMPLES - 0.5);
        samples[n] = signal.at(signal.context, fit->window * n / SAMPLES);
        area += weights[n] = exp(-offset * offset / 2);
        fit->mean += (samples[n] - fit->mean) * weights[n] / area;
    }
    for (int n = 0; n < SAMPLES; n++) {
        samples[n] = (samples[n] - fit->mean) * weights[n];
        fit->variation = fmax(fit->variation, fabs(samples[n]));
        samples[n] *= 2 / area;
    }
    fftw_plan plan = fftw_plan_dft_r2c_1d(SAMPLES, samples, bins, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    return bins;
}

/* A peak of the wrong width is rejected: it is a drift, or two lines that this window cannot
 * resolve. */
static void collect_peaks(Pool *pool, const double complex bins[], WindowFit *fit)
{
    double threshold = fmax(MIN_PEAK * fit->variation, 1e-13 * fabs(fit->mean));
    double curvature = -pow(2 * M_PI / DEVIATIONS, 2);
    for (int k = (int)DEVIATIONS; k < SAMPLES / 2 - 1; k++) {
        double peak = cabs(bins[k]);
        if (!(peak > threshold && peak > cabs(bins[k - 1]) && peak >= cabs(bins[k + 1])))
            continue;
        double below = log(cabs(bins[k - 1]) / peak), above = log(cabs(bins[k + 1]) / peak);
        double bin_offset = (below - above) / (2 * (below + above));
        if (fabs((below + above) / curvature - 1) < 0.02)
            *APPEND(pool, fit->lines, fit->count) =
                (Peak){(k + bin_offset) / fit->window,
                       (k % 2 ? -1 : 1) * bins[k] * exp(-curvature * bin_offset * bin_offset / 2)};
    }
    if (fit->count)
        qsort(fit->lines, (size_t)fit->count, sizeof(Peak), by_amplitude);
    fit->count = fit->count < MAX_LINES ? fit->count : MAX_LINES;
}

static WindowFit try_window(Pool *pool, Signal signal, double window)
{
    SCRATCH_POOL(scratch);
    WindowFit fit = {.window = window};
    collect_peaks(pool, transform(scratch, signal, &fit), &fit);
    double squared_error = 0, squared_signal = 0;
    for (int k = 1; k <= PROBES; k++) {
        double offset = window * (fmod(k * (sqrt(5) - 1) / 2, 1) - 0.5) / 4;
        double rest = signal.at(signal.context, window / 2 + offset) - fit.mean;
        squared_signal += rest * rest;
        for (const Peak *line = fit.lines; line && line < fit.lines + fit.count; line++)
            rest -= creal(line->amplitude * cexp(2 * M_PI * I * line->frequency * offset));
        squared_error += rest * rest;
    }
    fit.error = fit.count ? sqrt(squared_error / squared_signal) : INFINITY;
    return fit;
}

static double round_to(int digits, double frequency)
{
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, frequency);
    return strtod(text, NULL);
}

/* Rounds an inaccurate frequency to the simplest that it could be: a multiple of a likely or an
 * already found frequency, or a short decimal. */
static double round_frequency(double estimate, Frequencies likely, Frequencies found)
{
    for (int k = 0; k < likely.count + found.count; k++) {
        double base = k < likely.count ? likely.values[k] : found.values[k - likely.count];
        double multiple = round(estimate / base);
        if (multiple <= MAX_HARMONICS && fabs(multiple * base - estimate) < JUMP_ERROR * estimate)
            return multiple * base;
    }
    return fabs(round_to(3, estimate) - estimate) < JUMP_ERROR * estimate ? round_to(3, estimate)
                                                                          : estimate;
}

double signal_mean(Signal signal, double frequency, double *variation)
{
    SCRATCH_POOL(scratch);
    WindowFit fit = {.window = CYCLES / frequency};
    transform(scratch, signal, &fit);
    *variation = fit.variation;
    return fit.mean;
}

SpectralLines spectral_lines_find(Pool *pool, Signal signal, Frequencies likely)
{
    SCRATCH_POOL(scratch);
    WindowFit best = {.error = 2 * MAX_ERROR};
    for (int k = 0; k < WINDOWS && best.error > REPRODUCED; k++) {
        int power = k % 2 ? (k + 1) / 2 : -k / 2;
        WindowFit fit = try_window(
            scratch, signal, ldexp(CYCLES / (likely.count ? likely.values[0] : 1), 2 * power));
        best = fit.error < best.error / 2 ? fit : best;
    }
    /* A line that is smaller than the unexplained part of the signal may be an alias of that
     * part. */
    Frequencies found = {0};
    SpectralLines lines = {0};
    for (int k = 0; k < best.count; k++) {
        double frequency = best.lines[k].frequency, amplitude = cabs(best.lines[k].amplitude);
        if (k == 0 || amplitude > best.error * best.variation)
            frequencies_add(scratch, &found,
                            best.error > REPRODUCED ? round_frequency(frequency, likely, found)
                                                    : round_to(12, frequency));
        if (found.count > lines.count)
            *APPEND(pool, lines.items, lines.count) = (SpectralLine){
                found.values[found.count - 1], amplitude / cabs(best.lines->amplitude)};
    }
    return lines;
}

Frequencies spectral_lines_frequencies(Pool *pool, Signal signal, Frequencies likely)
{
    SCRATCH_POOL(scratch);
    SpectralLines lines = spectral_lines_find(scratch, signal, likely);
    Frequencies found = {0};
    for (int k = 0; k < lines.count; k++)
        *APPEND(pool, found.values, found.count) = lines.items[k].frequency;
    return found;
}

/* A Gaussian window whose standard deviation is BEATS beat periods suppresses the nearest other
 * line to round-off. The samples are spaced so that no other line aliases onto this one. */
double complex signal_amplitude(Signal signal, Frequencies lines, int line)
{
    static const double BEATS = 1.3, HALF_WIDTHS = 8, MAX_SAMPLES = 50000;
    double frequency = lines.values[line], gap = frequency, highest = frequency;
    for (int k = 0; k < lines.count; k++) {
        gap = k == line ? gap : fmin(gap, fabs(lines.values[k] - frequency));
        highest = fmax(highest, lines.values[k]);
    }
    double width = BEATS / gap;
    double step = fmax(1 / (4 * M_PI * highest), HALF_WIDTHS * width / MAX_SAMPLES);
    double total = 0;
    double complex sum = 0;
    for (int half = (int)(HALF_WIDTHS * width / step), n = 0; n <= 2 * half; n++) {
        double weight = exp(-0.5 * pow((n - half) * step / width, 2)), time = n * step;
        sum += weight * signal.at(signal.context, time) * cexp(-2 * M_PI * I * frequency * time);
        total += weight;
    }
    return 2 * sum / total;
}
