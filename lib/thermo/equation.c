/* The terms of an equation of state, with three derivatives, and the properties that follow. */
#include "thermo/equation.h"

enum { SMALL_POWERS = 9 };

/* delta or tau, with its logarithm and its small powers. */
typedef struct {
    double value, logarithm, powers[SMALL_POWERS];
} Reduced;

static Reduced reduced(double value)
{
    Reduced r = {value, log(value), {1}};
    for (int k = 1; k < SMALL_POWERS; k++)
        r.powers[k] = r.powers[k - 1] * value;
    return r;
}

/* A function of ln(delta) or ln(tau), and its first three derivatives. */
typedef struct {
    double d[TAYLOR_DEGREE + 1];
} Derivatives;

/* The logarithm of r^power exp(-g r^l). */
static inline Derivatives log_exponential(const Reduced *r, double power, double g, double l)
{
    bool is_small = l >= 0 && l < SMALL_POWERS && l == (int)l;
    double u = -g * (is_small ? r->powers[(int)l] : exp(l * r->logarithm));
    return (Derivatives){{power * r->logarithm + u, power + l * u, l * l * u, l * l * l * u}};
}

/* The logarithm of r^power exp(-width (r - center)^2). */
static inline Derivatives log_gaussian(const Reduced *r, double power, double width, double center)
{
    double v = r->value, w = -2 * width * v;
    return (Derivatives){{power * r->logarithm - width * (v - center) * (v - center),
                          power + w * (v - center), w * (2 * v - center), w * (4 * v - center)}};
}

/* sum += n exp(u + v), where u is a function of ln(delta) and v of ln(tau). The odd derivatives of
 * v change sign, because ln(tau) = constant - y. */
static inline void add_separable(Taylor *sum, double n, Derivatives u, Derivatives v)
{
    double value = n * exp(u.d[0] + v.d[0]), a = u.d[1], b = v.d[1];
    const double along_x[] = {1, a, (u.d[2] + a * a) / 2,
                              (u.d[3] + a * (3 * u.d[2] + a * a)) * (1.0 / 6)};
    const double along_y[] = {1, -b, (v.d[2] + b * b) / 2,
                              (v.d[3] + b * (3 * v.d[2] + b * b)) * (-1.0 / 6)};
    for (int i = 0; i <= TAYLOR_DEGREE; i++)
        for (int j = 0; j <= TAYLOR_DEGREE; j++)
            sum->c[i][j] += value * along_x[i] * along_y[j];
}

static Taylor delta_taylor(double delta)
{
    return (Taylor){{{delta}, {delta}, {delta / 2}, {delta / 6}}};
}

static Taylor tau_taylor(double tau)
{
    return (Taylor){{{tau, -tau, tau / 2, -tau / 6}}};
}

static Taylor squared_distance(Taylor f, double center)
{
    f = taylor_affine(1, f, -center);
    return taylor_times(f, f);
}

static Taylor gao_term(const double c[], Taylor delta, Taylor tau)
{
    Taylor peak = taylor_power(taylor_affine(c[5], squared_distance(tau, c[6]), c[7]), -1);
    Taylor factor = taylor_exp(taylor_add(peak, c[3], squared_distance(delta, c[4])));
    return taylor_times(taylor_affine(c[0], factor, 0),
                        taylor_times(taylor_power(delta, c[1]), taylor_power(tau, c[2])));
}

/* The term's derivatives at delta = 1 exist only as limits, so a tiny distance from 1 is kept. */
static Taylor nonanalytic_term(const double c[], Taylor delta, Taylor tau)
{
    double sign = delta.c[0][0] < 1 ? -1 : 1;
    Taylor distance = taylor_affine(sign, delta, -sign);
    distance.c[0][0] = fmax(distance.c[0][0], 1e-14);
    Taylor theta = taylor_add(taylor_affine(-1, tau, 1), c[4], taylor_power(distance, 1 / c[3]));
    Taylor gap = taylor_add(taylor_times(theta, theta), c[5], taylor_power(distance, 2 * c[1]));
    Taylor psi = taylor_exp(taylor_add(taylor_affine(-c[6], squared_distance(delta, 1), 0), -c[7],
                                       squared_distance(tau, 1)));
    return taylor_times(taylor_affine(c[0], delta, 0), taylor_times(taylor_power(gap, c[2]), psi));
}

static Taylor associating_term(const double c[], Taylor delta, Taylor tau)
{
    Taylor contact = taylor_times(taylor_affine(-c[3] / 2, delta, 1),
                                  taylor_power(taylor_affine(-c[3], delta, 1), -3));
    Taylor strength =
        taylor_times(contact, taylor_affine(c[4], taylor_exp(taylor_affine(c[2], tau, 0)), -c[4]));
    Taylor root = taylor_power(taylor_affine(4, taylor_times(strength, delta), 1), 0.5);
    Taylor unbonded = taylor_power(taylor_affine(0.5, root, 0.5), -1);
    return taylor_affine(c[0] * c[1], taylor_add(taylor_log(unbonded), -0.5, unbonded),
                         c[0] * c[1] / 2);
}

/* -ln(1 - b delta) - a ln((1 + (1 + sqrt 2) b delta) / (1 + (1 - sqrt 2) b delta)), where
 * a = (a0 sqrt(tau) + a1)^2 - (k0 + k1 sqrt(tau) + k2 tau) */
static Taylor cubic_term(const double c[], Taylor delta, Taylor tau)
{
    Taylor root = taylor_power(tau, 0.5);
    Taylor attraction = taylor_add(squared_distance(taylor_affine(c[1], root, 0), -c[2]), -1,
                                   taylor_add(taylor_affine(c[4], root, c[3]), c[5], tau));
    Taylor log_term = taylor_add(taylor_log(taylor_affine((1 - M_SQRT2) * c[0], delta, 1)), -1,
                                 taylor_log(taylor_affine((1 + M_SQRT2) * c[0], delta, 1)));
    return taylor_add(taylor_times(attraction, log_term), -1,
                      taylor_log(taylor_affine(-c[0], delta, 1)));
}

Taylor equation_residual(const EquationOfState *equation, double density, double temperature)
{
    static Taylor (*const rare_terms[TERM_KINDS])(const double[], Taylor,
                                                  Taylor) = {[TERM_GAO] = gao_term,
                                                             [TERM_NONANALYTIC] = nonanalytic_term,
                                                             [TERM_ASSOCIATING] = associating_term,
                                                             [TERM_CUBIC] = cubic_term};
    Reduced delta = reduced(density / equation->reducing_density);
    Reduced tau = reduced(equation->reducing_temperature / temperature);
    Taylor sum = {0};
    for (const Term *term = equation->terms; term < equation->terms + equation->term_count;
         term++) {
        const double *c = term->c;
        if (term->kind == TERM_EXPONENTIAL)
            add_separable(&sum, c[0], log_exponential(&delta, c[1], c[3], c[4]),
                          log_exponential(&tau, c[2], c[5], c[6]));
        else if (term->kind == TERM_GAUSSIAN)
            add_separable(&sum, c[0], log_gaussian(&delta, c[1], c[3], c[4]),
                          log_gaussian(&tau, c[2], c[5], c[6]));
        else if (rare_terms[term->kind])
            sum = taylor_add(
                sum, 1,
                rare_terms[term->kind](c, delta_taylor(delta.value), tau_taylor(tau.value)));
    }
    return sum;
}

static Derivatives ideal_term(const Term *term, double tau, double log_tau)
{
    const double *c = term->c;
    double t = c[1];
    if (term->kind == TERM_EINSTEIN) {
        double u = t * tau;
        double part = c[3] * exp(u);
        double q = part / (c[2] + part);
        double second_order = u * u * q * (1 - q);
        return (Derivatives){{log(c[2] + part), u * q, u * q + second_order,
                              u * q + second_order * (3 + u * (1 - 2 * q))}};
    }
    double power = 1;
    if (t != 0)
        power = t == 1 ? tau : exp(t * log_tau);
    if (term->kind == TERM_POWER)
        return (Derivatives){{power, t * power, t * t * power, t * t * t * power}};
    return (Derivatives){{power * log_tau, power * (t * log_tau + 1), power * t * (t * log_tau + 2),
                          power * t * t * (t * log_tau + 3)}};
}

Taylor equation_ideal(const EquationOfState *equation, double temperature)
{
    static const double to_taylor[] = {1, -1, 1.0 / 2, -1.0 / 6};
    double tau = equation->reducing_temperature / temperature, log_tau = log(tau);
    Taylor sum = {0};
    for (const Term *term = equation->terms; term < equation->terms + equation->term_count;
         term++) {
        if (!term_is_ideal(term))
            continue;
        Derivatives derivatives = ideal_term(term, tau, log_tau);
        for (int j = 0; j <= TAYLOR_DEGREE; j++)
            sum.c[0][j] += term->c[0] * to_taylor[j] * derivatives.d[j];
    }
    return sum;
}

ThermalState equation_evaluate(const EquationOfState *equation, double density, double temperature)
{
    Taylor alpha = taylor_add(equation_ideal(equation, temperature), 1,
                              equation_residual(equation, density, temperature));
    alpha.c[0][0] += log(density / equation->reducing_density);
    alpha.c[1][0] += 1;
    double r = equation->gas_constant, rt = r * temperature;
    return (ThermalState){
        density,
        temperature,
        .pressure =
            expansion_times(expansion_exponential(density * rt, 1, 1), taylor_derivative_x(&alpha)),
        .energy = expansion_times(expansion_exponential(-rt, 0, 1), taylor_derivative_y(&alpha)),
        .entropy = expansion_sum(-r, taylor_truncate(&alpha), -r, taylor_derivative_y(&alpha)),
    };
}

Properties thermal_properties(const ThermalState *state)
{
    return (Properties){
        state->density, state->energy.value, state->entropy.value,
        expansion_change_variable(state->pressure, state->energy),
        expansion_change_variable(expansion_exponential(state->temperature, 0, 1), state->energy)};
}
