/* The steps of the Jacobian product, each transposed, in reverse order. */
#include "hdg/jacobian_transposed.h"

#include "base/machine.h"
#include "hdg/assembly.h"
#include "hdg/time_terms.h"
#include "linear/dense.h"

#include <string.h>

/* The adjoint of each input at each point, from those of the outputs. Both arrays are
 * [rows][stride]. */
static void contract(DerivativeTable table, const double seeds[], int stride, double values[])
{
    for (int input = 0; input < table.inputs; input++)
        dense_contract(table.points, table.outputs, table.values + input * table.points,
                       table.inputs * table.points, seeds, stride, values + input * stride);
}

static void transpose_element(Local *local, const void *jacobian, const double x[],
                              double interior[], double trace_rows[])
{
    Derivatives derivatives = jacobian_derivatives(jacobian, local->element, local->instant);
    int m = local->components;
    int points = local->reference->points.count;
    int volume = derivatives.volume.points;
    int modes = local->reference->modes;
    double *seeds = local->integrands;
    machine_prefetch(derivatives.volume.values, derivatives_length(derivatives) * sizeof(double));
    local_integrate_transposed(local, x, seeds);
    if (!local->cell->on_boundary) /* the trace equation is the flux */
        for (int c = 0; c < m; c++)
            for (int p = volume; p < points; p++)
                seeds[c * points + p] += seeds[(m + c) * points + p];
    contract(derivatives.volume, seeds, points, local->values);
    contract(derivatives.sides, seeds + volume, points, local->values + volume);
    local_values_transposed(local);
    if (local->data->gcl_source)
        dense_add_product(m, modes, modes,
                          by_rows(local->unknowns, modes + local->reference->trace_modes),
                          local->data->gcl_source, modes, local->modes, modes);
    local_modes_transposed(local, interior, trace_rows);
}

void jacobian_multiply_transposed(const Jacobian *jacobian, const double x[], double y[])
{
    const Problem *problem = jacobian->problem;
    const double *seeds = x;
    if (jacobian->coupling) {
        seeds = memcpy(jacobian->work, x, problem->size * sizeof *x);
        problem->coupling->add_flux_transposed(problem->interfaces, x, jacobian->work);
    }
    problem_assemble(problem, transpose_element, jacobian, seeds, y);
    if (jacobian->coupling)
        problem->coupling->add_transposed(jacobian->coupling, ALL_COUPLING_TERMS, 1, x, y, NULL);
    problem_add_time_terms_transposed(problem, (TimeTerms){.factor = 1}, x, y);
}

void jacobian_add_coupling_terms_transposed(const Jacobian *jacobian, TermSelection selection,
                                            double factor, const double y[], double x[])
{
    const Problem *problem = jacobian->problem;
    double *fluxes = memset(jacobian->work, 0, problem->size * sizeof *x);
    problem->coupling->add_transposed(jacobian->coupling, selection, factor, y, x, fluxes);
    problem_add_elements(problem, problem->coupling->flux_cells(problem->interfaces, selection.row),
                         transpose_element, jacobian, fluxes, x);
}
