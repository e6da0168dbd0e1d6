/* Derivatives of the gust's weak gradient and of its flux with respect to the geometry. */
#include "hdg/gust_reverse.h"

#include "base/vec3.h"
#include "linear/dense.h"

/* M^-1 times the adjoint of the gust's gradient: the modes of the test function for the gradient's
 * equation, [dim][dim][modes]. */
static double *find_tests(Pool *pool, const ReverseSweep *sweep)
{
    const Reference *r = sweep->local.reference;
    int dim = r->dim;
    double *modes = NEW(pool, double, (dim * dim * r->modes));
    for (int i = 0; i < dim; i++)
        dense_product(dim, r->modes, r->points.count,
                      by_columns(&sweep->prescribed_adjoint[0][gust_slot(i, 0)], PRESCRIBED_COUNT),
                      reference_values(r), r->modes, &modes[i * dim * r->modes], r->modes);
    geometry_solve_mass(sweep->local.geometry, r->modes, dim * dim, modes);
    return modes;
}

/* The values and reference derivatives of that test function, each [dim][dim][points]. */
typedef struct {
    int dim;
    const double *values, *derivatives[3];
} Tests;

static void point_reverse(ReverseSweep *sweep, const Tests *tests, int p, const double prescribed[])
{
    const Reference *r = sweep->local.reference;
    const Geometry *g = sweep->local.geometry;
    Geometry *adjoint = sweep->geometry_adjoint;
    int dim = tests->dim, side_point = p - r->volume_points;
    RealPoint gust_adjoint = {0};
    for (int row = 0; row < dim * dim; row++) {
        int i = row / dim, j = row % dim, at = row * r->points.count + p;
        double gust = prescribed[PRESCRIBED_GUST + i], test = tests->values[at];
        if (side_point >= 0) {
            adjoint->weight[p] += test * gust * g->normal[side_point][j];
            adjoint->normal[side_point][j] += test * gust * g->weight[p];
            gust_adjoint.prescribed[PRESCRIBED_GUST + i] +=
                test * g->weight[p] * g->normal[side_point][j];
            continue;
        }
        adjoint->weight[p] -= test * prescribed[gust_slot(i, j)];
        for (int k = 0; k < dim; k++) {
            int entry = (p * dim + k) * dim + j;
            adjoint->metric[entry] -= tests->derivatives[k][at] * gust;
            gust_adjoint.prescribed[PRESCRIBED_GUST + i] -=
                tests->derivatives[k][at] * g->metric[entry];
        }
    }
    reverse_add_prescribed(sweep, &sweep->local.space->setup->volume_data, p, &gust_adjoint);
}

void gust_differentiate_reverse(ReverseSweep *sweep)
{
    SCRATCH_POOL(scratch);
    const Local *local = &sweep->local;
    const Reference *r = local->reference;
    const double *modes = find_tests(scratch, sweep);
    Tests tests = {.dim = r->dim,
                   .values = evaluate_modes(scratch, r, r->basis.value, r->dim * r->dim, modes)};
    for (int k = 0; k < tests.dim; k++)
        tests.derivatives[k] =
            evaluate_modes(scratch, r, r->basis.derivative[k], r->dim * r->dim, modes);
    RealPoint point = {0};
    for (int index = 0; index <= r->side_count; index++) {
        QuadratureBlock block =
            problem_quadrature_block(local->problem, local->element, local->instant, index);
        for (int p = block.first; p < block.end; p++) {
            quadrature_block_point(&block, r, local->geometry, p, &point);
            point_reverse(sweep, &tests, p, point.prescribed);
        }
    }
}

void gust_remove_side_flux_reverse(ReverseSweep *sweep, const QuadratureBlock *block,
                                   const double tests[])
{
    const Local *local = &sweep->local;
    const Reference *r = local->reference;
    const Physics *physics = local->physics;
    RealPoint point = {0};
    for (int p = block->first; p < block->end; p++) {
        quadrature_block_point(block, r, local->geometry, p, &point);
        double outflow_adjoint = 0, weight = local->geometry->weight[p];
        for (int c = 0; c < local->components; c++)
            outflow_adjoint -=
                tests[c * r->points.count + p] * physics->stream.conserved[c] / physics->scale[c];
        RealPoint adjoint = {0};
        vec3_add(adjoint.normal, outflow_adjoint * weight, &point.prescribed[PRESCRIBED_GUST]);
        vec3_add(&adjoint.prescribed[PRESCRIBED_GUST], outflow_adjoint * weight, point.normal);
        sweep->geometry_adjoint->weight[p] +=
            outflow_adjoint * vec3_dot(&point.prescribed[PRESCRIBED_GUST], point.normal);
        reverse_add_point(sweep, block, p, &adjoint);
    }
}
