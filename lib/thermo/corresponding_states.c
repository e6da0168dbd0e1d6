/* Extended corresponding states: a fluid's residual viscosity and conductivity from those of a
 * reference fluid. Huber, Laesecke and Perkins, Ind. Eng. Chem. Res. 42 (2003).
 *
 * The corresponding state has the same residual Helmholtz energy and compressibility factor. In a
 * dilute gas these two conditions become one, and may have no solution. So they are met by least
 * squares, with a weak Tikhonov regularisation towards equal reduced temperature and density, which
 * matters only where the residual parts are small. */
#include "thermo/corresponding_states.h"

#include "thermo/forms.h"

static const double REGULARIZATION = 3e-4;

/* The unknowns are x = ln(density) and y = ln(temperature) of the reference fluid. */
typedef struct {
    const EquationOfState *reference;
    ComplexStep target[2]; /* the residual Helmholtz energy, and Z - 1 */
    ComplexStep start[2];
} Matching;

typedef struct {
    double misfit;
    ComplexStep step[2];
} Correction;

/* Returns the misfit and the Newton step, or the Gauss-Newton step where the misfit is not
 * convex. */
static Correction correct(const Matching *m, const double at[2])
{
    Taylor alpha = equation_residual(m->reference, exp(at[0]), exp(at[1]));
    const Expansion found[] = {taylor_truncate(&alpha), taylor_derivative_x(&alpha)};
    ComplexStep penalty[] = {REGULARIZATION * (at[0] - m->start[0]),
                             REGULARIZATION * (at[1] - m->start[1])};
    ComplexStep gradient[] = {REGULARIZATION * penalty[0], REGULARIZATION * penalty[1]};
    double misfit = creal(penalty[0] * penalty[0] + penalty[1] * penalty[1]);
    double gauss_newton[] = {REGULARIZATION * REGULARIZATION, 0, REGULARIZATION * REGULARIZATION},
           second_order[3] = {0}; /* xx, xy and yy */
    for (int k = 0; k < 2; k++) {
        const Expansion *f = &found[k];
        ComplexStep mismatch = f->value - m->target[k];
        misfit += creal(mismatch * mismatch);
        gradient[0] += mismatch * f->x;
        gradient[1] += mismatch * f->y;
        gauss_newton[0] += f->x * f->x;
        gauss_newton[1] += f->x * f->y;
        gauss_newton[2] += f->y * f->y;
        second_order[0] += creal(mismatch) * f->xx;
        second_order[1] += creal(mismatch) * f->xy;
        second_order[2] += creal(mismatch) * f->yy;
    }
    double hessian[] = {gauss_newton[0] + second_order[0], gauss_newton[1] + second_order[1],
                        gauss_newton[2] + second_order[2]};
    const double *h = hessian[0] > 0 && hessian[0] * hessian[2] > hessian[1] * hessian[1]
                          ? hessian
                          : gauss_newton;
    double determinant = h[0] * h[2] - h[1] * h[1];
    return (Correction){misfit,
                        {(h[1] * gradient[1] - h[2] * gradient[0]) / determinant,
                         (h[1] * gradient[0] - h[0] * gradient[1]) / determinant}};
}

static double step_size(const Correction *c)
{
    return fabs(creal(c->step[0])) + fabs(creal(c->step[1]));
}

/* Minimises the misfit within a trust region. The last step, which is tiny, carries the complex
 * step. The state is NaN if the iteration does not converge. */
static TransportState corresponding_state(const EquationOfState *reference,
                                          const TransportState *state)
{
    const EquationOfState *own = state->equation;
    Matching m = {reference,
                  {residual_derivative(state, 0, 0), residual_derivative(state, 1, 0)},
                  {cstep_log(state->density * reference->reducing_density / own->reducing_density),
                   cstep_log(state->temperature * reference->reducing_temperature /
                             own->reducing_temperature)}};
    double at[] = {creal(m.start[0]), creal(m.start[1])};
    double trust_radius = 0.2;
    Correction current = correct(&m, at);
    for (int k = 0; k < 500 && step_size(&current) > 1e-10; k++) {
        double size = step_size(&current), fraction = fmin(1, trust_radius / size);
        double next[] = {at[0] + fraction * creal(current.step[0]),
                         at[1] + fraction * creal(current.step[1])};
        Correction trial = correct(&m, next);
        if (trial.misfit <= current.misfit || step_size(&trial) < size / 2 || size < 1e-5) {
            at[0] = next[0];
            at[1] = next[1];
            current = trial;
            trust_radius = fmin(0.2, 2 * trust_radius);
        } else
            trust_radius = fraction * size / 2;
    }
    if (!(step_size(&current) <= 1e-10))
        at[0] = at[1] = NAN;
    return (TransportState){reference, .density = cstep_exp(at[0] + current.step[0]),
                            .temperature = cstep_exp(at[1] + current.step[1])};
}

/* The sum of the reference fluid's parts from `first` to `last`, scaled to this fluid. These parts
 * depend on the temperature and the density alone. */
static ComplexStep scaled_parts(const Correlation *f, const TransportState *state,
                                TransportPart first, TransportPart last, double mass_exponent)
{
    const EquationOfState *reference = reference_equation((int)f->c[0]);
    const Correlation *const *parts = reference->transport->parts;
    TransportState other = corresponding_state(reference, state);
    double masses = state->equation->molar_mass / reference->molar_mass;
    ComplexStep scale = cstep_sqrt(state->temperature / other.temperature) *
                        cstep_power(masses * other.density / state->density, -2.0 / 3) *
                        pow(masses, mass_exponent);
    other.density *=
        series_sum(f->series[0], f->temperature / state->temperature, state->density / f->density);
    other.dilute_viscosity = correlation_evaluate_explicit(parts[PART_DILUTE_VISCOSITY], &other);
    ComplexStep sum = 0;
    for (TransportPart part = first; part <= last; part++)
        sum += correlation_evaluate_explicit(parts[part], &other);
    return scale * sum;
}

ComplexStep corresponding_viscosity(const Correlation *f, const TransportState *state)
{
    return scaled_parts(f, state, PART_INITIAL_VISCOSITY, PART_RESIDUAL_VISCOSITY, 0.5);
}

ComplexStep corresponding_conductivity(const Correlation *f, const TransportState *state)
{
    return scaled_parts(f, state, PART_RESIDUAL_CONDUCTIVITY, PART_RESIDUAL_CONDUCTIVITY, -0.5);
}
