/* Transforms between instants and the eigenvectors of the time derivative. */
#include "spectral/fourier.h"

#include <cblas.h>
#include <fftw3.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

static void destroy_plan(void *plan)
{
    fftw_destroy_plan(plan);
}

static void plan_transforms(Pool *pool, Fourier *f)
{
    fftw_iodim64 time = {f->timeline->count, f->width, f->width}, batch = {f->width, 1, 1};
    f->plans[0] = fftw_plan_guru64_dft_r2c(1, &time, 1, &batch, f->values, f->modes, FFTW_ESTIMATE);
    f->plans[1] = fftw_plan_guru64_dft_c2r(1, &time, 1, &batch, f->modes, f->values, FFTW_ESTIMATE);
    pool_adopt(pool, f->plans[0], destroy_plan);
    pool_adopt(pool, f->plans[1], destroy_plan);
    for (int k = 1; k < f->count; k++)
        f->rates[k] = 2 * M_PI * I * f->timeline->set.values[k - 1];
}

/* The eigenvectors of D among the changes that the timeline allows. LAPACK gives a complex one as
 * its real and imaginary parts, a and b; and x a + y b is the real part of (x - i y)(a + i b). */
static void find_eigenvectors(Pool *pool, Fourier *f)
{
    SCRATCH_POOL(scratch);
    const Timeline *line = f->timeline;
    int all = line->count, n = line->freedom;
    double *left = NEW(scratch, double, (n * all)), *right = NEW(scratch, double, (n * all));
    double *matrix = NEW(scratch, double, (n * n)), *vectors = NEW(scratch, double, (n * n));
    double *real = NEW(scratch, double, n), *imaginary = NEW(scratch, double, n);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, all, all, 1, line->basis, all,
                line->derivative, all, 0, left, all);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, n, n, all, 1, left, all, line->basis, all,
                0, matrix, n);
    /* Without balancing, which would magnify the round-off in the mean's column of zeros. */
    double *unused = NEW(scratch, double, 3 * n);
    LAPACKE_dgeevx(LAPACK_ROW_MAJOR, 'N', 'N', 'V', 'N', n, matrix, n, real, imaginary, NULL, n,
                   vectors, n, &(int){0}, &(int){0}, unused, &(double){0}, unused + n,
                   unused + 2 * n);
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, n, all, n, 1, vectors, n, line->basis, all,
                0, right, all);
    memcpy(left, line->basis, sizeof *left * n * all);
    LAPACKE_dgesv(LAPACK_ROW_MAJOR, n, all, vectors, n, NEW(scratch, int, n), left, all);

    f->analysis = NEW(pool, double complex, (n * all));
    f->synthesis = NEW(pool, double complex, (n * all));
    for (int k = 0; k<n; k += imaginary[k]> 0 ? 2 : 1, f->count++) {
        f->rates[f->count] = real[k] + I * imaginary[k];
        for (int i = 0, at = k * all; i < all; i++, at++) {
            f->analysis[f->count * all + i] =
                left[at] - (imaginary[k] > 0 ? I * left[at + all] : 0);
            f->synthesis[f->count * all + i] =
                right[at] + (imaginary[k] > 0 ? I * right[at + all] : 0);
        }
    }
}

Fourier *fourier_new(Pool *pool, const Timeline *timeline, int width)
{
    bool is_plain = timeline->is_harmonic && !timeline->held;
    Fourier *f = NEW(pool, Fourier, 1);
    *f = (Fourier){.timeline = timeline,
                   .count = is_plain ? timeline->set.count + 1 : 0,
                   .width = width,
                   .rates = NEW(pool, double complex, timeline->freedom),
                   .values = NEW(pool, double, ((size_t)timeline->count * width))};
    if (!is_plain)
        find_eigenvectors(pool, f);
    f->modes = NEW(pool, double complex, ((size_t)f->count * width));
    if (is_plain)
        plan_transforms(pool, f);
    return f;
}

void fourier_analyze(Fourier *f, bool transposed)
{
    size_t instants = (size_t)f->timeline->count, width = (size_t)f->width;
    if (f->plans[0]) {
        fftw_execute(f->plans[0]);
        for (size_t i = 0; i < f->count * width; i++)
            f->modes[i] = (transposed ? conj(f->modes[i]) : f->modes[i]) * (1 / (double)instants);
        return;
    }
    const double complex *matrix = transposed ? f->synthesis : f->analysis;
    memset(f->modes, 0, f->count * width * sizeof *f->modes);
#pragma omp parallel for
    for (int k = 0; k < f->count; k++)
        for (size_t n = 0; n < instants; n++)
            for (size_t i = 0; i < width; i++)
                f->modes[k * width + i] += matrix[k * instants + n] * f->values[n * width + i];
}

void fourier_synthesize(Fourier *f, bool transposed)
{
    size_t instants = (size_t)f->timeline->count, width = (size_t)f->width;
    if (f->plans[1]) {
        for (size_t i = 0; transposed && i < f->count * width; i++)
            f->modes[i] = conj(f->modes[i]);
        fftw_execute(f->plans[1]);
        return;
    }
    const double complex *matrix = transposed ? f->analysis : f->synthesis;
    memset(f->values, 0, instants * width * sizeof *f->values);
#pragma omp parallel for
    for (size_t n = 0; n < instants; n++)
        for (int k = 0; k < f->count; k++)
            for (size_t i = 0; i < width; i++)
                f->values[n * width + i] +=
                    creal(matrix[k * instants + n] * f->modes[k * width + i]);
}
