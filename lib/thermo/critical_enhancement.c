/* The enhancement of conductivity and viscosity near the critical point. */
#include "thermo/critical_enhancement.h"

/* The width over which the conductivity's enhancement sets in, in terms of the excess
 * susceptibility. In a gas it is about 2% of the critical temperature. */
static const double ONSET = 0.035;

/* The fraction of the susceptibility that is above its background; negative far from the critical
 * point. */
static ComplexStep excess_fraction(const Correlation *f, const TransportState *state)
{
    const double steps[2] = {state->steps[0], 0};
    Taylor background = equation_residual(state->equation, creal(state->density),
                                          f->c[CRITICAL_REFERENCE_TEMPERATURE]);
    ComplexStep at_state = residual_derivative(state, 1, 0) + residual_derivative(state, 2, 0);
    ComplexStep at_reference =
        cstep_derivative(&background, 1, 0, steps) + cstep_derivative(&background, 2, 0, steps);
    return (at_reference - at_state) / (1 + at_reference);
}

/* The correlation length xi, for an excess above zero. */
static ComplexStep correlation_length(const Correlation *f, const TransportState *state,
                                      ComplexStep excess)
{
    ComplexStep susceptibility = f->c[CRITICAL_PRESSURE] * state->density /
                                 (f->density * f->density * state->equation->gas_constant *
                                  state->temperature * isothermal_stiffness(state));
    return f->c[CRITICAL_LENGTH] *
           cstep_power(susceptibility * excess / f->c[CRITICAL_SUSCEPTIBILITY],
                       f->c[CRITICAL_EXPONENT]);
}

/* Olchowy and Sengers's simplified crossover model, Int. J. Thermophys. 10 (1989).
 *
 * As published, it starts as the square root of the excess, with an infinite derivative that
 * neither Newton's method nor a table can follow. So the corner at zero excess is smoothed. The
 * excess vanishes with the density, and is therefore rescaled before the smoothing. */
ComplexStep critical_conductivity(const Correlation *f, const TransportState *state)
{
    ComplexStep delta = state->density / f->density, scale = delta / (1 + delta);
    ComplexStep excess = scale * cstep_ramp(excess_fraction(f, state) / scale, ONSET);
    if (creal(excess) < 1e-30)
        return 0;
    ComplexStep length = correlation_length(f, state, excess), y = f->c[CRITICAL_CUTOFF] * length;
    ComplexStep cv =
        state->ideal_capacity - residual_derivative(state, 0, 1) - residual_derivative(state, 0, 2);
    ComplexStep expansion = thermal_pressure_factor(state);
    ComplexStep cp = cv + expansion * expansion / isothermal_stiffness(state); /* both over R */
    ComplexStep crossover = (cp - cv) * cstep_atan(y) + cv * y +
                            cp * cstep_expm1(-1 / (1 / y + y * y / (3 * delta * delta)));
    return f->c[CRITICAL_AMPLITUDE] * state->density * state->equation->gas_constant *
           state->temperature * crossover / (3 * M_PI * M_PI * state->viscosity * length);
}

/* The function Y of Huber et al., J. Phys. Chem. Ref. Data 38 (2009), from qC xi and qD xi. Their
 * series takes over where the closed form cancels. */
static ComplexStep viscosity_crossover(ComplexStep qc, ComplexStep qd)
{
    if (creal(qd) < 0.3817016416 / 1.1)
        return qc * cstep_power(qd, 5) / 5 * (1 - qc + qc * qc - 765.0 / 504 * qd * qd);
    ComplexStep angle = cstep_atan(qd), cosine = 1 / cstep_sqrt(1 + qd * qd), sine = qd * cosine;
    double sign = creal(qc) > 1 ? 1 : -1;
    ComplexStep w = cstep_sqrt(sign * (qc - 1) / (qc + 1)) * sine / (1 + cosine);
    ComplexStep l = sign > 0 ? cstep_log((1 + w) / (1 - w)) : 2 * cstep_atan(w);
    return sine * (3 - 4 * sine * sine) / 12 - sine * cosine / (2 * qc) +
           (1 / (qc * qc) - 1.25) * sine -
           ((1 - 1.5 * qc * qc) * angle - cstep_power(sign * (qc * qc - 1), 1.5) * l) /
               (qc * qc * qc);
}

ComplexStep critical_viscosity(const Correlation *f, const TransportState *state)
{
    ComplexStep excess = excess_fraction(f, state);
    if (creal(excess) <= 0)
        return 0;
    ComplexStep length = correlation_length(f, state, excess);
    return state->viscosity * cstep_expm1(f->c[CRITICAL_AMPLITUDE] *
                                          viscosity_crossover(f->c[CRITICAL_SECOND_CUTOFF] * length,
                                                              f->c[CRITICAL_CUTOFF] * length));
}
