/* Interpolation and integration on one element. */
#include "hdg/local.h"

#include "base/machine.h"
#include "linear/dense.h"

#include <string.h>

Local local_new(Pool *pool, const Problem *problem, int gradients)
{
    int m = problem->space->components, modes = 0, points = 0;
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
        const Reference *r = problem->space->references[shape];
        modes += r ? r->modes + r->trace_modes : 0;
        points += r ? r->points.count : 0;
    }
    return (Local){.problem = problem,
                   .space = problem->space,
                   .physics = problem->space->physics,
                   .components = m,
                   .gradients = gradients,
                   .unknowns = NEW(pool, double, (m * modes)),
                   .modes = NEW(pool, double, 4 * m * modes),
                   .values = NEW(pool, double, 5 * m * points),
                   .results = NEW(pool, double, 4 * m * points),
                   .integrands = NEW(pool, double, 4 * m * points),
                   .equations = NEW(pool, double, (m * points))};
}

void local_select(Local *local, int element, int instant)
{
    local->element = element;
    local->instant = instant;
    local->cell = &local->space->cells[element];
    local->reference = local->cell->reference;
    local->data = problem_element_instant(local->problem, element, instant);
    local->geometry = local->data->geometry;
    local->integrand_count =
        local->reference->dim * local->reference->volume_points + local->reference->points.count;
}

void local_gather(Local *local, const double vector[])
{
    const Pattern *pattern = &local->space->pattern;
    const double *x = vector + (size_t)local->instant * local->space->size;
    const double *interior = x + pattern->interior_start[local->element];
    const int *link = pattern->links + pattern->link_start[local->element];
    int modes = local->reference->modes;
    double *unknown = local->unknowns;
    memcpy(local->modes, interior, sizeof(double) * local->components * modes);
    for (int c = 0; c < local->components; c++) {
        for (int i = 0; i < modes; i++)
            *unknown++ = interior[c * modes + i];
        for (int i = 0; i < local->reference->trace_modes; i++)
            *unknown++ = x[*link++];
    }
    cell_rotate_traces(local->cell, false, local->unknowns + modes,
                       (Strides){(size_t)modes + local->reference->trace_modes, 1});
}

void local_interpolate(Local *local, const double vector[])
{
    const Reference *r = local->reference;
    int m = local->components;
    int modes = r->modes;
    int all = modes + r->trace_modes;
    int points = r->points.count;
    int rows = (1 + local->gradients) * m;
    local_gather(local, vector);
    for (int d = 0; d < local->gradients; d++)
        dense_product(m, modes, all, by_rows(local->unknowns, all),
                      &local->geometry->gradient[d * all * modes], modes,
                      &local->modes[(1 + d) * m * modes], modes);
    dense_product(rows, points, modes, by_rows(local->modes, modes), r->basis.value, points,
                  local->values, points);
    for (int s = 0; s < r->side_count; s++) {
        const ReferenceSide *side = &r->sides[s];
        dense_product(m, side->points, side->modes,
                      by_rows(local->unknowns + modes + side->first_mode, all),
                      side->trace[local->cell->sides[s].symmetry], side->points,
                      &local->values[rows * points + side->first_point], points);
    }
}

void local_integrate(const Local *local, double interior[], double trace_rows[])
{
    const Reference *r = local->reference;
    int m = local->components;
    int modes = r->modes;
    int count = local->integrand_count;
    int sides = count - r->side_points;
    int volume = local->physics->has_source ? sides : sides - r->volume_points;
    dense_product(m, modes, volume, by_rows(local->integrands, count), r->test, modes, interior,
                  modes);
    dense_add_product(m, modes, r->side_points, by_rows(local->integrands + sides, count),
                      r->test + sides * modes, modes, interior, modes);
    if (local->data->gcl_source)
        dense_add_product(m, modes, modes, by_rows(local->modes, modes), local->data->gcl_source,
                          modes, interior, modes);
    for (int s = 0; s < r->side_count; s++) {
        const ReferenceSide *side = &r->sides[s];
        dense_product(
            m, side->modes, side->points,
            by_rows(local->equations + side->first_point - r->volume_points, r->side_points),
            side->trace_test[local->cell->sides[s].symmetry], side->modes,
            trace_rows + side->first_mode, r->trace_modes);
    }
    cell_rotate_traces(local->cell, true, trace_rows, (Strides){(size_t)r->trace_modes, 1});
}

void local_point(const Local *local, const QuadratureBlock *block, int index, RealPoint *point)
{
    const double *scale = local->physics->scale, *value = local->values + index;
    int groups = 1 + local->gradients + (index >= local->reference->volume_points);
    for (int group = 0; group < groups; group++)
        for (int c = 0; c < local->components; c++, value += local->reference->points.count)
            POINT_GROUP(point, group, local->gradients)[c] = scale[c] * *value;
    quadrature_block_point(block, local->reference, local->geometry, index, point);
}

int local_outputs(const Local *local, const QuadratureBlock *block)
{
    const Physics *physics = local->physics;
    if (block->first == 0)
        return (physics->dim + physics->has_source) * local->components;
    return (block->boundary ? 2 : 1) * local->components;
}

/* Replaces the Cartesian fluxes by `unit` times the weighted fluxes along the reference axes. */
static inline void contravariant_fluxes(int dim, int points, double unit,
                                        const double *restrict metric, double *restrict fluxes,
                                        int stride)
{
#pragma omp simd
    for (int p = 0; p < points; p++) {
        double x = fluxes[p], y = fluxes[stride + p], z = dim == 3 ? fluxes[2 * stride + p] : 0;
        for (int k = 0; k < dim; k++) {
            const double *row = &metric[(p * dim + k) * dim];
            fluxes[k * stride + p] = unit * (row[0] * x + row[1] * y + (dim == 3 ? row[2] * z : 0));
        }
    }
}

VECTORIZED void local_apply_weights(const Local *local, const QuadratureBlock *block, double factor,
                                    double results[], int stride)
{
    const Geometry *geometry = local->geometry;
    const double *weight = geometry->weight + block->first;
    int m = local->components, dim = local->reference->dim, points = block->end - block->first;
    int count = local_outputs(local, block), fluxes = block->first == 0 ? dim * m : 0;
    for (int c = 0; c < m; c++) {
        double unit = (block->first == 0 ? -factor : factor) / local->physics->scale[c];
        if (fluxes && dim == 2)
            contravariant_fluxes(2, points, unit, geometry->metric, results + c * stride,
                                 m * stride);
        else if (fluxes)
            contravariant_fluxes(3, points, unit, geometry->metric, results + c * stride,
                                 m * stride);
        for (int k = fluxes + c; k < count; k += m)
            for (int p = 0; p < points; p++)
                results[k * stride + p] *= unit * weight[p];
    }
}

void local_integrate_transposed(Local *local, const double adjoint[], double seeds[])
{
    const Reference *r = local->reference;
    int m = local->components;
    int modes = r->modes;
    int points = r->points.count;
    int volume = r->volume_points;
    local_gather(local, adjoint);
    StridedMatrix own = by_rows(local->modes, modes);
    for (int d = 0; d < r->dim + local->physics->has_source; d++)
        dense_product(m, volume, modes, own, d < r->dim ? r->basis.derivative[d] : r->basis.value,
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

void local_values_transposed(Local *adjoints)
{
    const Reference *r = adjoints->reference;
    int m = adjoints->components;
    int modes = r->modes;
    int points = r->points.count;
    int rows = (1 + adjoints->gradients) * m;
    dense_product(rows, modes, points, by_rows(adjoints->values, points), reference_values(r),
                  modes, adjoints->modes, modes);
    for (int s = 0; s < r->side_count; s++) {
        const ReferenceSide *side = &r->sides[s];
        dense_product(m, side->modes, side->points,
                      by_rows(&adjoints->values[rows * points + side->first_point], points),
                      side->trace_test[adjoints->cell->sides[s].symmetry], side->modes,
                      adjoints->unknowns + modes + side->first_mode, modes + r->trace_modes);
    }
}

/* The gradient operator is stored transposed, so the components come last in its product. The
 * integrands and the values are free to serve as work space. */
void local_modes_transposed(Local *adjoints, double interior[], double trace_rows[])
{
    int m = adjoints->components;
    int modes = adjoints->reference->modes;
    int traces = adjoints->reference->trace_modes;
    int all = modes + traces;
    double *transposed = adjoints->integrands;
    double *sum = memset(adjoints->values, 0, sizeof(double) * all * m);
    for (int d = 0; d < adjoints->gradients; d++) {
        for (int c = 0; c < m; c++)
            for (int i = 0; i < modes; i++)
                transposed[i * m + c] = adjoints->modes[((1 + d) * m + c) * modes + i];
        dense_add_product(all, m, modes,
                          by_rows(&adjoints->geometry->gradient[d * all * modes], modes),
                          transposed, m, sum, m);
    }
    for (int c = 0; c < m; c++) {
        for (int i = 0; i < modes; i++)
            interior[c * modes + i] = adjoints->modes[c * modes + i] + sum[i * m + c];
        for (int i = modes; i < all; i++)
            trace_rows[c * traces + i - modes] = adjoints->unknowns[c * all + i] + sum[i * m + c];
    }
    cell_rotate_traces(adjoints->cell, true, trace_rows, (Strides){(size_t)traces, 1});
}
