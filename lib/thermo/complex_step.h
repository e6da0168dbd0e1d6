/* The complex step: numbers that carry one derivative as a tiny imaginary part. */
#pragma once

#include "thermo/taylor.h"

#include <complex.h>

typedef double complex ComplexStep;

static inline ComplexStep cstep_of(double value, double step)
{
    return value + I * step;
}

/* f(z), from the value and the derivative of f at the real part of z. */
static inline ComplexStep cstep_apply(double value, double derivative, ComplexStep z)
{
    return cstep_of(value, derivative * cimag(z));
}

/* The base may be negative if the exponent is an integer. At zero, an infinite derivative is taken
 * as 0. */
static inline ComplexStep cstep_power(ComplexStep base, double exponent)
{
    if (exponent == 0)
        return 1;
    if (exponent == 1)
        return base;
    double x = creal(base), value = pow(x, exponent);
    return cstep_apply(value, x == 0 ? 0 : exponent * value / x, base);
}

static inline ComplexStep cstep_sqrt(ComplexStep z)
{
    return cstep_power(z, 0.5);
}

static inline ComplexStep cstep_exp(ComplexStep z)
{
    double value = exp(creal(z));
    return cstep_apply(value, value, z);
}

static inline ComplexStep cstep_expm1(ComplexStep z)
{
    double value = expm1(creal(z));
    return cstep_apply(value, value + 1, z);
}

static inline ComplexStep cstep_log(ComplexStep z)
{
    return cstep_apply(log(creal(z)), 1 / creal(z), z);
}

static inline ComplexStep cstep_atan(ComplexStep z)
{
    return cstep_apply(atan(creal(z)), 1 / (1 + creal(z) * creal(z)), z);
}

/* 1 / (1 + exp(-z)), without overflow. */
static inline ComplexStep cstep_logistic(ComplexStep z)
{
    double t = tanh(creal(z) / 2);
    return cstep_apply((1 + t) / 2, (1 - t * t) / 4, z);
}

/* max(z, 0), smoothed by a Gaussian with this standard deviation. */
static inline ComplexStep cstep_ramp(ComplexStep z, double width)
{
    double t = creal(z) / width, derivative = erfc(-t / M_SQRT2) / 2;
    if (t < -12) /* before it underflows */
        return 0;
    return cstep_apply(width * (t * derivative + exp(-t * t / 2) / sqrt(2 * M_PI)), derivative, z);
}

/* The derivative of f, i times with respect to x and j times with respect to y, where x and y carry
 * these imaginary steps. The order i + j is at most 2. */
static inline ComplexStep cstep_derivative(const Taylor *f, int i, int j, const double steps[2])
{
    double factorials = i == 2 || j == 2 ? 2 : 1;
    return factorials * cstep_of(f->c[i][j], (i + 1) * f->c[i + 1][j] * steps[0] +
                                                 (j + 1) * f->c[i][j + 1] * steps[1]);
}
