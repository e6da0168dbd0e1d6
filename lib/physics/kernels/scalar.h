/* The number type of kernels. The build compiles this folder twice, once with COMPLEX_STEP.
 *
 * An imaginary part is only ever a tiny step, so functions need be right to first order in it.
 * Branch on real parts alone, and use nothing that has a kink. */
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
static inline scalar chain_rule(double value, double slope, scalar x)
{
    return __builtin_complex(value, slope * cimag(x));
}

/* The same for f(x, y). */
static inline scalar chain_rule2(double value, double slope_x, scalar x, double slope_y, scalar y)
{
    return __builtin_complex(value, slope_x * cimag(x) + slope_y * cimag(y));
}
#else
typedef double scalar;
typedef RealPoint Point;
#define KERNEL_NAME(name) name##_real

static inline double real_of(scalar x)
{
    return x;
}

static inline scalar chain_rule(double value, double slope, scalar x)
{
    (void)slope, (void)x;
    return value;
}

static inline scalar chain_rule2(double value, double slope_x, scalar x, double slope_y, scalar y)
{
    (void)slope_x, (void)x, (void)slope_y, (void)y;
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
    return real_of(x) <= -width ? 0 : real_of(x) >= width ? x : square(x + width) * (0.25 / width);
}

/* Rises from 0 at x = 0 to 1 at x = 1, with a continuous slope. */
static inline scalar smooth_step(scalar x)
{
    return real_of(x) <= 0 ? 0 : real_of(x) >= 1 ? 1 : x * x * (3 - 2 * x);
}

static inline scalar dot(int dim, const scalar a[], const scalar b[])
{
    scalar sum = a[0] * b[0];
    for (int d = 1; d < dim; d++)
        sum += a[d] * b[d];
    return sum;
}

/* For outputs, where a vector may vanish. */
static inline scalar magnitude(int dim, const scalar a[])
{
    scalar sum = dot(dim, a, a);
    return real_of(sum) > 0 ? square_root(sum) : 0;
}

static inline bool is_prescribed(const Point *point, PrescribedSlot slot)
{
    return point->has & PRESCRIBED_BIT(slot);
}

/* Wave speeds are kept this fraction of the fastest away from zero, which keeps the traces of faces
 * along the flow determined. */
static const double WAVE_FLOOR = 0.05;

/* 1 for a wave that enters through a face, at that speed out of it, and 0 for one that leaves. */
static inline scalar incoming_switch(scalar speed, scalar fastest)
{
    return smooth_step(0.5 - 25 * speed * inverse(fastest));
}

/* What a rule makes of a wave of speed a and damping s. */
static inline scalar operator_eigenvalue(CharacteristicOperatorKind kind, scalar a, scalar s)
{
    return kind == OPERATOR_STABILIZATION ? s
           : kind == OPERATOR_UPWIND      ? a * inverse(s)
           : kind == OPERATOR_SLACK       ? s - a * a * inverse(s)
                                          : a;
}
