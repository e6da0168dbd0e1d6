/* The steps of a sweep, each transposed, in reverse. */
#include "hdg/transposed.h"

#include "base/machine.h"
#include "linear/dense.h"

#include <string.h>

void local_spread(Local *local, const double adjoint[], double seeds[])
{
    const Reference *r = local->reference;
    int m = local->components, modes = r->modes, points = r->points.count,
        volume = r->volume_points;
    local_gather(local, adjoint);
    Strided own = by_rows(local->modes, modes);
    for (int d = 0; d < r->dim + local->problem->space->physics->has_source; d++)
        dense_product(m, volume, modes, own, d < r->dim ? r->basis.slope[d] : r->basis.value,
                      points, &seeds[d * m * points], points);
    dense_product(m, r->side_points, modes, own, r->basis.value + volume, points, seeds + volume,
                  points);
    for (int s = 0; s < r->side_count; s++) {
        const ReferenceSide *side = &r->sides[s];
        dense_product(m, side->points, side->modes,
                      by_rows(local->unknowns + modes + side->first_mode, modes + r->trace_modes),
                      side->trace[local->cell->sides[s].symmetry], side->points,
                      &seeds[m * points + side->first_point], points);
    }
}

void local_collect_values(Local *pulls)
{
    const Reference *r = pulls->reference;
    int m = pulls->components, modes = r->modes, points = r->points.count,
        rows = (1 + pulls->gradients) * m;
    dense_product(rows, modes, points, by_rows(pulls->values, points), reference_values(r), modes,
                  pulls->modes, modes);
    for (int s = 0; s < r->side_count; s++) {
        const ReferenceSide *side = &r->sides[s];
        dense_product(m, side->modes, side->points,
                      by_rows(&pulls->values[rows * points + side->first_point], points),
                      side->trace_test[pulls->cell->sides[s].symmetry], side->modes,
                      pulls->unknowns + modes + side->first_mode, modes + r->trace_modes);
    }
}

/* The gradient's matrix lies the other way round, so the components come last in its product. The
 * loads and the values are free to serve as work space. */
void local_collect_modes(Local *pulls, double interior[], double shares[])
{
    int m = pulls->components, modes = pulls->reference->modes,
        traces = pulls->reference->trace_modes, all = modes + traces;
    double *turned = pulls->loads, *sum = memset(pulls->values, 0, sizeof(double) * all * m);
    for (int d = 0; d < pulls->gradients; d++) {
        for (int c = 0; c < m; c++)
            for (int i = 0; i < modes; i++)
                turned[i * m + c] = pulls->modes[((1 + d) * m + c) * modes + i];
        dense_add_product(all, m, modes,
                          by_rows(&pulls->frame->geometry->gradient[d * all * modes], modes),
                          turned, m, sum, m);
    }
    for (int c = 0; c < m; c++) {
        for (int i = 0; i < modes; i++)
            interior[c * modes + i] = pulls->modes[c * modes + i] + sum[i * m + c];
        for (int i = modes; i < all; i++)
            shares[c * traces + i - modes] = pulls->unknowns[c * all + i] + sum[i * m + c];
    }
    cell_turn_traces(pulls->cell, true, shares, (Strides){(size_t)traces, 1});
}

void problem_add_time_terms_transposed(const Problem *problem, TimeTerms terms, const double x[],
                                       double y[])
{
    const Space *space = problem->space;
    int first = problem->time_grid->fixed_count, most = problem->time_grid->count,
        m = space->components;
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        double *mixed = NEW(own, double, (most * pattern_largest_element(&space->pattern)));
        double *matrix = NEW(own, double, (most * most));
#pragma omp for
        for (int e = 0; e < space->cell_count; e++) {
            int instants = problem_time_matrix(problem, e, terms, matrix);
            if (!instants)
                continue;
            int modes = space->cells[e].reference->modes, width = m * modes;
            size_t start = (size_t)space->pattern.interior_start[e], size = (size_t)space->size;

            dense_product(instants, width, instants - first,
                          (Strided){&matrix[first * instants], 1, instants},
                          &x[first * size + start], space->size, mixed, width);
            for (int n = 0; n < instants; n++)
                dense_add_product(m, modes, modes, by_rows(&mixed[n * width], modes),
                                  problem_element_instant(problem, e, n)->geometry->mass, modes,
                                  &y[n * size + start], modes);
        }
    }
    absorber_add(problem->absorber, space, first, true, terms.factor, x, y);
}

/* The pull of each input at each point. Both arrays are [rows][stride]. */
static void contract(Block block, const double seeds[], int stride, double values[])
{
    for (int input = 0; input < block.inputs; input++)
        dense_contract(block.points, block.outputs, block.values + input * block.points,
                       block.inputs * block.points, seeds, stride, values + input * stride);
}

static void transpose_element(Local *local, const void *jacobian, const double x[],
                              double interior[], double shares[])
{
    Derivatives derivatives = jacobian_derivatives(jacobian, local->element, local->instant);
    int m = local->components, points = local->reference->points.count,
        volume = derivatives.volume.points, modes = local->reference->modes;
    double *seeds = local->loads;
    machine_prefetch(derivatives.volume.values, derivatives_length(derivatives) * sizeof(double));
    local_spread(local, x, seeds);
    for (int c = 0; c < m && !local->cell->on_boundary; c++) /* the equation is the flux */
        for (int p = volume; p < points; p++)
            seeds[c * points + p] += seeds[(m + c) * points + p];
    contract(derivatives.volume, seeds, points, local->values);
    contract(derivatives.sides, seeds + volume, points, local->values + volume);
    local_collect_values(local);
    if (local->frame->gcl_source)
        dense_add_product(m, modes, modes,
                          by_rows(local->unknowns, modes + local->reference->trace_modes),
                          local->frame->gcl_source, modes, local->modes, modes);
    local_collect_modes(local, interior, shares);
}

void jacobian_multiply_transposed(const Jacobian *jacobian, const double x[], double y[])
{
    const Problem *problem = jacobian->problem;
    const double *seeds = x;
    if (jacobian->coupling) {
        seeds = memcpy(jacobian->spare, x, problem->size * sizeof *x);
        interface_jacobian_add_transposed(jacobian->coupling, ALL_COUPLING_TERMS, 1, x, NULL,
                                          jacobian->spare);
    }
    problem_assemble(problem, transpose_element, jacobian, seeds, y);
    if (jacobian->coupling)
        interface_jacobian_add_transposed(jacobian->coupling, ALL_COUPLING_TERMS, 1, x, y, NULL);
    problem_add_time_terms_transposed(problem, (TimeTerms){.factor = 1}, x, y);
}

void jacobian_add_coupling_terms_transposed(const Jacobian *jacobian, TermSelection share,
                                            double factor, const double y[], double x[])
{
    const Problem *problem = jacobian->problem;
    double *fluxes = memset(jacobian->spare, 0, problem->size * sizeof *x);
    interface_jacobian_add_transposed(jacobian->coupling, share, factor, y, x, fluxes);
    problem_add_elements(problem, &problem->interfaces->suppliers[share.row], transpose_element,
                         jacobian, fluxes, x);
}
