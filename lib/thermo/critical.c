/* The enhancement of conductivity and viscosity near the critical point. */
#include "thermo/forms.h"

/* The width of the conductivity's smooth onset. In a gas it is about 1% of the critical
 * temperature. */
static const double ONSET = 0.02;

typedef struct {
    Stepped stiffness; /* (dp/drho) / RT, at constant temperature */
    Stepped excess;    /* the fraction of the susceptibility that is above its background */
    Stepped length;    /* the correlation length xi; zero without an excess */
} Fluctuations;

static Fluctuations fluctuations(const Correlation *f, const TransportState *state)
{
    const double *c = f->c, steps[2] = {state->steps[0], 0};
    Taylor background = equation_residual(state->equation, creal(state->density),
                                          c[CRITICAL_REFERENCE_TEMPERATURE]);
    Stepped here = residual_derivative(state, 1, 0) + residual_derivative(state, 2, 0),
            there = stepped_derivative(&background, 1, 0, steps) +
                    stepped_derivative(&background, 2, 0, steps);
    Fluctuations result = {.stiffness = isothermal_stiffness(state),
                           .excess = (there - here) / (1 + there)};
    Stepped susceptibility = c[CRITICAL_PRESSURE] * state->density /
                             (f->density * f->density * state->equation->gas_constant *
                              state->temperature * result.stiffness);
    if (creal(result.excess) > 0)
        result.length = c[CRITICAL_LENGTH] *
                        stepped_power(susceptibility * result.excess / c[CRITICAL_SUSCEPTIBILITY],
                                      c[CRITICAL_EXPONENT]);
    return result;
}

/* Olchowy and Sengers's simplified crossover, Int. J. Thermophys. 10 (1989).
 *
 * As published it starts as the square root of the excess, with an infinite slope that Newton's
 * method and a table cannot follow. The last factor rounds that start, and is 1 to nine digits from
 * 2.2 ONSET on. The excess is divided by the density because it vanishes in a dilute gas. */
Stepped critical_conductivity(const Correlation *f, const TransportState *state)
{
    Fluctuations near = fluctuations(f, state);
    if (creal(near.length) == 0)
        return 0;
    Stepped delta = state->density / f->density, y = f->c[CRITICAL_CUTOFF] * near.length;
    Stepped cv =
        state->ideal_capacity - residual_derivative(state, 0, 1) - residual_derivative(state, 0, 2);
    Stepped expansion = thermal_pressure_factor(state);
    Stepped cp = cv + expansion * expansion / near.stiffness; /* both over R */
    Stepped crossover = (cp - cv) * stepped_atan(y) + cv * y +
                        cp * stepped_expm1(-1 / (1 / y + y * y / (3 * delta * delta)));
    Stepped enhancement = f->c[CRITICAL_AMPLITUDE] * state->density *
                          state->equation->gas_constant * state->temperature * crossover /
                          (3 * M_PI * M_PI * state->viscosity * near.length);
    return -enhancement * stepped_expm1(-stepped_power(near.excess * (1 + 1 / delta) / ONSET, 4));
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
    Stepped length = fluctuations(f, state).length;
    return state->viscosity *
           stepped_expm1(f->c[CRITICAL_AMPLITUDE] *
                         viscosity_crossover(f->c[CRITICAL_SECOND_CUTOFF] * length,
                                             f->c[CRITICAL_CUTOFF] * length));
}
