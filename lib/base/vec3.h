/* Three-vectors. In two dimensions the third component is zero. */
#pragma once

#include <math.h>

static inline double vector_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double vector_length(const double a[3])
{
    return sqrt(vector_dot(a, a));
}

static inline double vector_distance(const double a[3], const double b[3])
{
    return vector_length((double[]){a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

static inline void vector_cross(const double a[3], const double b[3], double product[3])
{
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

/* y += factor x */
static inline void vector_add(double y[3], double factor, const double x[3])
{
    for (int d = 0; d < 3; d++)
        y[d] += factor * x[d];
}

static inline void vector_between(const double from[3], const double to[3], double step[3])
{
    for (int d = 0; d < 3; d++)
        step[d] = to[d] - from[d];
}

/* Zero stays zero. */
static inline void vector_normalize(double a[3])
{
    double length = vector_length(a);
    for (int d = 0; d < 3 && length > 0; d++)
        a[d] /= length;
}

/* In radians, from 0 to pi. */
static inline double vector_angle(const double a[3], const double b[3])
{
    double product[3];
    vector_cross(a, b, product);
    return atan2(vector_length(product), vector_dot(a, b));
}
