/* Spectral lines through a Gaussian window.
 *
 * That window turns a sinusoid into a Gaussian peak, so a parabola through the logarithms of three
 * bins gives its frequency exactly. The length of the window is unknown; the right one is that
 * whose lines also reproduce the signal between the samples. */
#include "time/spectral_lines.h"

#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SAMPLES = 1 << 15, MOST_LINES = 64, PROBES = 32, WINDOWS = 25 };

/* The window is this many standard deviations long, which puts its ends at 1e-14. */
static const double DEVIATIONS = 16;

/* The first window, in cycles of a likely frequency. It is no round number, so that aliases miss
 * the lines.
 */
static const double CYCLES = 331.7319;

/* Shares of the signal's variation. */
static const double FAINTEST = 1e-7, REPRODUCED = 1e-5, UNEXPLAINED = 0.6;

/* The relative error of a line in a signal with jumps, whose aliases crowd it. */
static const double ROUGH = 1e-4;

typedef struct {
    double frequency;
    double complex amplitude; /* with the phase at the window's middle */
} Peak;

typedef struct {
    double window, mean, variation;
    double miss; /* of the lines' sum, over the variation */
    int count;
    Peak *lines;
} Attempt;

static int by_strength(const void *a, const void *b)
{
    double first = cabs(((const Peak *)a)->amplitude), second = cabs(((const Peak *)b)->amplitude);
    return (first < second) - (first > second);
}

/* Scaled so that a line's peak is its amplitude. */
static double complex *transform(Pool *pool, Signal signal, Attempt *attempt)
{
    double *samples = NEW(pool, double, SAMPLES), *weights = NEW(pool, double, SAMPLES), area = 0;
    double complex *bins = NEW(pool, double complex, SAMPLES / 2 + 1);
    for (int n = 0; n < SAMPLES; n++) {
        double offset = DEVIATIONS * ((double)n / SAMPLES - 0.5);
        samples[n] = signal.at(signal.context, attempt->window * n / SAMPLES);
        area += weights[n] = exp(-offset * offset / 2);
        attempt->mean += (samples[n] - attempt->mean) * weights[n] / area;
    }
    for (int n = 0; n < SAMPLES; n++) {
        samples[n] = (samples[n] - attempt->mean) * weights[n];
        attempt->variation = fmax(attempt->variation, fabs(samples[n]));
        samples[n] *= 2 / area;
    }
    fftw_plan plan = fftw_plan_dft_r2c_1d(SAMPLES, samples, bins, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    return bins;
}

/* A peak of the wrong width is a drift, or two lines that this window cannot part. */
static void collect_peaks(Pool *pool, const double complex bins[], Attempt *attempt)
{
    double least = fmax(FAINTEST * attempt->variation, 1e-13 * fabs(attempt->mean));
    double curvature = -pow(2 * M_PI / DEVIATIONS, 2);
    for (int k = (int)DEVIATIONS; k < SAMPLES / 2 - 1; k++) {
        double peak = cabs(bins[k]);
        if (!(peak > least && peak > cabs(bins[k - 1]) && peak >= cabs(bins[k + 1])))
            continue;
        double below = log(cabs(bins[k - 1]) / peak), above = log(cabs(bins[k + 1]) / peak);
        double shift = (below - above) / (2 * (below + above));
        if (fabs((below + above) / curvature - 1) < 0.02)
            *APPEND(pool, attempt->lines, attempt->count) =
                (Peak){(k + shift) / attempt->window,
                       (k % 2 ? -1 : 1) * bins[k] * exp(-curvature * shift * shift / 2)};
    }
    if (attempt->count)
        qsort(attempt->lines, (size_t)attempt->count, sizeof(Peak), by_strength);
    attempt->count = attempt->count < MOST_LINES ? attempt->count : MOST_LINES;
}

static Attempt try_window(Pool *pool, Signal signal, double window)
{
    SCRATCH_POOL(scratch);
    Attempt attempt = {.window = window};
    collect_peaks(pool, transform(scratch, signal, &attempt), &attempt);
    double missed = 0, all = 0;
    for (int k = 1; k <= PROBES; k++) {
        double offset = window * (fmod(k * (sqrt(5) - 1) / 2, 1) - 0.5) / 4;
        double rest = signal.at(signal.context, window / 2 + offset) - attempt.mean;
        all += rest * rest;
        for (const Peak *line = attempt.lines; line && line < attempt.lines + attempt.count; line++)
            rest -= creal(line->amplitude * cexp(2 * M_PI * I * line->frequency * offset));
        missed += rest * rest;
    }
    attempt.miss = attempt.count ? sqrt(missed / all) : INFINITY;
    return attempt;
}

static double round_to(int digits, double frequency)
{
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, frequency);
    return strtod(text, NULL);
}

/* The simplest frequency that a rough one could be: a multiple of a base, or a short decimal. */
static double sharpen(double rough, Frequencies likely, Frequencies found)
{
    for (int k = 0; k < likely.count + found.count; k++) {
        double base = k < likely.count ? likely.values[k] : found.values[k - likely.count];
        double multiple = round(rough / base);
        if (multiple <= MAX_HARMONICS && fabs(multiple * base - rough) < ROUGH * rough)
            return multiple * base;
    }
    return fabs(round_to(3, rough) - rough) < ROUGH * rough ? round_to(3, rough) : rough;
}

double lines_mean(Signal signal, double frequency, double *variation)
{
    SCRATCH_POOL(scratch);
    Attempt attempt = {.window = CYCLES / frequency};
    transform(scratch, signal, &attempt);
    *variation = attempt.variation;
    return attempt.mean;
}

Lines lines_measure(Pool *pool, Signal signal, Frequencies likely)
{
    SCRATCH_POOL(scratch);
    Attempt best = {.miss = 2 * UNEXPLAINED};
    for (int k = 0; k < WINDOWS && best.miss > REPRODUCED; k++) {
        int power = k % 2 ? (k + 1) / 2 : -k / 2;
        Attempt attempt = try_window(
            scratch, signal, ldexp(CYCLES / (likely.count ? likely.values[0] : 1), 2 * power));
        best = attempt.miss < best.miss / 2 ? attempt : best;
    }
    /* Lines that are small beside what is left unexplained may be its aliases. */
    Frequencies found = {0};
    Lines lines = {0};
    for (int k = 0; k < best.count; k++) {
        double frequency = best.lines[k].frequency, amplitude = cabs(best.lines[k].amplitude);
        if (k == 0 || amplitude > best.miss * best.variation)
            frequencies_add(scratch, &found,
                            best.miss > REPRODUCED ? sharpen(frequency, likely, found)
                                                   : round_to(12, frequency));
        if (found.count > lines.count)
            *APPEND(pool, lines.items, lines.count) =
                (Line){found.values[found.count - 1], amplitude / cabs(best.lines->amplitude)};
    }
    return lines;
}

Frequencies lines_find(Pool *pool, Signal signal, Frequencies likely)
{
    SCRATCH_POOL(scratch);
    Lines lines = lines_measure(scratch, signal, likely);
    Frequencies found = {0};
    for (int k = 0; k < lines.count; k++)
        *APPEND(pool, found.values, found.count) = lines.items[k].frequency;
    return found;
}

/* A Gaussian window that is this many beats wide keeps the nearest other line out to round-off. The
 * samples are spaced so that no line aliases to this one. */
double complex lines_amplitude(Signal signal, Frequencies lines, int line)
{
    static const double BEATS = 1.3, REACH = 8, MOST_SAMPLES = 50000;
    double frequency = lines.values[line], gap = frequency, highest = frequency;
    for (int k = 0; k < lines.count; k++) {
        gap = k == line ? gap : fmin(gap, fabs(lines.values[k] - frequency));
        highest = fmax(highest, lines.values[k]);
    }
    double width = BEATS / gap, step = fmax(1 / (4 * M_PI * highest), REACH * width / MOST_SAMPLES),
           total = 0;
    double complex sum = 0;
    for (int half = (int)(REACH * width / step), n = 0; n <= 2 * half; n++) {
        double weight = exp(-0.5 * pow((n - half) * step / width, 2)), time = n * step;
        sum += weight * signal.at(signal.context, time) * cexp(-2 * M_PI * I * frequency * time);
        total += weight;
    }
    return 2 * sum / total;
}
