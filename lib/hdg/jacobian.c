/* Pointwise linearisation, and the product with it. */
#include "hdg/jacobian.h"

#include "base/machine.h"
#include "hdg/assembly.h"
#include "hdg/time_terms.h"
#include "linear/dense.h"

#include <math.h>
#include <string.h>

/* In pseudo-time, a trace has the inertia of a layer this fraction as thick as each neighbour. */
static const double TRACE_INERTIA = 0.1;

/* The sizes of an element's tables, without their values. */
static Derivatives derivatives_layout(const Space *space, int element)
{
    const Cell *cell = &space->cells[element];
    int m = space->components, inputs = (1 + physics_gradient_count(space->physics)) * m;
    return (Derivatives){
        .volume = {.outputs = (space->physics->dim + space->physics->has_source) * m,
                   .inputs = inputs,
                   .points = cell->reference->volume_points},
        .sides = {.outputs = (1 + cell->on_boundary) * m,
                  .inputs = inputs + m,
                  .points = cell->reference->side_points},
    };
}

static size_t table_length(DerivativeTable table)
{
    return (size_t)table.outputs * table.inputs * table.points;
}

size_t derivatives_length(Derivatives derivatives)
{
    return table_length(derivatives.volume) + table_length(derivatives.sides);
}

Derivatives jacobian_derivatives(const Jacobian *jacobian, int element, int instant)
{
    Derivatives derivatives = derivatives_layout(jacobian->problem->space, element);
    derivatives.volume.values =
        jacobian->derivatives[element] + instant * derivatives_length(derivatives);
    derivatives.sides.values = derivatives.volume.values + table_length(derivatives.volume);
    return derivatives;
}

double jacobian_memory(const Space *space, const TimeGrid *time_grid)
{
    double length = 0;
    for (int e = 0; e < space->cell_count; e++)
        length += (double)derivatives_length(derivatives_layout(space, e)) *
                  time_grid_part(time_grid, space->cells[e].row)->count;
    return length * sizeof(double);
}

Jacobian *jacobian_new(Pool *pool, const Problem *problem)
{
    const Space *space = problem->space;
    Jacobian *jacobian = NEW(pool, Jacobian, 1);
    *jacobian = (Jacobian){.problem = problem,
                           .derivatives = NEW(pool, double *, space->cell_count),
                           .shift = NEW(pool, double, space->cell_count),
                           .pool = pool_new(pool),
                           .work = NEW(pool, double, problem->interfaces ? problem->size : 0)};
    double *next = pool_allocate(pool, (size_t)jacobian_memory(space, problem->time_grid), 1);
    for (int e = 0; e < space->cell_count; e++) {
        jacobian->derivatives[e] = next;
        next +=
            problem_time_grid(problem, e)->count * derivatives_length(derivatives_layout(space, e));
    }
    return jacobian;
}

static void linearize_block(const Local *local, int index, DerivativeTable table)
{
    const Physics *physics = local->physics;
    QuadratureBlock block =
        problem_quadrature_block(local->problem, local->element, local->instant, index);
    int m = local->components;
    int count = local_outputs(local, &block);
    int points = block.end - block.first;
    int stride = table.inputs * table.points;
    double *values =
        table.values + (index == VOLUME ? 0 : block.first - local->reference->volume_points);
    RealPoint point = {0};
    for (int p = 0; p < points; p++) {
        KernelJacobian derivatives;
        local_point(local, &block, block.first + p, &point);
        physics_differentiate(physics, block.kernel, &point, table.inputs / m, count, derivatives);
        for (int k = 0; k < count; k++)
            for (int i = 0; i < table.inputs; i++)
                values[k * stride + i * table.points + p] = derivatives[i][k];
    }
    for (int i = 0; i < table.inputs; i++, values += table.points) {
        local_apply_weights(local, &block, physics->scale[i % m], values, stride);
        /* On an interior side, the trace equation is the flux. */
        for (int k = count; k < table.outputs; k++)
            memcpy(&values[k * stride], &values[(k - count) * stride], points * sizeof *values);
    }
}

void jacobian_linearize(Jacobian *jacobian, const double state[])
{
    const Problem *problem = jacobian->problem;
    pool_clear(jacobian->pool);
    if (problem->interfaces)
        jacobian->coupling =
            problem->coupling->linearize(jacobian->pool, problem->interfaces, state);
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        Local local = local_new(own, problem, physics_gradient_count(problem->space->physics));
#pragma omp for schedule(dynamic, 4)
        for (int e = 0; e < problem->space->cell_count; e++)
            for (int n = problem->time_grid->fixed_count; n < problem_time_grid(problem, e)->count;
                 n++) {
                Derivatives derivatives = jacobian_derivatives(jacobian, e, n);
                local_select(&local, e, n);
                local_interpolate(&local, state);
                for (int index = 0; index <= local.reference->side_count; index++)
                    linearize_block(&local, index,
                                    index == VOLUME ? derivatives.volume : derivatives.sides);
            }
    }
}

/* The change of one output at each point, for these changes of the inputs, [inputs][stride]. */
static void contract(DerivativeTable table, int output, const double values[], int stride,
                     double result[])
{
    dense_contract(table.points, table.inputs, table.values + output * table.inputs * table.points,
                   table.points, values, stride, result);
}

static void apply_derivatives(Local *local, const void *jacobian)
{
    Derivatives derivatives = jacobian_derivatives(jacobian, local->element, local->instant);
    int m = local->components, points = local->reference->points.count;
    int volume = derivatives.volume.points, sides = derivatives.sides.points;
    machine_prefetch(derivatives.volume.values, derivatives_length(derivatives) * sizeof(double));
    for (int c = 0; c < m; c++) {
        double *integrands = &local->integrands[c * local->integrand_count];
        double *flux = integrands + local->integrand_count - sides;
        for (int k = 0; k * m < derivatives.volume.outputs; k++)
            contract(derivatives.volume, k * m + c, local->values, points, integrands + k * volume);
        contract(derivatives.sides, c, local->values + volume, points, flux);
        if (local->cell->on_boundary)
            contract(derivatives.sides, m + c, local->values + volume, points,
                     &local->equations[c * sides]);
        else
            memcpy(&local->equations[c * sides], flux, sides * sizeof *flux);
    }
}

/* A trace's equation falls as the trace rises, hence the sign. Only a flow's trace equations are
 * nonlinear, so no others are damped. */
double jacobian_trace_damping(const Jacobian *jacobian, int element, int side)
{
    const Geometry *geometry = problem_element_instant(jacobian->problem, element, 0)->geometry;
    if (!jacobian->problem->space->physics->equations->is_flow)
        return 0;
    return -TRACE_INERTIA * jacobian->shift[element] * geometry->size * geometry->side_areas[side];
}

static void damp_traces(const Jacobian *jacobian, const double x[], double y[])
{
    const Problem *problem = jacobian->problem;
    const Space *space = problem->space;
    const int *start = space->pattern.block_start;
    SCRATCH_POOL(scratch);
    double *damping = NEW(scratch, double, space->pattern.block_count);
    for (int e = 0; e < space->cell_count; e++)
        if (jacobian->shift[e] > 0)
            for (int s = 0; s < space->cells[e].reference->side_count; s++)
                damping[space->cells[e].sides[s].trace] += jacobian_trace_damping(jacobian, e, s);
    halo_exchange_blocks(&space->pattern, REDUCE_SUM, damping);
#pragma omp parallel for if (problem->time_grid->count > 1)
    for (size_t n = (size_t)problem->time_grid->fixed_count * space->size; n < problem->size;
         n += space->size)
        for (int b = 0; b < space->pattern.block_count; b++)
            if (damping[b] != 0)
                for (int i = start[b]; i < start[b + 1]; i++)
                    y[n + i] += damping[b] * x[n + i];
}

void jacobian_add_pseudo_time(const Jacobian *jacobian, const double x[], double y[])
{
    problem_add_time_terms(jacobian->problem, (TimeTerms){.shifts = jacobian->shift}, x, y);
    damp_traces(jacobian, x, y);
    if (jacobian->coupling) {
        damp_traces(jacobian, x, memset(jacobian->work, 0, jacobian->problem->size * sizeof *x));
        jacobian->problem->coupling->add_product(jacobian->coupling, ALL_COUPLING_TERMS, 1, NULL,
                                                 jacobian->work, y);
    }
    problem_filter(jacobian->problem, y);
}

static void multiply_element(Local *local, const void *jacobian, const double x[],
                             double interior[], double trace_rows[])
{
    local_interpolate(local, x);
    apply_derivatives(local, jacobian);
    local_integrate(local, interior, trace_rows);
}

void jacobian_multiply(const Jacobian *jacobian, const double x[], double y[])
{
    problem_assemble(jacobian->problem, multiply_element, jacobian, x, y);
    problem_add_time_terms(jacobian->problem, (TimeTerms){.factor = 1, .shifts = jacobian->shift},
                           x, y);
    damp_traces(jacobian, x, y);
    if (jacobian->coupling)
        jacobian->problem->coupling->add_product(jacobian->coupling, ALL_COUPLING_TERMS, 1, x, y,
                                                 y);
    problem_filter(jacobian->problem, y);
}

void jacobian_add_coupling_terms(const Jacobian *jacobian, TermSelection selection, double factor,
                                 const double x[], double y[])
{
    const Problem *problem = jacobian->problem;
    double *fluxes = memset(jacobian->work, 0, problem->size * sizeof *x);
    problem_add_elements(problem, problem->coupling->flux_cells(problem->interfaces, selection.row),
                         multiply_element, jacobian, x, fluxes);
    damp_traces(jacobian, x, fluxes);
    jacobian->problem->coupling->add_product(jacobian->coupling, selection, factor, x, fluxes, y);
}

static bool varies_on_this_rank(const Jacobian *jacobian)
{
    const Problem *problem = jacobian->problem;
    int first = problem->time_grid->fixed_count;
    for (int e = 0; e < problem->space->cell_count; e++) {
        Derivatives base = jacobian_derivatives(jacobian, e, first);
        for (int n = first + 1; n < problem_time_grid(problem, e)->count; n++) {
            const double *values = jacobian_derivatives(jacobian, e, n).volume.values;
            double size = 0, difference = 0;
            for (size_t k = 0; k < derivatives_length(base); k++) {
                size += fabs(values[k]);
                difference += fabs(values[k] - base.volume.values[k]);
            }
            if (problem_element_instant(problem, e, n)->gcl_source || difference > 1e-12 * size)
                return true;
        }
    }
    return false;
}

bool jacobian_varies_in_time(const Jacobian *jacobian)
{
    return comm_any(space_comm(jacobian->problem->space), varies_on_this_rank(jacobian));
}
