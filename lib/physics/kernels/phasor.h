/* The complex amplitudes of waves. Their imaginary unit is not that of the complex step, so each is
 * a pair of scalars. */
#pragma once

#include "physics/kernels/scalar.h"

typedef struct {
    scalar re, im;
} Phasor;

/* a x + b y */
static inline Phasor phasor_sum(scalar a, Phasor x, scalar b, Phasor y)
{
    return (Phasor){a * x.re + b * y.re, a * x.im + b * y.im};
}

static inline Phasor phasor_product(Phasor x, Phasor y)
{
    return (Phasor){x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
}

/* |x|^2 */
static inline scalar phasor_norm(Phasor x)
{
    return x.re * x.re + x.im * x.im;
}

static inline Phasor phasor_quotient(Phasor x, Phasor y)
{
    scalar per_norm = inverse(phasor_norm(y));
    return phasor_product(x, (Phasor){y.re * per_norm, -y.im * per_norm});
}

/* The principal square root of a number that is not below the real axis. */
static inline Phasor phasor_root(Phasor x)
{
    bool is_right = real_of(x.re) > 0;
    scalar larger = square_root(0.5 * (square_root(phasor_norm(x)) + (is_right ? x.re : -x.re)));
    scalar smaller = 0.5 * x.im * inverse(larger);
    return is_right ? (Phasor){larger, smaller} : (Phasor){smaller, larger};
}
