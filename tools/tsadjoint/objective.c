/* Evaluating an objective, and its partial derivatives. */
#include "objective.h"

#include "base/report.h"
#include "hdg/admissibility.h"

#include <math.h>

static bool depends_on_flow(const ObjectiveTerm *term)
{
    return term->kind == TERM_MEAN || term->kind == TERM_AMPLITUDE || term->kind == TERM_PHASE;
}

bool objective_needs_flow(const Objective *objective)
{
    for (int k = 0; k < objective->count; k++)
        if (depends_on_flow(&objective->terms[k]))
            return true;
    return false;
}

/* Returns the term's Fourier coefficient, and raises `*largest` to the largest modulus in the
 * spectrum of the term's quantity. */
static double complex fourier_coefficient(const ObjectiveTerm *term, const Problem *problem,
                                          const double state[], double *largest)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *grid = quantity_time_grid(scratch, &term->quantity, problem->time_grid);
    const double complex *spectrum = time_grid_spectrum(
        scratch, grid, quantity_values(scratch, &term->quantity, problem, state));
    for (int k = 0; k <= grid->set.count; k++)
        *largest = fmax(*largest, cabs(spectrum[k]));
    return spectrum[term->index];
}

static double term_value(const ObjectiveTerm *term, const Problem *problem, const double state[])
{
    const Case *setup = problem->space->setup;
    if (term->kind == TERM_VARIABLE)
        return setup->variables[term->index].value;
    if (term->kind == TERM_GEOMETRIC)
        return geometric_quantity_value(&term->geometric, setup->mesh, 0, NULL);
    double complex c = fourier_coefficient(term, problem, state, &(double){0});
    if (term->kind == TERM_MEAN)
        return creal(c);
    return term->kind == TERM_AMPLITUDE ? cabs(c) : carg(c) * 180 / M_PI;
}

double *objective_terms(Pool *pool, const Objective *objective, const Problem *problem,
                        const double state[])
{
    double *values = NEW(pool, double, objective->count);
    for (int k = 0; k < objective->count; k++)
        values[k] = term_value(&objective->terms[k], problem, state);
    return values;
}

Status objective_value(const Objective *objective, const Problem *problem, const double state[],
                       double *value, Error *error)
{
    SCRATCH_POOL(scratch);
    fluid_clear_failure();
    const double *terms = objective_terms(scratch, objective, problem, state);
    *value = formula_of_terms(objective->formula, terms);
    if (isfinite(*value))
        return STATUS_OK;
    const char *cause = NULL;
    for (int k = 0; k < objective->count && !cause; k++)
        if (depends_on_flow(&objective->terms[k]) && !isfinite(terms[k]))
            cause = quantity_nan_cause(&objective->terms[k].quantity);
    if (!problem_explain_fluid_failure(problem, error))
        error_set(
            error, "%s",
            cause ? cause
                  : "check it for a division by zero, or a root or logarithm of a negative number");
    error_prefix(error, "%.100s has no value", objective->text);
    return STATUS_UNCONVERGED;
}

/* The amplitude |c| is not differentiable at c = 0, and the phase there is noise. */
static bool is_singular(const ObjectiveTerm *term, const Problem *problem, const double state[])
{
    double largest = 0;
    return (term->kind == TERM_AMPLITUDE || term->kind == TERM_PHASE) &&
           cabs(fourier_coefficient(term, problem, state, &largest)) <= 1e-11 * largest;
}

double *objective_term_derivatives(Pool *pool, const Objective *objective, const Problem *problem,
                                   const double state[])
{
    SCRATCH_POOL(scratch);
    const double *values = objective_terms(scratch, objective, problem, state);
    double *derivatives = NEW(pool, double, objective->count);
    for (int k = 0; k < objective->count; k++)
        if (is_singular(&objective->terms[k], problem, state))
            report_warning("the amplitude of %.100s is zero, where it has no gradient; it counts "
                           "as a constant",
                           objective->terms[k].text);
        else
            derivatives[k] = formula_term_derivative(objective->formula, values, k);
    return derivatives;
}

/* The reverse mode of a term of the flow. A change dc of its Fourier coefficient changes the
 * term by Re(factor dc), where the factor is 1 for a mean, |c| / c for an amplitude, and -i / c
 * for a phase in radians. */
static void flow_term_reverse(const ObjectiveTerm *term, double derivative, const Problem *problem,
                              const double state[], const AdjointVariables *adjoints)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *grid = quantity_time_grid(scratch, &term->quantity, problem->time_grid);
    int count = grid->count;
    double complex c = fourier_coefficient(term, problem, state, &(double){0});
    double complex factor = 1;
    if (term->kind == TERM_AMPLITUDE)
        factor = cabs(c) / c;
    else if (term->kind == TERM_PHASE)
        factor = -I * (180 / M_PI) / c;
    double *weights = NEW(scratch, double, count), *unit = NEW(scratch, double, count);
    for (int n = 0; n < count; n++) {
        unit[n] = 1;
        weights[n] =
            derivative * creal(factor * time_grid_spectrum(scratch, grid, unit)[term->index]);
        unit[n] = 0;
    }
    quantity_reverse(&term->quantity, problem, state, weights, adjoints);
}

void objective_reverse(const Objective *objective, const double derivatives[],
                       const Problem *problem, const double state[],
                       const AdjointVariables *adjoints, double nodes_adjoint[][3],
                       double variables_adjoint[])
{
    const Case *setup = problem->space->setup;
    for (int k = 0; k < objective->count; k++) {
        const ObjectiveTerm *term = &objective->terms[k];
        if (term->kind == TERM_GEOMETRIC)
            geometric_quantity_value(&term->geometric, setup->mesh, derivatives[k], nodes_adjoint);
        else if (term->kind == TERM_VARIABLE)
            variables_adjoint[term->index] +=
                setup->variables[term->index].design->basis ? derivatives[k] : 0;
        else if (derivatives[k] != 0)
            flow_term_reverse(term, derivatives[k], problem, state, adjoints);
    }
}
