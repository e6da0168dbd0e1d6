/* Choice of quadrature, and the tables of a reference element. */
#include "element/reference.h"

#include <string.h>

static int larger(int a, int b)
{
    return a > b ? a : b;
}

/* Free-stream preservation needs the divergence theorem to hold for a mode times the metric
 * terms. */
static int volume_degree(Shape shape, int order, int geometric_order, MeshMotionKind movement,
                         int extra_degree)
{
    int dim = shapes[shape].dim;
    int metric = shapes[shape].simplex_dim == dim ? (dim - 1) * (geometric_order - 1)
                                                  : (dim - 1) * geometric_order - 1;
    int sweep = movement == MESH_ROTATES ? geometric_order : 0;
    return larger(2 * order + 1 + extra_degree, order + metric + sweep);
}

/* The rule of a triangle is not symmetric, so the two elements at a triangular face use different
 * points. They agree on the volume that the face sweeps only if both integrate it exactly. */
static int side_degree(Shape side, int order, int geometric_order, MeshMotionKind movement)
{
    int dim = shapes[side].dim;
    int metric =
        shapes[side].simplex_dim == dim ? dim * (geometric_order - 1) : dim * geometric_order - 1;
    int sweep = movement == MESH_ROTATES || (movement == MESH_DEFORMS && side == SHAPE_TRIANGLE)
                    ? geometric_order
                    : 0;
    return larger(2 * order + 1, order + metric + sweep);
}

static void transpose(int rows, int columns, const double *matrix, int stride, double *transposed)
{
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++)
            transposed[j * rows + i] = matrix[i * stride + j];
}

static void tabulate_traces(Pool *pool, ReferenceSide *side, int order, Points rule)
{
    Points images = points_new(pool, rule.count);
    for (int symmetry = 0; symmetry < shape_symmetry_count(side->shape); symmetry++) {
        for (int i = 0; i < rule.count; i++)
            shape_symmetry_point(side->shape, symmetry, rule.at[i], images.at[i]);
        double *test = NEW(pool, double, side->modes * side->points);
        side->trace[symmetry] = basis_modal(pool, side->shape, order, images).value;
        transpose(side->modes, side->points, side->trace[symmetry], side->points, test);
        side->trace_test[symmetry] = test;
    }
}

static Points join_points(Pool *pool, const Reference *reference, Points volume,
                          const Points rules[])
{
    Points all = points_new(pool, reference->volume_points + reference->side_points);
    memcpy(all.at, volume.at, (size_t)volume.count * sizeof *all.at);
    memcpy(all.weights, volume.weights, (size_t)volume.count * sizeof *all.weights);
    for (int s = 0, point = volume.count; s < reference->side_count; s++)
        for (int i = 0; i < rules[s].count; i++, point++) {
            shape_side_point(reference->shape, s, rules[s].at[i], all.at[point]);
            all.weights[point] = rules[s].weights[i];
        }
    return all;
}

static double *tabulate_tests(Pool *pool, const Reference *reference)
{
    int modes = reference->modes, volume = reference->volume_points, all = reference->points.count;
    double *test = NEW(pool, double, (reference->dim * volume + all) * modes);
    for (int d = 0; d < reference->dim; d++)
        transpose(modes, volume, reference->basis.derivative[d], all, &test[d * volume * modes]);
    transpose(modes, all, reference->basis.value, all, &test[reference->dim * volume * modes]);
    return test;
}

Reference *reference_new(Pool *pool, Shape shape, int order, int geometric_order,
                         MeshMotionKind movement, int extra_degree)
{
    Points volume = points_quadrature(
        pool, shape, volume_degree(shape, order, geometric_order, movement, extra_degree));
    Points rules[MAX_SIDES] = {{0}};
    Reference *r = NEW(pool, Reference, 1);
    r->shape = shape;
    r->dim = shapes[shape].dim;
    r->side_count = shapes[shape].side_count;
    r->modes = lattice_count(shape, order);
    r->volume_points = volume.count;
    for (int s = 0; s < r->side_count; s++) {
        Shape face = shapes[shape].sides[s].shape;
        rules[s] =
            points_quadrature(pool, face, side_degree(face, order, geometric_order, movement));
        ReferenceSide *side = &r->sides[s];
        *side = (ReferenceSide){.shape = face,
                                .modes = lattice_count(face, order),
                                .first_mode = r->trace_modes,
                                .points = rules[s].count,
                                .rule = rules[s],
                                .first_point = volume.count + r->side_points};
        shape_side_normal(shape, s, side->normal);
        tabulate_traces(pool, side, order, rules[s]);
        r->trace_modes += side->modes;
        r->side_points += side->points;
    }
    r->points = join_points(pool, r, volume, rules);
    r->basis = basis_modal(pool, shape, order, r->points);
    r->geometry = basis_nodal(pool, shape, geometric_order, r->points);
    r->test = tabulate_tests(pool, r);
    return r;
}
