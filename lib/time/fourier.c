/* Transforms between instants and the eigenvectors of the time derivative. */
#include "time/fourier.h"

#include "base/machine.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
    LANES = 32,            /* the columns whose sums stay in registers */
    BLOCK = 256,           /* the columns that a thread takes at a time */
    WORTH_THREADS = 10000, /* the size of a result from which threads pay */
};

static void list_harmonics(Fourier *f)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *grid = f->time_grid;
    double *basis_values = NEW(scratch, double, grid->basis_size);
    memcpy(f->analysis, grid->analysis, sizeof(double) * grid->basis_size * grid->count);
    for (int n = 0; n < grid->count; n++) {
        frequencies_waves(grid->set, grid->times[n], basis_values);
        cblas_dcopy(grid->basis_size, basis_values, 1, f->synthesis + n, grid->count);
    }
    for (f->count = 1; f->count <= grid->set.count; f->count++) {
        f->rates[f->count] = 2 * M_PI * I * grid->set.values[f->count - 1];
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
        f->rates[f->count] = real[k] + I * imaginary[k];
        f->rows[f->count] = k;
    }
}

Fourier *fourier_new(Pool *pool, const TimeGrid *time_grid)
{
    int rows = time_grid->basis_size, entries = rows * time_grid->count;
    Fourier *f = NEW(pool, Fourier, 1);
    *f = (Fourier){.time_grid = time_grid,
                   .rates = NEW(pool, double complex, rows),
                   .rows = NEW(pool, int, rows),
                   .analysis = NEW(pool, double, entries),
                   .synthesis = NEW(pool, double, entries)};
    if (time_grid->is_harmonic && !time_grid->fixed_count)
        list_harmonics(f);
    else
        find_eigenvectors(f);
    return f;
}

/* Copies a transform, with the sign that makes a mode's imaginary part minus its sine coefficient.
 * The transpose takes the complex conjugate, and so keeps the sign. */
static const double *signed_copy(Pool *pool, const Fourier *f, bool transposed,
                                 const double matrix[])
{
    int instants = f->time_grid->count;
    double *copy =
        pool_copy(pool, matrix, (size_t)f->time_grid->basis_size * instants, sizeof *copy);
    if (transposed)
        return copy;
    for (int k = 0; k < f->count; k++)
        if (cimag(f->rates[k]) != 0)
            cblas_dscal(instants, -1, &copy[(f->rows[k] + 1) * instants], 1);
    return copy;
}

/* A small matrix, whose entry (i, j) is at[i * row_step + j * column_step]. */
typedef struct {
    const double *at;
    int rows, columns;
    int row_step, column_step;
} SmallMatrix;

/* Y = A X for `length` columns, at most BLOCK, of matrices whose rows are `width` apart. X is
 * copied first, because rows that lie far apart may compete for the same sets of the cache. */
VECTORIZED static void multiply_block(const SmallMatrix *a, int length, size_t width,
                                      const double x[], double y[], double copy[][BLOCK])
{
    for (int j = 0; j < a->columns; j++)
        memcpy(copy[j], &x[j * width], length * sizeof *x);
    for (int i = 0; i < a->rows; i++)
        for (int first = 0; first < length; first += LANES) {
            double sums[LANES] = {0};
            for (int j = 0; j < a->columns; j++) {
                double factor = a->at[i * a->row_step + j * a->column_step];
#pragma omp simd
                for (int k = 0; k < LANES; k++)
                    sums[k] += factor * copy[j][first + k];
            }
            if (first + LANES <= length)
                memcpy(&y[i * width + first], sums, sizeof sums);
            else
                memcpy(&y[i * width + first], sums, (length - first) * sizeof *sums);
        }
}

/* Y = A X, where X and Y have `width` columns. */
static void multiply(SmallMatrix a, int width, const double x[], double y[])
{
#pragma omp parallel if ((size_t)width * a.rows > WORTH_THREADS)
    {
        SCRATCH_POOL(own);
        double(*copy)[BLOCK] = pool_allocate(own, (size_t)a.columns, sizeof *copy);
#pragma omp for
        for (int first = 0; first < width; first += BLOCK) {
            int length = width - first < BLOCK ? width - first : BLOCK;
            multiply_block(&a, length, (size_t)width, x + first, y + first, copy);
        }
    }
}

void fourier_analyze(const Fourier *f, bool transposed, int width, const double values[],
                     double modes[])
{
    SCRATCH_POOL(scratch);
    const TimeGrid *grid = f->time_grid;
    SmallMatrix matrix = {
        .at = signed_copy(scratch, f, transposed, transposed ? f->synthesis : f->analysis),
        .rows = grid->basis_size,
        .columns = grid->count,
        .row_step = grid->count,
        .column_step = 1};
    multiply(matrix, width, values, modes);
}

void fourier_synthesize(const Fourier *f, bool transposed, int width, const double modes[],
                        double values[])
{
    SCRATCH_POOL(scratch);
    const TimeGrid *grid = f->time_grid;
    SmallMatrix matrix = {
        .at = signed_copy(scratch, f, transposed, transposed ? f->analysis : f->synthesis),
        .rows = grid->count,
        .columns = grid->basis_size,
        .row_step = 1,
        .column_step = grid->count};
    multiply(matrix, width, modes, values);
}
