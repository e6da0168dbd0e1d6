/* Local interpolation between the moments of a march, and their Fourier analysis. */
#include "time/sampled_grid.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>

/* A window without a period holds this many of the slowest beats. A period may be longer. */
static const double BEATS = 4, LONGEST_PERIOD = 25;

TimeGrid *sampled_new(Pool *pool, int count, const double times[], double time_scale)
{
    TimeGrid *line = NEW(pool, TimeGrid, 1);
    *line = (TimeGrid){.count = count,
                       .is_sampled = true,
                       .start = times[0],
                       .span = times[count - 1] - times[0],
                       .time_scale = time_scale,
                       .times = pool_copy(pool, times, (size_t)count, sizeof *times),
                       .analysis = NEW(pool, double, count),
                       .basis_size = count};
    line->analysis[count - 1] = 1;
    return line;
}

bool sampled_covers(const TimeGrid *time_grid, double time)
{
    double last = time_grid->times[time_grid->count - 1];
    return time >= time_grid->times[0] - 1e-10 * last && time <= last + 1e-10 * last;
}

/* The last moment that is not after the time, or else the first. */
static int find_moment(const TimeGrid *time_grid, double time)
{
    int low = 0;
    for (int high = time_grid->count; high - low > 1;) {
        int middle = (low + high) / 2;
        *(time_grid->times[middle] <= time ? &low : &high) = middle;
    }
    return low;
}

Stencil sampled_stencil(const TimeGrid *time_grid, double time)
{
    int count = time_grid->count < STENCIL_POINTS ? time_grid->count : STENCIL_POINTS;
    int first = find_moment(time_grid, time) + 1 - count / 2;
    Stencil stencil = {(int)fmax(0, fmin(first, time_grid->count - count)), .count = count};
    const double *times = time_grid->times + stencil.first;
    for (int i = 0; i < count; i++) {
        stencil.weights[i] = 1;
        for (int j = 0; j < count; j++)
            stencil.weights[i] *= i == j ? 1 : (time - times[j]) / (times[i] - times[j]);
    }
    int far = time - times[0] > times[count - 1] - time ? 0 : count - 1;
    for (int i = 0; i < count && count > 1; i++)
        stencil.doubts[i] = stencil.weights[i] * (time - times[i]) / (time - times[far]);
    return stencil;
}

double sampled_window(Frequencies set)
{
    double period = frequencies_period(set), beat = frequencies_beat(set);
    return period > 0 && period <= LONGEST_PERIOD * beat ? period : BEATS * beat;
}

/* Weighted least squares at even steps. Over a period the trapezoidal rule's weights make that the
 * Fourier transform. Over any other window, Hann's keep out the frequencies that the set lacks. */
static void fit(TimeGrid *line, int steps, bool is_period)
{
    SCRATCH_POOL(scratch);
    int width = 1 + 2 * line->set.count;
    double *normal = NEW(scratch, double, (width * width)), *waves = NEW(scratch, double, width);
    for (int n = 0; n <= steps; n++) {
        double time = line->start + line->span * n / steps;
        double weight = !is_period ? 1 - cos(2 * M_PI * n / steps) : n % steps ? 1 : 0.5;
        Stencil stencil = sampled_stencil(line, time);
        frequencies_waves(line->set, time, waves);
        cblas_dsyr(CblasRowMajor, CblasUpper, width, weight, waves, 1, normal, width);
        cblas_dger(CblasRowMajor, width, stencil.count, weight, waves, 1, stencil.weights, 1,
                   line->analysis + stencil.first, line->count);
    }
    LAPACKE_dposv(LAPACK_ROW_MAJOR, 'U', width, line->count, normal, width, line->analysis,
                  line->count);
}

TimeGrid *sampled_analyze(Pool *pool, const TimeGrid *time_grid, Frequencies set, double window)
{
    double start = time_grid->times[time_grid->count - 1] - window;
    int first = find_moment(time_grid, start + 1e-9 * window), steps = time_grid->count - first - 1;
    TimeGrid *line = sampled_new(pool, steps + 1, time_grid->times + first, time_grid->time_scale);
    bool is_period = fabs(remainder(window, frequencies_period(set))) < 1e-9 * window;
    while (set.count && 2 * set.values[set.count - 1] * window > steps - 0.5)
        set.count--;
    line->set = frequencies_sorted(pool, set);
    line->start = start;
    line->span = window;
    line->analysis = NEW(pool, double, (size_t)(1 + 2 * set.count) * line->count);
    fit(line, steps, is_period);
    return line;
}
