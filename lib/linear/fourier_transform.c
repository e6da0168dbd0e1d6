/* The Fourier transform as a product with a dense matrix. With the few instants of a flow, that is
 * faster than an FFT. */
#include "linear/fourier_transform.h"

#include "linear/vector.h"

#include <cblas.h>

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
        if (cimag(f->eigenvalues[k]) != 0)
            cblas_dscal(instants, -1, &copy[(f->rows[k] + 1) * instants], 1);
    return copy;
}

void fourier_analyze(const Fourier *f, bool transposed, int width, const double values[],
                     double modes[])
{
    SCRATCH_POOL(scratch);
    const TimeGrid *grid = f->time_grid;
    const double *matrix =
        signed_copy(scratch, f, transposed, transposed ? f->synthesis : f->analysis);
    vector_mix(grid->basis_size, grid->count, by_rows(matrix, grid->count), width, values, modes);
}

void fourier_synthesize(const Fourier *f, bool transposed, int width, const double modes[],
                        double values[])
{
    SCRATCH_POOL(scratch);
    const TimeGrid *grid = f->time_grid;
    const double *matrix =
        signed_copy(scratch, f, transposed, transposed ? f->analysis : f->synthesis);
    vector_mix(grid->count, grid->basis_size, by_columns(matrix, grid->count), width, modes,
               values);
}
