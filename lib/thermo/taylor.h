/* Truncated Taylor series in two variables, x and y: forward-mode differentiation at one point. */
#pragma once

#include <math.h>

enum { TAYLOR_DEGREE = 3 };

/* c[i][j] is the coefficient of dx^i dy^j. Only those with i + j <= TAYLOR_DEGREE count. */
typedef struct {
    double c[TAYLOR_DEGREE + 1][TAYLOR_DEGREE + 1];
} Taylor;

#define FOR_TAYLOR(i, j)                          \
    for (int(i) = 0; (i) <= TAYLOR_DEGREE; (i)++) \
        for (int(j) = 0; (i) + (j) <= TAYLOR_DEGREE; (j)++)

/* factor f + constant */
static inline Taylor taylor_affine(double factor, Taylor f, double constant)
{
    FOR_TAYLOR (i, j)
        f.c[i][j] *= factor;
    f.c[0][0] += constant;
    return f;
}

/* f + factor g */
static inline Taylor taylor_add(Taylor f, double factor, Taylor g)
{
    FOR_TAYLOR (i, j)
        f.c[i][j] += factor * g.c[i][j];
    return f;
}

static inline Taylor taylor_times(Taylor f, Taylor g)
{
    Taylor product = {0};
    FOR_TAYLOR (i, j)
        for (int a = 0; a <= i; a++)
            for (int b = 0; b <= j; b++)
                product.c[i][j] += f.c[a][b] * g.c[i - a][j - b];
    return product;
}

/* g(f), from the Taylor coefficients of g at the value of f. */
static inline Taylor taylor_compose(const double g[TAYLOR_DEGREE + 1], Taylor f)
{
    f.c[0][0] = 0;
    Taylor sum = taylor_affine(g[3], f, g[2]);
    sum = taylor_affine(1, taylor_times(sum, f), g[1]);
    return taylor_affine(1, taylor_times(sum, f), g[0]);
}

static inline Taylor taylor_exp(Taylor f)
{
    double g = exp(f.c[0][0]);
    return taylor_compose((double[]){g, g, g / 2, g / 6}, f);
}

static inline Taylor taylor_log(Taylor f)
{
    double r = 1 / f.c[0][0];
    return taylor_compose((double[]){log(f.c[0][0]), r, -r * r / 2, r * r * r / 3}, f);
}

static inline Taylor taylor_power(Taylor f, double exponent)
{
    double g[TAYLOR_DEGREE + 1] = {pow(f.c[0][0], exponent)};
    for (int k = 1; k <= TAYLOR_DEGREE; k++)
        g[k] = g[k - 1] * (exponent + 1 - k) / (k * f.c[0][0]);
    return taylor_compose(g, f);
}

/* A value and its derivatives up to the second. */
typedef struct {
    double value, x, y, xx, xy, yy;
} Expansion;

static inline Expansion taylor_truncate(const Taylor *f)
{
    return (Expansion){f->c[0][0],     f->c[1][0], f->c[0][1],
                       2 * f->c[2][0], f->c[1][1], 2 * f->c[0][2]};
}

static inline Expansion taylor_derivative_x(const Taylor *f)
{
    return (Expansion){f->c[1][0],     2 * f->c[2][0], f->c[1][1],
                       6 * f->c[3][0], 2 * f->c[2][1], 2 * f->c[1][2]};
}

static inline Expansion taylor_derivative_y(const Taylor *f)
{
    return (Expansion){f->c[0][1],     f->c[1][1],     2 * f->c[0][2],
                       2 * f->c[2][1], 2 * f->c[1][2], 6 * f->c[0][3]};
}

/* value exp(a dx + b dy) */
static inline Expansion expansion_exponential(double value, double a, double b)
{
    return (Expansion){value, a * value, b * value, a * a * value, a * b * value, b * b * value};
}

/* a f + b g */
static inline Expansion expansion_sum(double a, Expansion f, double b, Expansion g)
{
    return (Expansion){a * f.value + b * g.value, a * f.x + b * g.x,   a * f.y + b * g.y,
                       a * f.xx + b * g.xx,       a * f.xy + b * g.xy, a * f.yy + b * g.yy};
}

static inline Expansion expansion_times(Expansion f, Expansion g)
{
    return (Expansion){f.value * g.value,
                       f.x * g.value + f.value * g.x,
                       f.y * g.value + f.value * g.y,
                       f.xx * g.value + 2 * f.x * g.x + f.value * g.xx,
                       f.xy * g.value + f.x * g.y + f.y * g.x + f.value * g.xy,
                       f.yy * g.value + 2 * f.y * g.y + f.value * g.yy};
}

static inline Expansion expansion_inverse(Expansion f)
{
    double r = 1 / f.value, first = -r * r, second = 2 * r * r * r;
    return (Expansion){r,
                       first * f.x,
                       first * f.y,
                       first * f.xx + second * f.x * f.x,
                       first * f.xy + second * f.x * f.y,
                       first * f.yy + second * f.y * f.y};
}

/* Changes variables: f as a function of x and g, in place of x and y. */
static inline Expansion expansion_change_variable(Expansion f, Expansion g)
{
    double y_g = 1 / g.y, y_x = -g.x * y_g;
    Expansion rest = expansion_sum(1, f, -f.y * y_g, g);
    return (Expansion){f.value,
                       rest.x,
                       f.y * y_g,
                       rest.xx + (2 * rest.xy + rest.yy * y_x) * y_x,
                       (rest.xy + rest.yy * y_x) * y_g,
                       rest.yy * y_g * y_g};
}
