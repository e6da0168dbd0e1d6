/* Summing the parts of viscosity and conductivity. */
#include "thermo/transport.h"

#include "thermo/chung.h"
#include "thermo/corresponding_states.h"
#include "thermo/forms.h"

bool has_viscosity_correlation(const EquationOfState *equation)
{
    return equation->transport && equation->transport->parts[PART_DILUTE_VISCOSITY];
}

bool has_conductivity_correlation(const EquationOfState *equation)
{
    return equation->transport && equation->transport->parts[PART_DILUTE_CONDUCTIVITY];
}

/* Zero for a part that the fluid lacks. */
static ComplexStep correlation_evaluate(const Correlation *correlation, const TransportState *state)
{
    if (correlation && correlation->form == CORRELATION_CORRESPONDING_VISCOSITY)
        return corresponding_viscosity(correlation, state);
    if (correlation && correlation->form == CORRELATION_CORRESPONDING_CONDUCTIVITY)
        return corresponding_conductivity(correlation, state);
    return correlation_evaluate_explicit(correlation, state);
}

/* Each part may depend on those before it. */
static void sum_correlations(TransportState *state, ComplexStep *conductivity)
{
    const Correlation *const *parts = state->equation->transport->parts;
    if (has_viscosity_correlation(state->equation)) {
        state->viscosity = state->dilute = state->dilute_viscosity =
            correlation_evaluate(parts[PART_DILUTE_VISCOSITY], state);
        for (TransportPart part = PART_INITIAL_VISCOSITY; part <= PART_CRITICAL_VISCOSITY; part++)
            state->viscosity += correlation_evaluate(parts[part], state);
    }
    if (has_conductivity_correlation(state->equation)) {
        state->dilute = correlation_evaluate(parts[PART_DILUTE_CONDUCTIVITY], state);
        *conductivity = state->dilute +
                        correlation_evaluate(parts[PART_RESIDUAL_CONDUCTIVITY], state) +
                        correlation_evaluate(parts[PART_CRITICAL_CONDUCTIVITY], state);
    }
}

static const double STEP = 0x1p-100;

static Tangent tangent_of(const ComplexStep values[2])
{
    return creal(values[0]) > 0
               ? (Tangent){creal(values[0]), cimag(values[0]) / STEP, cimag(values[1]) / STEP}
               : (Tangent){NAN, NAN, NAN};
}

Transport transport_evaluate(const EquationOfState *equation, const Species *constants,
                             const Properties *state)
{
    const Expansion *t = &state->temperature;
    int correlated = has_viscosity_correlation(equation) + has_conductivity_correlation(equation);
    Taylor ideal = equation_ideal(equation, t->value);
    TransportState at = {.equation = equation};
    if (correlated)
        at.residual = equation_residual(equation, state->density, t->value);
    ComplexStep viscosity[2], conductivity[2] = {0};
    for (int k = 0; k < 2; k++) { /* a complex step in density, then in energy */
        at.steps[0] = k ? 0 : STEP / state->density;
        at.steps[1] = (k ? STEP * t->y : at.steps[0] * t->x) / t->value;
        at.density = state->density * cstep_of(1, at.steps[0]);
        at.temperature = t->value * cstep_of(1, at.steps[1]);
        at.ideal_capacity =
            -cstep_derivative(&ideal, 0, 1, at.steps) - cstep_derivative(&ideal, 0, 2, at.steps);
        if (correlated < 2) {
            ChungEstimate estimate = chung_estimate(constants, at.density / equation->molar_mass,
                                                    at.temperature, at.ideal_capacity);
            at.dilute_viscosity = estimate.dilute_viscosity;
            at.viscosity = estimate.viscosity;
            conductivity[k] = estimate.conductivity;
        }
        if (correlated)
            sum_correlations(&at, &conductivity[k]);
        viscosity[k] = at.viscosity;
    }
    return (Transport){tangent_of(viscosity), tangent_of(conductivity)};
}

const char *transport_describe(Pool *pool, const EquationOfState *equation)
{
    bool has_viscosity = has_viscosity_correlation(equation),
         has_conductivity = has_conductivity_correlation(equation);
    if (!has_viscosity && !has_conductivity)
        return CHUNG_NAME;
    return pool_format(pool, "viscosity by %s; conductivity by %s",
                       has_viscosity ? equation->transport->viscosity_source : CHUNG_NAME,
                       has_conductivity ? equation->transport->conductivity_source : CHUNG_NAME);
}
