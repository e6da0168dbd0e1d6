/* Extended corresponding states: a fluid's residual viscosity and conductivity from those of a
 * reference fluid. Huber, Laesecke and Perkins, Ind. Eng. Chem. Res. 42 (2003).
 *
 * The corresponding state has the same residual Helmholtz energy and compressibility factor. In a
 * dilute gas these two conditions become one, and may have no solution. So they are met by least
 * squares, with a faint pull towards equal reduced temperature and density, which decides only
 * where the residual parts are small. */
#include "thermo/forms.h"

static const double PULL = 3e-4;

/* The unknowns are x = ln(density) and y = ln(temperature) of the reference fluid. */
typedef struct {
    const Equation *reference;
    Stepped wanted[2]; /* the residual Helmholtz energy, and Z - 1 */
    Stepped start[2];
} Matching;

typedef struct {
    double misfit;
    Stepped step[2];
} Correction;

/* Newton's step; or Gauss and Newton's, where the misfit is not convex. */
static Correction correct(const Matching *m, const double at[2])
{
    Taylor alpha = equation_residual(m->reference, exp(at[0]), exp(at[1]));
    const Expansion found[] = {taylor_truncate(&alpha), taylor_slope_x(&alpha)};
    Stepped away[] = {PULL * (at[0] - m->start[0]), PULL * (at[1] - m->start[1])};
    Stepped slope[] = {PULL * away[0], PULL * away[1]};
    double misfit = creal(away[0] * away[0] + away[1] * away[1]);
    double linear[] = {PULL * PULL, 0, PULL * PULL}, curved[3] = {0}; /* xx, xy and yy */
    for (int k = 0; k < 2; k++) {
        const Expansion *f = &found[k];
        Stepped miss = f->value - m->wanted[k];
        misfit += creal(miss * miss);
        slope[0] += miss * f->x;
        slope[1] += miss * f->y;
        linear[0] += f->x * f->x;
        linear[1] += f->x * f->y;
        linear[2] += f->y * f->y;
        curved[0] += creal(miss) * f->xx;
        curved[1] += creal(miss) * f->xy;
        curved[2] += creal(miss) * f->yy;
    }
    double whole[] = {linear[0] + curved[0], linear[1] + curved[1], linear[2] + curved[2]};
    const double *h = whole[0] > 0 && whole[0] * whole[2] > whole[1] * whole[1] ? whole : linear;
    double determinant = h[0] * h[2] - h[1] * h[1];
    return (Correction){misfit,
                        {(h[1] * slope[1] - h[2] * slope[0]) / determinant,
                         (h[1] * slope[0] - h[0] * slope[1]) / determinant}};
}

static double step_size(const Correction *c)
{
    return fabs(creal(c->step[0])) + fabs(creal(c->step[1]));
}

/* The last step, which is tiny, carries the derivatives. NaN if there is no convergence. */
static TransportState corresponding_state(const Equation *reference, const TransportState *state)
{
    const Equation *own = state->equation;
    Matching m = {
        reference,
        {residual_derivative(state, 0, 0), residual_derivative(state, 1, 0)},
        {stepped_log(state->density * reference->reducing_density / own->reducing_density),
         stepped_log(state->temperature * reference->reducing_temperature /
                     own->reducing_temperature)}};
    double at[] = {creal(m.start[0]), creal(m.start[1])}, reach = 0.2;
    Correction now = correct(&m, at);
    for (int k = 0; k < 500 && step_size(&now) > 1e-10; k++) {
        double size = step_size(&now), fraction = fmin(1, reach / size);
        double next[] = {at[0] + fraction * creal(now.step[0]),
                         at[1] + fraction * creal(now.step[1])};
        Correction then = correct(&m, next);
        if (then.misfit <= now.misfit || step_size(&then) < size / 2 || size < 1e-5) {
            at[0] = next[0];
            at[1] = next[1];
            now = then;
            reach = fmin(0.2, 2 * reach);
        } else
            reach = fraction * size / 2;
    }
    if (!(step_size(&now) <= 1e-10))
        at[0] = at[1] = NAN;
    return (TransportState){reference, .density = stepped_exp(at[0] + now.step[0]),
                            .temperature = stepped_exp(at[1] + now.step[1])};
}

/* The sum of the reference's parts from `first` to `last`, in this fluid's units. These parts
 * depend on the temperature and density alone. */
static Stepped scaled_parts(const Correlation *f, const TransportState *state, TransportPart first,
                            TransportPart last, double mass_exponent)
{
    const Equation *reference = reference_equation((int)f->c[0]);
    const Correlation *const *parts = reference->transport->parts;
    TransportState other = corresponding_state(reference, state);
    double masses = state->equation->molar_mass / reference->molar_mass;
    Stepped scale = stepped_sqrt(state->temperature / other.temperature) *
                    stepped_power(masses * other.density / state->density, -2.0 / 3) *
                    pow(masses, mass_exponent);
    other.density *=
        series_sum(f->series[0], f->temperature / state->temperature, state->density / f->density);
    other.dilute_viscosity = correlation_evaluate(parts[PART_DILUTE_VISCOSITY], &other);
    Stepped sum = 0;
    for (TransportPart part = first; part <= last; part++)
        sum += correlation_evaluate(parts[part], &other);
    return scale * sum;
}

Stepped corresponding_viscosity(const Correlation *f, const TransportState *state)
{
    return scaled_parts(f, state, PART_INITIAL_VISCOSITY, PART_RESIDUAL_VISCOSITY, 0.5);
}

Stepped corresponding_conductivity(const Correlation *f, const TransportState *state)
{
    return scaled_parts(f, state, PART_RESIDUAL_CONDUCTIVITY, PART_RESIDUAL_CONDUCTIVITY, -0.5);
}
