/* Local interpolation between the time levels of a march, and their Fourier analysis. */
#include "time/sampled_grid.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>

/* In units of the longest beat period: the window of a set without a period, and the longest period
 * that serves as a window. */
static const double BEATS = 4, LONGEST_PERIOD = 25;

TimeGrid *sampled_grid_new(Pool *pool, int count, const double times[], double time_scale)
{
    TimeGrid *grid = NEW(pool, TimeGrid, 1);
    *grid = (TimeGrid){.count = count,
                       .is_sampled = true,
                       .start = times[0],
                       .span = times[count - 1] - times[0],
                       .time_scale = time_scale,
                       .times = pool_copy(pool, times, (size_t)count, sizeof *times),
                       .analysis = NEW(pool, double, count),
                       .basis_size = count};
    grid->analysis[count - 1] = 1;
    return grid;
}

bool sampled_grid_covers(const TimeGrid *time_grid, double time)
{
    double last = time_grid->times[time_grid->count - 1];
    return time >= time_grid->times[0] - 1e-10 * last && time <= last + 1e-10 * last;
}

/* The last time level that is not after the time, or else the first. */
static int find_level(const TimeGrid *time_grid, double time)
{
    int low = 0;
    for (int high = time_grid->count; high - low > 1;) {
        int middle = (low + high) / 2;
        if (time_grid->times[middle] <= time)
            low = middle;
        else
            high = middle;
    }
    return low;
}

Stencil sampled_grid_stencil(const TimeGrid *time_grid, double time)
{
    int count = time_grid->count < STENCIL_POINTS ? time_grid->count : STENCIL_POINTS;
    int first = find_level(time_grid, time) + 1 - count / 2;
    Stencil stencil = {(int)fmax(0, fmin(first, time_grid->count - count)), .count = count};
    const double *times = time_grid->times + stencil.first;
    for (int i = 0; i < count; i++) {
        stencil.weights[i] = 1;
        for (int j = 0; j < count; j++)
            stencil.weights[i] *= i == j ? 1 : (time - times[j]) / (times[i] - times[j]);
    }
    int far = time - times[0] > times[count - 1] - time ? 0 : count - 1;
    if (count > 1)
        for (int i = 0; i < count; i++)
            stencil.error_weights[i] = stencil.weights[i] * (time - times[i]) / (time - times[far]);
    return stencil;
}

double sampled_grid_window(Frequencies set)
{
    double period = frequencies_period(set), beat = frequencies_beat_period(set);
    return period > 0 && period <= LONGEST_PERIOD * beat ? period : BEATS * beat;
}

/* Weighted least squares at uniform steps. Over a period, the weights of the trapezoidal rule make
 * the fit a discrete Fourier transform. Over any other window, Hann's weights suppress the leakage
 * of frequencies that the set lacks. */
static void fit(TimeGrid *grid, int steps, bool is_period)
{
    SCRATCH_POOL(scratch);
    int width = 1 + 2 * grid->set.count;
    double *normal = NEW(scratch, double, (width * width)), *basis = NEW(scratch, double, width);
    for (int n = 0; n <= steps; n++) {
        double time = grid->start + grid->span * n / steps;
        double trapezoidal = n % steps ? 1 : 0.5;
        double weight = is_period ? trapezoidal : 1 - cos(2 * M_PI * n / steps);
        Stencil stencil = sampled_grid_stencil(grid, time);
        frequencies_fourier_basis(grid->set, time, basis);
        cblas_dsyr(CblasRowMajor, CblasUpper, width, weight, basis, 1, normal, width);
        cblas_dger(CblasRowMajor, width, stencil.count, weight, basis, 1, stencil.weights, 1,
                   grid->analysis + stencil.first, grid->count);
    }
    LAPACKE_dposv(LAPACK_ROW_MAJOR, 'U', width, grid->count, normal, width, grid->analysis,
                  grid->count);
}

TimeGrid *sampled_grid_analyze(Pool *pool, const TimeGrid *time_grid, Frequencies set,
                               double window)
{
    double start = time_grid->times[time_grid->count - 1] - window;
    int first = find_level(time_grid, start + 1e-9 * window);
    int steps = time_grid->count - first - 1;
    TimeGrid *grid =
        sampled_grid_new(pool, steps + 1, time_grid->times + first, time_grid->time_scale);
    bool is_period = fabs(remainder(window, frequencies_period(set))) < 1e-9 * window;
    while (set.count && 2 * set.values[set.count - 1] * window > steps - 0.5)
        set.count--;
    grid->set = frequencies_sorted(pool, set);
    grid->start = start;
    grid->span = window;
    grid->analysis = NEW(pool, double, (size_t)(1 + 2 * set.count) * grid->count);
    fit(grid, steps, is_period);
    return grid;
}
