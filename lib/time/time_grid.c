/* Trigonometric interpolation, or least squares, on any instants. */
#include "time/time_grid.h"

#include "time/instants.h"
#include "time/sampled_grid.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { FILTER_BLOCK = 2048 };

static bool has_even_steps(const TimeGrid *line)
{
    for (int n = 0; n < line->count; n++)
        if (fabs(line->times[n] - line->span * n / line->count) > 1e-14 * line->span)
            return false;
    return true;
}

/* The waves are orthogonal, and D is equation 2.6. */
static void transform_harmonics(TimeGrid *line, const double waves[])
{
    int count = line->count;
    for (int n = 0; n < count; n++)
        for (int j = 0; j < count; j++) {
            line->analysis[j * count + n] = (j ? 2.0 : 1.0) / count * waves[n * count + j];
            if (j != n)
                line->derivative[n * count + j] = ((n - j) % 2 ? -M_PI : M_PI) *
                                                  line->set.values[0] / sin(M_PI * (n - j) / count);
        }
}

/* The pseudo-inverse of the waves, and equation 5.9. */
static void transform_any(TimeGrid *line, const double waves[])
{
    SCRATCH_POOL(scratch);
    int count = line->count, width = 1 + 2 * line->set.count;
    double *inverse = NEW(scratch, double, (count * count));
    double *slopes = NEW(scratch, double, (count * width));
    for (int n = 0; n < count; n++) {
        inverse[n * count + n] = 1;
        for (int k = 0, at = n * width + 1; k < line->set.count; k++, at += 2) {
            slopes[at] = -2 * M_PI * line->set.values[k] * waves[at + 1];
            slopes[at + 1] = 2 * M_PI * line->set.values[k] * waves[at];
        }
    }
    LAPACKE_dgels(LAPACK_ROW_MAJOR, 'N', count, width, count,
                  pool_copy(scratch, waves, (size_t)count * width, sizeof *waves), width, inverse,
                  count);
    memcpy(line->analysis, inverse, sizeof *inverse * width * count);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, count, count, width, 1, slopes, width,
                line->analysis, count, 0, line->derivative, count);
}

/* Where an instant is held, the changes are the waves less their value there. */
static void find_basis(TimeGrid *line, const double waves[])
{
    SCRATCH_POOL(scratch);
    int count = line->count, held = line->fixed_count, width = line->basis_size + held;
    bool oversampled = time_grid_is_oversampled(line);
    for (int k = 0; k < line->basis_size; k++)
        for (int n = 0; n < count; n++)
            line->basis[k * count + n] =
                oversampled ? waves[n * width + held + k] - held * waves[held + k] : n == held + k;
    if (!oversampled)
        return;
    double *reflectors = NEW(scratch, double, width), *rows = line->basis + held;
    LAPACKE_dgeqrf(LAPACK_COL_MAJOR, count - held, line->basis_size, rows, count, reflectors);
    LAPACKE_dorgqr(LAPACK_COL_MAJOR, count - held, line->basis_size, line->basis_size, rows, count,
                   reflectors);
}

TimeGrid *time_grid_at(Pool *pool, Frequencies set, int count, const double times[], int held)
{
    SCRATCH_POOL(scratch);
    int width = 1 + 2 * set.count;
    double period = frequencies_period(set);
    TimeGrid *line = NEW(pool, TimeGrid, 1);
    *line = (TimeGrid){
        .count = count,
        .fixed_count = held,
        .set = frequencies_sorted(pool, set),
        .span = period > 0 || !set.count ? period : sampled_window(set),
        .time_scale = set.count ? 1 / set.values[set.count - 1] : 0,
        .times = pool_copy(pool, times, (size_t)count, sizeof *times),
        .analysis = NEW(pool, double, (width * count)),
        .derivative = NEW(pool, double, (count * count)),
        .basis_size = width - held,
        .basis = NEW(pool, double, (width * count)),
    };
    line->is_harmonic = frequencies_are_harmonic(set) && has_even_steps(line);
    double *waves = NEW(scratch, double, (count * width));
    for (int n = 0; n < count; n++)
        frequencies_waves(set, times[n], &waves[n * width]);
    (line->is_harmonic && count == width ? transform_harmonics : transform_any)(line, waves);
    find_basis(line, waves);
    return line;
}

TimeGrid *time_grid_new(Pool *pool, double frequency, int harmonics, int held)
{
    SCRATCH_POOL(scratch);
    Frequencies set = frequencies_harmonic(scratch, frequency, harmonics);
    int count = 2 * harmonics + 1;
    return time_grid_at(pool, set, count, instants_choose(scratch, set, count), held);
}

static bool has_same_instants(const TimeGrid *a, const TimeGrid *b)
{
    return a->count == b->count && a->set.count == b->set.count &&
           !memcmp(a->times, b->times, sizeof *a->times * a->count);
}

const TimeGrid *time_grid_join(Pool *pool, int count, const TimeGrid *const parts[])
{
    const TimeGrid *lead = parts[0];
    bool are_alike = true;
    for (int k = 1; k < count; k++) {
        are_alike &= has_same_instants(parts[0], parts[k]);
        for (int j = 0; are_alike && j < lead->set.count; j++)
            are_alike = parts[k]->set.values[j] == lead->set.values[j];
        if (parts[k]->set.count > lead->set.count ||
            (parts[k]->set.count == lead->set.count && parts[k]->count > lead->count))
            lead = parts[k];
    }
    if (are_alike)
        return lead;
    TimeGrid *whole = pool_copy(pool, lead, 1, sizeof *lead);
    whole->part_count = count;
    whole->parts = pool_copy(pool, parts, (size_t)count, sizeof(TimeGrid *));
    return whole;
}

bool time_grid_has_harmonics(const TimeGrid *time_grid)
{
    bool has = frequencies_are_harmonic(time_grid->set);
    for (int k = 0; k < time_grid->part_count; k++)
        has &= frequencies_are_harmonic(time_grid->parts[k]->set);
    return has;
}

static const TimeGrid *truncate_part(Pool *pool, const TimeGrid *source, int harmonics,
                                     bool is_whole)
{
    if (is_whole)
        return time_grid_at(pool, source->set, source->count, source->times, source->fixed_count);
    TimeGrid *line = time_grid_new(pool, source->set.count ? source->set.values[0] : 0,
                                   harmonics < source->set.count ? harmonics : source->set.count,
                                   source->fixed_count);
    line->is_mean = !harmonics;
    return line;
}

const TimeGrid *time_grid_truncate(Pool *pool, const TimeGrid *source, int harmonics)
{
    int count = source->part_count ? source->part_count : 1;
    const TimeGrid **parts = NEW(pool, const TimeGrid *, count);
    for (int k = 0; k < count; k++)
        parts[k] = truncate_part(pool, time_grid_part(source, k), harmonics,
                                 harmonics == source->set.count);
    return time_grid_join(pool, count, parts);
}

TimeGrid *time_grid_moment(Pool *pool, double time, double time_scale)
{
    TimeGrid *line = time_grid_new(pool, 0, 0, 0);
    line->times[0] = time;
    line->time_scale = time_scale;
    return line;
}

void time_grid_filter(const TimeGrid *time_grid, size_t width, size_t stride, double x[])
{
    int count = time_grid->count, freedom = time_grid->basis_size;
    if (!time_grid_is_oversampled(time_grid))
        return;
#pragma omp parallel for
    for (size_t first = 0; first < width; first += FILTER_BLOCK) {
        SCRATCH_POOL(own);
        int block = width - first < FILTER_BLOCK ? (int)(width - first) : FILTER_BLOCK;
        double *parts = NEW(own, double, (freedom * block));
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, freedom, block, count, 1,
                    time_grid->basis, count, x + first, (int)stride, 0, parts, block);
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, count, block, freedom, 1,
                    time_grid->basis, count, parts, block, 0, x + first, (int)stride);
    }
}

double complex *time_grid_spectrum(Pool *pool, const TimeGrid *time_grid, const double values[])
{
    int count = time_grid->count;
    double complex *spectrum = NEW(pool, double complex, time_grid->set.count + 1);
    spectrum[0] = cblas_ddot(count, time_grid->analysis, 1, values, 1);
    for (int k = 1; k <= time_grid->set.count; k++)
        spectrum[k] = cblas_ddot(count, &time_grid->analysis[(2 * k - 1) * count], 1, values, 1) -
                      I * cblas_ddot(count, &time_grid->analysis[2 * k * count], 1, values, 1);
    return spectrum;
}

void time_grid_weigh(const TimeGrid *time_grid, const double waves[], double weights[])
{
    cblas_dgemv(CblasRowMajor, CblasTrans, 1 + 2 * time_grid->set.count, time_grid->count, 1,
                time_grid->analysis, time_grid->count, waves, 1, 0, weights, 1);
}

double *time_grid_weights(Pool *pool, const TimeGrid *time_grid, double time)
{
    SCRATCH_POOL(scratch);
    double *weights = NEW(pool, double, time_grid->count);
    if (time_grid->is_sampled) {
        Stencil stencil = sampled_stencil(time_grid, time);
        memcpy(weights + stencil.first, stencil.weights, sizeof *weights * stencil.count);
        return weights;
    }
    double *waves = NEW(scratch, double, 1 + 2 * time_grid->set.count);
    frequencies_waves(time_grid->set, time, waves);
    time_grid_weigh(time_grid, waves, weights);
    return weights;
}

double time_grid_value(const TimeGrid *time_grid, const double values[], double time)
{
    SCRATCH_POOL(scratch);
    if (!time_grid->is_sampled)
        return cblas_ddot(time_grid->count, time_grid_weights(scratch, time_grid, time), 1, values,
                          1);
    Stencil stencil = sampled_stencil(time_grid, time);
    return cblas_ddot(stencil.count, stencil.weights, 1, values + stencil.first, 1);
}

static double find_stretch(Frequencies from, Frequencies to)
{
    bool is_contained = true;
    for (int k = 0; k < from.count; k++)
        is_contained &= frequencies_find(to, from.values[k]) >= 0;
    bool are_alike =
        from.count == to.count || (frequencies_are_harmonic(from) && frequencies_are_harmonic(to));
    return !is_contained && are_alike && to.count ? to.values[0] / from.values[0] : 1;
}

double *time_grid_projection(Pool *pool, const TimeGrid *from, const TimeGrid *to)
{
    SCRATCH_POOL(scratch);
    double *matrix = NEW(pool, double, to->count * from->count);
    double *waves = NEW(scratch, double, 1 + 2 * from->set.count);
    double stretch = find_stretch(from->set, to->set);
    for (int n = 0; n < to->count; n++) {
        if (has_same_instants(from, to) && !time_grid_is_oversampled(to)) {
            matrix[n * from->count + n] = 1;
            continue;
        }
        frequencies_waves(from->set, stretch * to->times[n], waves);
        for (int k = 0; k < from->set.count; k++)
            if (frequencies_find(to->set, stretch * from->set.values[k]) < 0)
                waves[2 * k + 1] = waves[2 * k + 2] = 0;
        time_grid_weigh(from, waves, &matrix[n * from->count]);
    }
    return matrix;
}
