/* The Fourier modes of a time grid, which diagonalise its time derivative D.
 *
 * D has the eigenvalues 0 and +-i omega; a fixed instant shifts them. A real vector needs only one
 * mode of each conjugate pair. linear/fourier_transform.h applies the transform to vectors. */
#pragma once

#include "time/time_grid.h"

/* A real mode takes one row of the transform. A complex mode takes two, for its real and imaginary
 * parts. */
typedef struct {
    const TimeGrid *time_grid;
    int count;
    double complex *eigenvalues;  /* [count]: see fourier_eigenvalue */
    int *rows;                    /* [count]: the first row of each mode */
    double *analysis, *synthesis; /* [basis_size][instants]: for the cosine and sine coefficients */
} Fourier;

Fourier *fourier_new(Pool *pool, const TimeGrid *time_grid);

/* The eigenvalue of D for a mode. A mode with a real eigenvalue is real. On a grid of one time
 * level, D is a number that a march may change at any time. */
static inline double complex fourier_eigenvalue(const Fourier *fourier, int mode)
{
    return fourier->time_grid->count == 1 ? fourier->time_grid->derivative[0]
                                          : fourier->eigenvalues[mode];
}
