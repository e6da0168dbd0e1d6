/* The number type of kernels, and smooth functions of it. The build compiles kernels/ and
 * boundaries/ twice, once with COMPLEX_STEP.
 *
 * An imaginary part is only ever a tiny step, so a function need only be right to first order in
 * it. Branch on real parts alone, and use nothing that has a kink. */
#pragma once

#include "physics/kernels/kernels.h"

#include <math.h>

#ifdef COMPLEX_STEP
typedef double complex scalar;
typedef ComplexPoint Point;
#define KERNEL_NAME(name) name##_stepped

static inline double real_of(scalar x)
{
    return creal(x);
}

/* f(x), from f and f' at the real part of x. */
static inline scalar chain_rule(double value, double derivative, scalar x)
{
    return __builtin_complex(value, derivative * cimag(x));
}

/* f(x, y), from f and its partial derivatives at the real parts of x and y. */
static inline scalar chain_rule2(double value, double by_x, scalar x, double by_y, scalar y)
{
    return __builtin_complex(value, by_x * cimag(x) + by_y * cimag(y));
}
#else
typedef double scalar;
typedef RealPoint Point;
#define KERNEL_NAME(name) name##_real

static inline double real_of(scalar x)
{
    return x;
}

static inline scalar chain_rule(double value, double derivative, scalar x)
{
    (void)derivative, (void)x;
    return value;
}

static inline scalar chain_rule2(double value, double by_x, scalar x, double by_y, scalar y)
{
    (void)by_x, (void)x, (void)by_y, (void)y;
    return value;
}
#endif

/* Heads the body of a kernel, which sees dim, physics, point and out. The body is compiled for each
 * dimension, so that its short loops unroll. */
#define DEFINE_KERNEL(name)                                                                     \
    static inline void name(int dim, const Physics *physics, const Point *point, scalar out[]); \
    __attribute__((flatten)) void KERNEL_NAME(name)(const Physics *physics, const Point *point, \
                                                    scalar out[])                               \
    {                                                                                           \
        if (physics->dim == 2)                                                                  \
            name(2, physics, point, out);                                                       \
        else                                                                                    \
            name(3, physics, point, out);                                                       \
    }                                                                                           \
    static inline void name(__attribute__((unused)) int dim,                                    \
                            __attribute__((unused)) const Physics *physics,                     \
                            const Point *restrict point, scalar out[restrict])

static inline scalar inverse(scalar x)
{
    double value = 1 / real_of(x);
    return chain_rule(value, -value * value, x);
}

static inline scalar square_root(scalar x)
{
    double value = sqrt(real_of(x));
    return chain_rule(value, 0.5 / value, x);
}

static inline scalar exponential(scalar x)
{
    double value = exp(real_of(x));
    return chain_rule(value, value, x);
}

static inline scalar logarithm(scalar x)
{
    return chain_rule(log(real_of(x)), 1 / real_of(x), x);
}

static inline scalar hyperbolic_tangent(scalar x)
{
    double value = real_of(x) > 20 ? 1 : tanh(real_of(x));
    return chain_rule(value, 1 - value * value, x);
}

static inline scalar square(scalar x)
{
    return x * x;
}

static inline scalar sine(scalar x)
{
    return chain_rule(sin(real_of(x)), cos(real_of(x)), x);
}

static inline scalar cosine(scalar x)
{
    return chain_rule(cos(real_of(x)), -sin(real_of(x)), x);
}

/* The angle of (x, y), in radians; 0 at the origin. */
static inline scalar arc_tangent(scalar y, scalar x)
{
    double a = real_of(x), b = real_of(y), squared = a * a + b * b;
    return squared == 0 ? 0 : chain_rule2(atan2(b, a), -b / squared, x, a / squared, y);
}

/* |x|, rounded off so that it never falls below the root of `floor_squared`. */
static inline scalar smooth_abs(scalar x, scalar floor_squared)
{
    return square_root(x * x + floor_squared);
}

/* max(x, 0), with its corner rounded over that width. It is still 0 at x = 0. */
static inline scalar smooth_ramp(scalar x, double width)
{
    return 0.5 * x * (1 + hyperbolic_tangent(x * (1 / width)));
}

/* max(x, 0) exactly, but for a parabola between -width and width. */
static inline scalar rounded_ramp(scalar x, double width)
{
    if (real_of(x) <= -width)
        return 0;
    return real_of(x) >= width ? x : square(x + width) * (0.25 / width);
}

/* Rises from 0 at x = 0 to 1 at x = 1, with a continuous derivative. */
static inline scalar smooth_step(scalar x)
{
    if (real_of(x) <= 0)
        return 0;
    return real_of(x) >= 1 ? 1 : x * x * (3 - 2 * x);
}

static inline scalar dot(int dim, const scalar a[], const scalar b[])
{
    scalar sum = a[0] * b[0];
    for (int d = 1; d < dim; d++)
        sum += a[d] * b[d];
    return sum;
}

/* The length of a vector that may vanish, as in outputs. There its derivative is taken as 0. */
static inline scalar magnitude(int dim, const scalar a[])
{
    scalar sum = dot(dim, a, a);
    return real_of(sum) > 0 ? square_root(sum) : 0;
}

static inline bool is_prescribed(const Point *point, PrescribedSlot slot)
{
    return point->has & PRESCRIBED_BIT(slot);
}
