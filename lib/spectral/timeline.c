/* Evenly spaced instants and trigonometric interpolation on them. */
#include "spectral/timeline.h"

#include <fftw3.h>
#include <math.h>

Timeline *timeline_new(Pool *pool, double frequency, int harmonics, int held)
{
    int count = 2 * harmonics + 1;
    Timeline *line = NEW(pool, Timeline, 1);
    *line = (Timeline){
        .count = count,
        .held = held,
        .harmonics = harmonics,
        .period = harmonics ? 1 / frequency : 0,
        .time_scale = harmonics ? 1 / (harmonics * frequency) : 0,
        .frequencies = NEW(pool, double, harmonics + 1),
        .times = NEW(pool, double, count),
        .derivative = NEW(pool, double, (count * count)),
    };
    for (int k = 1; k <= harmonics; k++)
        line->frequencies[k] = k * frequency;
    for (int n = 0; n < count; n++) {
        line->times[n] = line->period * n / count;
        for (int j = 0; j < count; j++) /* equation 2.6 */
            if (j != n)
                line->derivative[n * count + j] =
                    ((n - j) % 2 ? -M_PI : M_PI) * frequency / sin(M_PI * (n - j) / count);
    }
    return line;
}

Timeline *timeline_truncate(Pool *pool, const Timeline *source, int harmonics)
{
    return timeline_new(pool, harmonics ? source->frequencies[1] : 0, harmonics, source->held);
}

Timeline *timeline_snapshot(Pool *pool, const Timeline *source, double time)
{
    Timeline *line = timeline_new(pool, 0, 0, 0);
    line->times[0] = time;
    line->time_scale = source->time_scale;
    return line;
}

double complex *timeline_spectrum(Pool *pool, const Timeline *timeline, const double values[])
{
    double *samples = pool_copy(pool, values, (size_t)timeline->count, sizeof *values);
    double complex *spectrum = NEW(pool, double complex, timeline->harmonics + 1);
    fftw_plan plan = fftw_plan_dft_r2c_1d(timeline->count, samples, spectrum, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    for (int k = 0; k <= timeline->harmonics; k++)
        spectrum[k] *= (k ? 2.0 : 1.0) / timeline->count;
    return spectrum;
}

/* Dirichlet's kernel about each instant, at a fraction `phase` of the period. */
static void weigh(const Timeline *timeline, int harmonics, double phase, double weights[])
{
    for (int n = 0; n < timeline->count; n++) {
        double angle = 2 * M_PI * (phase - (double)n / timeline->count), sum = 1;
        for (int k = 1; k <= harmonics; k++)
            sum += 2 * cos(k * angle);
        weights[n] = sum / timeline->count;
    }
}

double *timeline_weights(Pool *pool, const Timeline *timeline, double time)
{
    double *weights = NEW(pool, double, timeline->count);
    weigh(timeline, timeline->harmonics, timeline->harmonics ? time / timeline->period : 0,
          weights);
    return weights;
}

double *timeline_projection(Pool *pool, const Timeline *from, const Timeline *to)
{
    double *matrix = NEW(pool, double, to->count * from->count);
    int common = from->harmonics < to->harmonics ? from->harmonics : to->harmonics;
    for (int n = 0; n < to->count; n++)
        if (from->count == to->count)
            matrix[n * from->count + n] = 1;
        else
            weigh(from, common, (double)n / to->count, &matrix[n * from->count]);
    return matrix;
}
