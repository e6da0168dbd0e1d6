/* Transforms between instants and the eigenvectors of the time derivative. */
#include "time/fourier.h"

#include "linear/vector.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

static void list_harmonics(Fourier *f)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *line = f->time_grid;
    double *waves = NEW(scratch, double, line->basis_size);
    memcpy(f->analysis, line->analysis, sizeof(double) * line->basis_size * line->count);
    for (int n = 0; n < line->count; n++) {
        frequencies_waves(line->set, line->times[n], waves);
        cblas_dcopy(line->basis_size, waves, 1, f->synthesis + n, line->count);
    }
    for (f->count = 1; f->count <= line->set.count; f->count++) {
        f->rates[f->count] = 2 * M_PI * I * line->set.values[f->count - 1];
        f->rows[f->count] = 2 * f->count - 1;
    }
}

/* The eigenvectors of D among the changes that the timeline allows. LAPACK gives a complex one as
 * its real and imaginary parts, a and b; and x a + y b is the real part of (x - i y)(a + i b). */
static void find_eigenvectors(Fourier *f)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *line = f->time_grid;
    int all = line->count, n = line->basis_size;
    double *left = f->analysis, *right = f->synthesis;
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

    for (int k = 0; k < n; k += 1 + (imaginary[k] > 0), f->count++) {
        f->rates[f->count] = real[k] + I * imaginary[k];
        f->rows[f->count] = k;
    }
}

Fourier *fourier_new(Pool *pool, const TimeGrid *time_grid)
{
    int rows = time_grid->basis_size, entries = rows * time_grid->count;
    Fourier *f = NEW(pool, Fourier, 1);
    *f = (Fourier){time_grid,
                   0,
                   NEW(pool, double complex, rows),
                   NEW(pool, int, rows),
                   NEW(pool, double, entries),
                   NEW(pool, double, entries)};
    (time_grid->is_harmonic && !time_grid->fixed_count ? list_harmonics : find_eigenvectors)(f);
    return f;
}

/* A mode's imaginary part is minus the factor of its sine. Transposing conjugates it. */
static const double *signed_copy(Pool *pool, const Fourier *f, bool transposed,
                                 const double matrix[])
{
    int instants = f->time_grid->count;
    double *copy =
        pool_copy(pool, matrix, (size_t)f->time_grid->basis_size * instants, sizeof *copy);
    for (int k = 0; k < f->count && !transposed; k++)
        if (cimag(f->rates[k]) != 0)
            cblas_dscal(instants, -1, &copy[(f->rows[k] + 1) * instants], 1);
    return copy;
}

void fourier_analyze(const Fourier *f, bool transposed, int width, const double values[],
                     double modes[])
{
    SCRATCH_POOL(scratch);
    const double *matrix =
        signed_copy(scratch, f, transposed, transposed ? f->synthesis : f->analysis);
    vector_mix(f->time_grid->basis_size, f->time_grid->count, by_rows(matrix, f->time_grid->count),
               width, values, modes);
}

void fourier_synthesize(const Fourier *f, bool transposed, int width, const double modes[],
                        double values[])
{
    SCRATCH_POOL(scratch);
    const double *matrix =
        signed_copy(scratch, f, transposed, transposed ? f->analysis : f->synthesis);
    vector_mix(f->time_grid->count, f->time_grid->basis_size,
               (Strided){matrix, 1, f->time_grid->count}, width, modes, values);
}
