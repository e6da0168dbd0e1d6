/* Transforms between instants and the eigenvectors of the time derivative. */
#include "spectral/fourier.h"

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
    for (int k = 0; k < f->count; k++)
        f->omega[k] = 2 * M_PI * f->timeline->frequencies[k];
}

/* -iD is Hermitian. Its eigenvalues come in rising order, so the last half are positive. */
static void find_eigenvectors(Pool *pool, Fourier *f)
{
    SCRATCH_POOL(scratch);
    int all = f->timeline->count, held = f->timeline->held, n = all - held;
    double complex *matrix = NEW(scratch, double complex, (n * n));
    double *eigenvalues = NEW(scratch, double, n);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            matrix[i * n + j] = -I * f->timeline->derivative[(held + i) * all + held + j];
    LAPACKE_zheev(LAPACK_ROW_MAJOR, 'V', 'U', n, matrix, n, eigenvalues);
    f->eigenvectors = NEW(pool, double complex, (f->count * all));
    for (int k = 0; k < f->count; k++) {
        f->omega[k] = eigenvalues[n - f->count + k];
        for (int i = 0; i < n; i++)
            f->eigenvectors[k * all + held + i] = matrix[i * n + n - f->count + k];
    }
}

Fourier *fourier_new(Pool *pool, const Timeline *timeline, int width)
{
    int count = timeline->harmonics + 1 - timeline->held;
    Fourier *f = NEW(pool, Fourier, 1);
    *f = (Fourier){.timeline = timeline,
                   .count = count,
                   .width = width,
                   .omega = NEW(pool, double, count),
                   .values = NEW(pool, double, ((size_t)timeline->count * width)),
                   .modes = NEW(pool, double complex, ((size_t)count * width))};
    (timeline->held ? find_eigenvectors : plan_transforms)(pool, f);
    return f;
}

void fourier_analyze(Fourier *f)
{
    size_t instants = (size_t)f->timeline->count, width = (size_t)f->width;
    if (f->plans[0]) {
        fftw_execute(f->plans[0]);
        for (size_t i = 0; i < f->count * width; i++)
            f->modes[i] *= 1 / (double)instants;
        return;
    }
    memset(f->modes, 0, f->count * width * sizeof *f->modes);
#pragma omp parallel for
    for (int k = 0; k < f->count; k++)
        for (size_t n = 0; n < instants; n++)
            for (size_t i = 0; i < width; i++)
                f->modes[k * width + i] +=
                    conj(f->eigenvectors[k * instants + n]) * f->values[n * width + i];
}

void fourier_synthesize(Fourier *f)
{
    size_t instants = (size_t)f->timeline->count, width = (size_t)f->width;
    if (f->plans[1]) {
        fftw_execute(f->plans[1]);
        return;
    }
    memset(f->values, 0, instants * width * sizeof *f->values);
#pragma omp parallel for
    for (size_t n = 0; n < instants; n++)
        for (int k = 0; k < f->count; k++)
            for (size_t i = 0; i < width; i++)
                f->values[n * width + i] +=
                    2 * creal(f->eigenvectors[k * instants + n] * f->modes[k * width + i]);
}
