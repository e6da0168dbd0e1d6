/* Derivatives of the gust's weak gradient and of its flux with respect to the geometry. */
#include "hdg/gust_reverse.h"

#include "base/vec3.h"
#include "linear/dense.h"

/* The modes of the field that tests those equations, [dim][dim][modes]. */
static double *find_tests(Pool *pool, const ReverseSweep *reverse)
{
    const Reference *r = reverse->local.reference;
    int dim = r->dim;
    double *modes = NEW(pool, double, (dim * dim * r->modes));
    for (int i = 0; i < dim; i++)
        dense_product(dim, r->modes, r->points.count,
                      by_columns(&reverse->given[0][gust_slot(i, 0)], PRESCRIBED_COUNT),
                      reference_values(r), r->modes, &modes[i * dim * r->modes], r->modes);
    geometry_solve_mass(reverse->local.geometry, r->modes, dim * dim, modes);
    return modes;
}

/* Their values and slopes, each [dim][dim][points]. */
typedef struct {
    int dim;
    const double *values, *slopes[3];
} Tests;

static void pull_point(ReverseSweep *reverse, const Tests *tests, int p, const double given[])
{
    const Reference *r = reverse->local.reference;
    const Geometry *g = reverse->local.geometry;
    Geometry *pull = reverse->geometry;
    int dim = tests->dim, side_point = p - r->volume_points;
    RealPoint of_gust = {0};
    for (int row = 0; row < dim * dim; row++) {
        int i = row / dim, j = row % dim, at = row * r->points.count + p;
        double gust = given[PRESCRIBED_GUST + i], test = tests->values[at];
        if (side_point >= 0) {
            pull->weight[p] += test * gust * g->normal[side_point][j];
            pull->normal[side_point][j] += test * gust * g->weight[p];
            of_gust.given[PRESCRIBED_GUST + i] += test * g->weight[p] * g->normal[side_point][j];
            continue;
        }
        pull->weight[p] -= test * given[gust_slot(i, j)];
        for (int k = 0; k < dim; k++) {
            int entry = (p * dim + k) * dim + j;
            pull->metric[entry] -= tests->slopes[k][at] * gust;
            of_gust.given[PRESCRIBED_GUST + i] -= tests->slopes[k][at] * g->metric[entry];
        }
    }
    reverse_add_prescribed(reverse, &reverse->local.space->setup->everywhere, p, &of_gust);
}

void gust_differentiate_reverse(ReverseSweep *reverse)
{
    SCRATCH_POOL(scratch);
    const Local *local = &reverse->local;
    const Reference *r = local->reference;
    const double *modes = find_tests(scratch, reverse);
    Tests tests = {.dim = r->dim,
                   .values = reverse_tabulate(scratch, r, r->basis.value, r->dim * r->dim, modes)};
    for (int k = 0; k < tests.dim; k++)
        tests.slopes[k] = reverse_tabulate(scratch, r, r->basis.slope[k], r->dim * r->dim, modes);
    RealPoint point = {0};
    for (int index = 0; index <= r->side_count; index++) {
        QuadratureBlock patch =
            problem_quadrature_block(local->problem, local->element, local->instant, index);
        for (int p = patch.first; p < patch.end; p++) {
            quadrature_block_point(&patch, r, local->geometry, p, &point);
            pull_point(reverse, &tests, p, point.given);
        }
    }
}

void gust_balance_side_reverse(ReverseSweep *reverse, const QuadratureBlock *patch,
                               const double tests[])
{
    const Local *local = &reverse->local;
    const Reference *r = local->reference;
    const Physics *physics = local->physics;
    RealPoint point = {0};
    for (int p = patch->first; p < patch->end; p++) {
        quadrature_block_point(patch, r, local->geometry, p, &point);
        double of_outflow = 0, weight = local->geometry->weight[p];
        for (int c = 0; c < local->components; c++)
            of_outflow -=
                tests[c * r->points.count + p] * physics->stream.conserved[c] / physics->scale[c];
        RealPoint pull = {0};
        vec3_add(pull.normal, of_outflow * weight, &point.given[PRESCRIBED_GUST]);
        vec3_add(&pull.given[PRESCRIBED_GUST], of_outflow * weight, point.normal);
        reverse->geometry->weight[p] +=
            of_outflow * vec3_dot(&point.given[PRESCRIBED_GUST], point.normal);
        reverse_add_point(reverse, patch, p, &pull);
    }
}
