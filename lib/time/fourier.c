/* The eigenvalues and eigenvectors of the time derivative. */
#include "time/fourier.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

static void list_harmonics(Fourier *f)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *grid = f->time_grid;
    double *basis_values = NEW(scratch, double, grid->basis_size);
    memcpy(f->analysis, grid->analysis, sizeof(double) * grid->basis_size * grid->count);
    for (int n = 0; n < grid->count; n++) {
        frequencies_fourier_basis(grid->set, grid->times[n], basis_values);
        cblas_dcopy(grid->basis_size, basis_values, 1, f->synthesis + n, grid->count);
    }
    for (f->count = 1; f->count <= grid->set.count; f->count++) {
        f->eigenvalues[f->count] = 2 * M_PI * I * grid->set.values[f->count - 1];
        f->rows[f->count] = 2 * f->count - 1;
    }
}

/* Finds the eigenvectors of D within the span of the time grid's basis. LAPACK gives a complex
 * eigenvector as its real and imaginary parts, a and b; and x a + y b is the real part of (x - i
 * y)(a + i b). */
static void find_eigenvectors(Fourier *f)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *grid = f->time_grid;
    int instant_count = grid->count, n = grid->basis_size;
    double *left = f->analysis, *right = f->synthesis;
    double *matrix = NEW(scratch, double, (n * n)), *vectors = NEW(scratch, double, (n * n));
    double *real = NEW(scratch, double, n), *imaginary = NEW(scratch, double, n);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, instant_count, instant_count, 1,
                grid->basis, instant_count, grid->derivative, instant_count, 0, left,
                instant_count);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, n, n, instant_count, 1, left,
                instant_count, grid->basis, instant_count, 0, matrix, n);
    /* Without balancing, which would magnify the round-off in the mean's column of zeros. */
    double *unused = NEW(scratch, double, 3 * n);
    LAPACKE_dgeevx(LAPACK_ROW_MAJOR, 'N', 'N', 'V', 'N', n, matrix, n, real, imaginary, NULL, n,
                   vectors, n, &(int){0}, &(int){0}, unused, &(double){0}, unused + n,
                   unused + 2 * n);
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, n, instant_count, n, 1, vectors, n,
                grid->basis, instant_count, 0, right, instant_count);
    memcpy(left, grid->basis, sizeof *left * n * instant_count);
    LAPACKE_dgesv(LAPACK_ROW_MAJOR, n, instant_count, vectors, n, NEW(scratch, int, n), left,
                  instant_count);

    for (int k = 0; k < n; k += 1 + (imaginary[k] > 0), f->count++) {
        f->eigenvalues[f->count] = real[k] + I * imaginary[k];
        f->rows[f->count] = k;
    }
}

Fourier *fourier_new(Pool *pool, const TimeGrid *time_grid)
{
    int rows = time_grid->basis_size, entries = rows * time_grid->count;
    Fourier *f = NEW(pool, Fourier, 1);
    *f = (Fourier){.time_grid = time_grid,
                   .eigenvalues = NEW(pool, double complex, rows),
                   .rows = NEW(pool, int, rows),
                   .analysis = NEW(pool, double, entries),
                   .synthesis = NEW(pool, double, entries)};
    if (time_grid->is_harmonic && !time_grid->fixed_count)
        list_harmonics(f);
    else
        find_eigenvectors(f);
    return f;
}
