/* The residual: the physics at every quadrature point, assembled with the other terms. */
#include "hdg/residual.h"

#include "hdg/assembly.h"
#include "hdg/gust.h"
#include "hdg/time_terms.h"

#include <string.h>

/* Sets the weighted integrands of the element equations and of the trace equations. On an interior
 * side the trace's integrand is the numerical flux, so that the fluxes out of both sides cancel. */
static void evaluate_physics(Local *local, const Physics *physics)
{
    const Reference *r = local->reference;
    int m = local->components, volume = r->volume_points;
    for (int index = 0; index <= r->side_count; index++) {
        QuadratureBlock block =
            problem_quadrature_block(local->problem, local->element, local->instant, index);
        RealPoint point = {0};
        int count = local_outputs(local, &block), points = block.end - block.first;
        double *results = local->results;
        size_t bytes = points * sizeof *results;
        for (int p = 0; p < points; p++) {
            double out[MAX_KERNEL_OUTPUTS];
            local_point(local, &block, block.first + p, &point);
            block.kernel.real(physics, &point, out);
            for (int k = 0; k < count; k++)
                results[k * points + p] = out[k];
        }
        local_apply_weights(local, &block, 1, results, points);
        if (index == VOLUME) {
            for (int k = 0; k < count; k++)
                memcpy(&local->integrands[k % m * local->integrand_count + k / m * volume],
                       &results[k * points], bytes);
            continue;
        }
        for (int c = 0; c < m; c++) {
            memcpy(&local->integrands[c * local->integrand_count + r->dim * volume + block.first],
                   &results[c * points], bytes);
            memcpy(&local->equations[c * r->side_points + block.first - volume],
                   &results[(count - m + c) * points], bytes);
        }
        if (physics->has_gust && !block.boundary)
            gust_remove_side_flux(local, &block);
    }
}

static void evaluate_element(Local *local, const void *physics, const double x[], double interior[],
                             double trace_rows[])
{
    local_interpolate(local, x);
    evaluate_physics(local, physics);
    local_integrate(local, interior, trace_rows);
}

/* The element operator of problem_lifted_residual. */
static void evaluate_and_lift(Local *local, const void *physics, const double x[],
                              double interior[], double trace_rows[])
{
    const Reference *r = local->reference;
    local_interpolate(local, x);
    evaluate_physics(local, physics);
    for (int s = 0; s < r->side_count; s++)
        if (local->cell->sides[s].boundary)
            for (int c = 0; c < local->components; c++)
                for (int k = 0, p = r->sides[s].first_point; k < r->sides[s].points; k++, p++)
                    local->integrands[c * local->integrand_count + r->dim * r->volume_points + p] -=
                        local->equations[c * r->side_points + p - r->volume_points];
    local_integrate(local, interior, trace_rows);
}

static void evaluate(const Problem *problem, ElementOperator *apply, const double state[],
                     double residual[])
{
    problem_assemble(problem, apply, problem->space->physics, state, residual);
    if (problem->interfaces)
        problem->coupling->add_residual(problem->interfaces, state, residual);
    if (problem->stage_rhs)
        problem_add_stage_terms(problem, state, residual);
    else if (problem->time_grid->count > 1)
        problem_add_time_terms(problem, (TimeTerms){.factor = 1}, state, residual);
    problem_filter(problem, residual);
}

void problem_residual(const Problem *problem, const double state[], double residual[])
{
    evaluate(problem, evaluate_element, state, residual);
}

void problem_lifted_residual(const Problem *problem, const double state[], double residual[])
{
    evaluate(problem, evaluate_and_lift, state, residual);
}
