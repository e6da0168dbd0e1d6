/* Trigonometric interpolation, or least squares, on any instants. */
#include "time/time_grid.h"

#include "time/instants.h"
#include "time/sampled_grid.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { FILTER_BLOCK = 2048 };

static bool has_uniform_steps(const TimeGrid *grid)
{
    for (int n = 0; n < grid->count; n++)
        if (fabs(grid->times[n] - grid->span * n / grid->count) > 1e-14 * grid->span)
            return false;
    return true;
}

/* With 2K + 1 uniform instants the Fourier basis is orthogonal, and D has a closed form
 * (Chaurasia's equation 2.6): D_nj = pi f (-1)^(n - j) / sin(pi (n - j) / N), with a zero
 * diagonal. */
static void transform_harmonics(TimeGrid *grid, const double fourier_basis[])
{
    int count = grid->count;
    for (int n = 0; n < count; n++)
        for (int j = 0; j < count; j++) {
            grid->analysis[j * count + n] = (j ? 2.0 : 1.0) / count * fourier_basis[n * count + j];
            if (j != n)
                grid->derivative[n * count + j] = ((n - j) % 2 ? -M_PI : M_PI) *
                                                  grid->set.values[0] / sin(M_PI * (n - j) / count);
        }
}

/* With E the Fourier basis at the instants, the analysis is the pseudo-inverse E+, and D = (dE/dt)
 * E+ (Chaurasia's equation 5.9). */
static void transform_any(TimeGrid *grid, const double fourier_basis[])
{
    SCRATCH_POOL(scratch);
    int count = grid->count, width = 1 + 2 * grid->set.count;
    double *inverse = NEW(scratch, double, (count * count));
    double *derivatives = NEW(scratch, double, (count * width));
    for (int n = 0; n < count; n++) {
        inverse[n * count + n] = 1;
        for (int k = 0, at = n * width + 1; k < grid->set.count; k++, at += 2) {
            derivatives[at] = -2 * M_PI * grid->set.values[k] * fourier_basis[at + 1];
            derivatives[at + 1] = 2 * M_PI * grid->set.values[k] * fourier_basis[at];
        }
    }
    LAPACKE_dgels(LAPACK_ROW_MAJOR, 'N', count, width, count,
                  pool_copy(scratch, fourier_basis, (size_t)count * width, sizeof *fourier_basis),
                  width, inverse, count);
    memcpy(grid->analysis, inverse, sizeof *inverse * width * count);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, count, count, width, 1, derivatives,
                width, grid->analysis, count, 0, grid->derivative, count);
}

/* Without oversampling the basis selects the free instants. With oversampling it is the
 * orthonormalised Fourier basis, from which the value at a fixed instant is first subtracted. */
static void find_basis(TimeGrid *grid, const double fourier_basis[])
{
    SCRATCH_POOL(scratch);
    int count = grid->count, fixed_count = grid->fixed_count,
        width = grid->basis_size + fixed_count;
    bool oversampled = time_grid_is_oversampled(grid);
    for (int k = 0; k < grid->basis_size; k++)
        for (int n = 0; n < count; n++)
            grid->basis[k * count + n] = oversampled
                                             ? fourier_basis[n * width + fixed_count + k] -
                                                   fixed_count * fourier_basis[fixed_count + k]
                                             : n == fixed_count + k;
    if (!oversampled)
        return;
    double *reflectors = NEW(scratch, double, width), *rows = grid->basis + fixed_count;
    LAPACKE_dgeqrf(LAPACK_COL_MAJOR, count - fixed_count, grid->basis_size, rows, count,
                   reflectors);
    LAPACKE_dorgqr(LAPACK_COL_MAJOR, count - fixed_count, grid->basis_size, grid->basis_size, rows,
                   count, reflectors);
}

TimeGrid *time_grid_at(Pool *pool, Frequencies set, int count, const double times[],
                       int fixed_count)
{
    SCRATCH_POOL(scratch);
    int width = 1 + 2 * set.count;
    double period = frequencies_period(set);
    TimeGrid *grid = NEW(pool, TimeGrid, 1);
    *grid = (TimeGrid){
        .count = count,
        .fixed_count = fixed_count,
        .set = frequencies_sorted(pool, set),
        .span = period > 0 || !set.count ? period : sampled_grid_window(set),
        .time_scale = set.count ? 1 / set.values[set.count - 1] : 0,
        .times = pool_copy(pool, times, (size_t)count, sizeof *times),
        .analysis = NEW(pool, double, (width * count)),
        .derivative = NEW(pool, double, (count * count)),
        .basis_size = width - fixed_count,
        .basis = NEW(pool, double, (width * count)),
    };
    grid->is_harmonic = frequencies_are_harmonic(set) && has_uniform_steps(grid);
    double *fourier_basis = NEW(scratch, double, (count * width));
    for (int n = 0; n < count; n++)
        frequencies_fourier_basis(set, times[n], &fourier_basis[n * width]);
    if (grid->is_harmonic && count == width)
        transform_harmonics(grid, fourier_basis);
    else
        transform_any(grid, fourier_basis);
    find_basis(grid, fourier_basis);
    return grid;
}

TimeGrid *time_grid_new(Pool *pool, double frequency, int harmonics, int fixed_count)
{
    SCRATCH_POOL(scratch);
    Frequencies set = frequencies_harmonic(scratch, frequency, harmonics);
    int count = 2 * harmonics + 1;
    return time_grid_at(pool, set, count, instants_choose(scratch, set, count), fixed_count);
}

static bool has_same_instants(const TimeGrid *a, const TimeGrid *b)
{
    return a->count == b->count && a->set.count == b->set.count &&
           !memcmp(a->times, b->times, sizeof *a->times * a->count);
}

const TimeGrid *time_grid_of_parts(Pool *pool, int count, const TimeGrid *const parts[])
{
    const TimeGrid *largest = parts[0];
    bool are_alike = true;
    for (int k = 1; k < count; k++) {
        are_alike &= has_same_instants(parts[0], parts[k]);
        for (int j = 0; are_alike && j < largest->set.count; j++)
            are_alike = parts[k]->set.values[j] == largest->set.values[j];
        if (parts[k]->set.count > largest->set.count ||
            (parts[k]->set.count == largest->set.count && parts[k]->count > largest->count))
            largest = parts[k];
    }
    if (are_alike)
        return largest;
    TimeGrid *whole = pool_copy(pool, largest, 1, sizeof *largest);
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
    TimeGrid *grid = time_grid_new(pool, source->set.count ? source->set.values[0] : 0,
                                   harmonics < source->set.count ? harmonics : source->set.count,
                                   source->fixed_count);
    grid->is_mean = !harmonics;
    return grid;
}

const TimeGrid *time_grid_truncate(Pool *pool, const TimeGrid *source, int harmonics)
{
    int count = source->part_count ? source->part_count : 1;
    const TimeGrid **parts = NEW(pool, const TimeGrid *, count);
    for (int k = 0; k < count; k++)
        parts[k] = truncate_part(pool, time_grid_part(source, k), harmonics,
                                 harmonics == source->set.count);
    return time_grid_of_parts(pool, count, parts);
}

TimeGrid *time_grid_single_level(Pool *pool, double time, double time_scale)
{
    TimeGrid *grid = time_grid_new(pool, 0, 0, 0);
    grid->times[0] = time;
    grid->time_scale = time_scale;
    return grid;
}

void time_grid_filter(const TimeGrid *time_grid, size_t width, size_t stride, double x[])
{
    int count = time_grid->count, basis_size = time_grid->basis_size;
    if (!time_grid_is_oversampled(time_grid))
        return;
#pragma omp parallel for
    for (size_t first = 0; first < width; first += FILTER_BLOCK) {
        SCRATCH_POOL(own);
        int block = width - first < FILTER_BLOCK ? (int)(width - first) : FILTER_BLOCK;
        double *coefficients = NEW(own, double, (basis_size * block));
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, basis_size, block, count, 1,
                    time_grid->basis, count, x + first, (int)stride, 0, coefficients, block);
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, count, block, basis_size, 1,
                    time_grid->basis, count, coefficients, block, 0, x + first, (int)stride);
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

void time_grid_functional_weights(const TimeGrid *time_grid, const double functional[],
                                  double weights[])
{
    cblas_dgemv(CblasRowMajor, CblasTrans, 1 + 2 * time_grid->set.count, time_grid->count, 1,
                time_grid->analysis, time_grid->count, functional, 1, 0, weights, 1);
}

double *time_grid_weights(Pool *pool, const TimeGrid *time_grid, double time)
{
    SCRATCH_POOL(scratch);
    double *weights = NEW(pool, double, time_grid->count);
    if (time_grid->is_sampled) {
        Stencil stencil = sampled_grid_stencil(time_grid, time);
        memcpy(weights + stencil.first, stencil.weights, sizeof *weights * stencil.count);
        return weights;
    }
    double *fourier_basis = NEW(scratch, double, 1 + 2 * time_grid->set.count);
    frequencies_fourier_basis(time_grid->set, time, fourier_basis);
    time_grid_functional_weights(time_grid, fourier_basis, weights);
    return weights;
}

double time_grid_value(const TimeGrid *time_grid, const double values[], double time)
{
    SCRATCH_POOL(scratch);
    if (!time_grid->is_sampled)
        return cblas_ddot(time_grid->count, time_grid_weights(scratch, time_grid, time), 1, values,
                          1);
    Stencil stencil = sampled_grid_stencil(time_grid, time);
    return cblas_ddot(stencil.count, stencil.weights, 1, values + stencil.first, 1);
}

static double frequency_scale(Frequencies from, Frequencies to)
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
    double *fourier_basis = NEW(scratch, double, 1 + 2 * from->set.count);
    double scale = frequency_scale(from->set, to->set);
    for (int n = 0; n < to->count; n++) {
        if (has_same_instants(from, to) && !time_grid_is_oversampled(to)) {
            matrix[n * from->count + n] = 1;
            continue;
        }
        frequencies_fourier_basis(from->set, scale * to->times[n], fourier_basis);
        for (int k = 0; k < from->set.count; k++)
            if (frequencies_find(to->set, scale * from->set.values[k]) < 0)
                fourier_basis[2 * k + 1] = fourier_basis[2 * k + 2] = 0;
        time_grid_functional_weights(from, fourier_basis, &matrix[n * from->count]);
    }
    return matrix;
}
