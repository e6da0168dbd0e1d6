/* Instants that keep the frequencies which a set lacks from being taken for its members.
 *
 * The flow is a sum of the set's waves, and the instants are quadrature points for the Fourier
 * coefficients of its residual. That residual also holds the forcing's other frequencies, and the
 * sums and differences that nonlinear terms make. None of them may alias onto a member. For K
 * harmonics this takes 3K + 1 even steps, which is Orszag's 3/2 rule. For other sets the even steps
 * span a common period, or nearly one, and their phases form a rank-1 lattice. */
#pragma once

#include "time/spectral_lines.h"

typedef struct {
    int count;
    double *times; /* rising from 0 */
    double
        leakage; /* the largest fraction of a sum or difference that a member takes for its own */
} Dealiasing;

/* The fewest instants that do so for a set that is not empty, and at least `fewest`. For multiples
 * of one frequency their number is even, so that a flow which repeats or mirrors itself after half
 * a period keeps that symmetry exactly. */
Dealiasing dealiasing_choose(Pool *pool, Frequencies set, Lines forcing, int fewest);
