/* Three-vectors. In two dimensions the third component is zero. */
#pragma once

#include <math.h>

static inline double vec3_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double vec3_length(const double a[3])
{
    return sqrt(vec3_dot(a, a));
}

static inline double vec3_distance(const double a[3], const double b[3])
{
    return vec3_length((double[]){a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

static inline void vec3_cross(const double a[3], const double b[3], double product[3])
{
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

/* y += factor x */
static inline void vec3_add(double y[3], double factor, const double x[3])
{
    for (int d = 0; d < 3; d++)
        y[d] += factor * x[d];
}

static inline void vec3_between(const double from[3], const double to[3], double step[3])
{
    for (int d = 0; d < 3; d++)
        step[d] = to[d] - from[d];
}

/* A zero vector stays zero. */
static inline void vec3_normalize(double a[3])
{
    double length = vec3_length(a);
    if (length > 0)
        for (int d = 0; d < 3; d++)
            a[d] /= length;
}

/* The angle between two vectors, in radians from 0 to pi. */
static inline double vec3_angle(const double a[3], const double b[3])
{
    double product[3];
    vec3_cross(a, b, product);
    return atan2(vec3_length(product), vec3_dot(a, b));
}
