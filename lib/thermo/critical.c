/* The enhancement of conductivity and viscosity near the critical point. */
#include "thermo/critical.h"

/* The width over which the conductivity's enhancement sets in, in terms of the excess
 * susceptibility. In a gas it is about 2% of the critical temperature. */
static const double ONSET = 0.035;

/* The fraction of the susceptibility that is above its background; negative far from the critical
 * point. */
static Stepped excess_fraction(const Correlation *f, const TransportState *state)
{
    const double steps[2] = {state->steps[0], 0};
    Taylor background = equation_residual(state->equation, creal(state->density),
                                          f->c[CRITICAL_REFERENCE_TEMPERATURE]);
    Stepped at_state = residual_derivative(state, 1, 0) + residual_derivative(state, 2, 0);
    Stepped at_reference =
        stepped_derivative(&background, 1, 0, steps) + stepped_derivative(&background, 2, 0, steps);
    return (at_reference - at_state) / (1 + at_reference);
}

/* The correlation length xi, for an excess above zero. */
static Stepped correlation_length(const Correlation *f, const TransportState *state, Stepped excess)
{
    Stepped susceptibility = f->c[CRITICAL_PRESSURE] * state->density /
                             (f->density * f->density * state->equation->gas_constant *
                              state->temperature * isothermal_stiffness(state));
    return f->c[CRITICAL_LENGTH] *
           stepped_power(susceptibility * excess / f->c[CRITICAL_SUSCEPTIBILITY],
                         f->c[CRITICAL_EXPONENT]);
}

/* Olchowy and Sengers's simplified crossover model, Int. J. Thermophys. 10 (1989).
 *
 * As published, it starts as the square root of the excess, with an infinite derivative that
 * neither Newton's method nor a table can follow. So the corner at zero excess is smoothed. The
 * excess vanishes with the density, and is therefore rescaled before the smoothing. */
Stepped critical_conductivity(const Correlation *f, const TransportState *state)
{
    Stepped delta = state->density / f->density, scale = delta / (1 + delta);
    Stepped excess = scale * stepped_ramp(excess_fraction(f, state) / scale, ONSET);
    if (creal(excess) < 1e-30)
        return 0;
    Stepped length = correlation_length(f, state, excess), y = f->c[CRITICAL_CUTOFF] * length;
    Stepped cv =
        state->ideal_capacity - residual_derivative(state, 0, 1) - residual_derivative(state, 0, 2);
    Stepped expansion = thermal_pressure_factor(state);
    Stepped cp = cv + expansion * expansion / isothermal_stiffness(state); /* both over R */
    Stepped crossover = (cp - cv) * stepped_atan(y) + cv * y +
                        cp * stepped_expm1(-1 / (1 / y + y * y / (3 * delta * delta)));
    return f->c[CRITICAL_AMPLITUDE] * state->density * state->equation->gas_constant *
           state->temperature * crossover / (3 * M_PI * M_PI * state->viscosity * length);
}

/* The function Y of Huber et al., J. Phys. Chem. Ref. Data 38 (2009), from qC xi and qD xi. Their
 * series takes over where the closed form cancels. */
static Stepped viscosity_crossover(Stepped qc, Stepped qd)
{
    if (creal(qd) < 0.3817016416 / 1.1)
        return qc * stepped_power(qd, 5) / 5 * (1 - qc + qc * qc - 765.0 / 504 * qd * qd);
    Stepped angle = stepped_atan(qd), cosine = 1 / stepped_sqrt(1 + qd * qd), sine = qd * cosine;
    double sign = creal(qc) > 1 ? 1 : -1;
    Stepped w = stepped_sqrt(sign * (qc - 1) / (qc + 1)) * sine / (1 + cosine);
    Stepped l = sign > 0 ? stepped_log((1 + w) / (1 - w)) : 2 * stepped_atan(w);
    return sine * (3 - 4 * sine * sine) / 12 - sine * cosine / (2 * qc) +
           (1 / (qc * qc) - 1.25) * sine -
           ((1 - 1.5 * qc * qc) * angle - stepped_power(sign * (qc * qc - 1), 1.5) * l) /
               (qc * qc * qc);
}

Stepped critical_viscosity(const Correlation *f, const TransportState *state)
{
    Stepped excess = excess_fraction(f, state);
    if (creal(excess) <= 0)
        return 0;
    Stepped length = correlation_length(f, state, excess);
    return state->viscosity *
           stepped_expm1(f->c[CRITICAL_AMPLITUDE] *
                         viscosity_crossover(f->c[CRITICAL_SECOND_CUTOFF] * length,
                                             f->c[CRITICAL_CUTOFF] * length));
}
