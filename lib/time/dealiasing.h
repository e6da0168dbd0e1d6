/* Dealiasing: the choice of instants at which frequencies outside a set do not alias onto its
 * members.
 *
 * The flow is a Fourier series in the set's frequencies, and the instants are quadrature points for
 * the Fourier coefficients of its residual. The residual also contains the forcing's other
 * frequencies, and the sums and differences that nonlinear terms make. None of them may alias onto
 * a member. For K harmonics this takes 3K + 1 uniform steps, which is Orszag's 3/2 rule. For other
 * sets the uniform steps span a common period, or nearly one, and their phases form a rank-1
 * lattice. */
#pragma once

#include "time/spectral_lines.h"

typedef struct {
    int count;
    double *times;  /* increasing from 0 */
    double leakage; /* the largest fraction of a sum or difference that aliases onto a member */
} Dealiasing;

/* Chooses the fewest instants, but at least `min_count`, that dealias a set that is not empty. For
 * harmonics of one frequency the count is even, so that a flow which repeats or mirrors itself
 * after half a period keeps that symmetry exactly. */
Dealiasing dealiasing_choose(Pool *pool, Frequencies set, SpectralLines forcing, int min_count);
