/* Exact integrals over the overlaps of faces. */
#include "interface/mortar.h"

#include "model/rows.h"

#include <math.h>

/* The integrals of the products of two sets of modes, each at its own points, times the fraction of
 * the target face that the points cover. */
static double *integrate_products(Pool *pool, Shape shape, int order, Points target, Points source,
                                  double fraction)
{
    SCRATCH_POOL(scratch);
    Tabulation tests = basis_modal(scratch, shape, order, target);
    Tabulation trials = basis_modal(scratch, shape, order, source);
    int modes = tests.functions;
    double *matrix = NEW(pool, double, (modes * modes));
    for (int k = 0; k < modes * modes; k++)
        for (int p = 0; p < target.count; p++)
            matrix[k] += fraction * target.weights[p] * tests.value[k / modes * target.count + p] *
                         trials.value[k % modes * target.count + p];
    return matrix;
}

/* The projection between two faces with these ends, which overlap from `low` to `high`. */
static double *project_overlap(Pool *pool, int order, Points rule, const double ends[2][2],
                               double low, double high)
{
    SCRATCH_POOL(scratch);
    Points points[2];
    for (int s = 0; s < 2; s++) {
        points[s] = points_new(scratch, rule.count);
        points[s].weights = rule.weights;
        for (int p = 0; p < rule.count; p++)
            points[s].at[p][0] =
                (low + rule.at[p][0] * (high - low) - ends[s][0]) / (ends[s][1] - ends[s][0]);
    }
    return integrate_products(pool, SHAPE_LINE, order, points[0], points[1],
                              (high - low) / fabs(ends[0][1] - ends[0][0]));
}

/* The pitchwise coordinates of the two ends of each face. */
static double (*find_ends(Pool *pool, const Space *space, const CoupledBoundary *boundary))[2]
{
    double(*ends)[2] = pool_allocate(pool, (size_t)boundary->faces.count, sizeof *ends);
    for (int k = 0; k < boundary->faces.count; k++) {
        double coordinates[MAX_FACE_NODES][3];
        int count = plane_face_coordinates(boundary->plane, space->baseline,
                                           boundary->faces.members[k], coordinates);
        ends[k][0] = coordinates[0][0];
        ends[k][1] = coordinates[count - 1][0];
    }
    return ends;
}

Mortar mortar_between(Pool *pool, const Space *space, const CoupledBoundary *target,
                      const CoupledBoundary *source, double offset, double period)
{
    SCRATCH_POOL(scratch);
    Mortar mortar = {0};
    Points rule = points_quadrature(scratch, SHAPE_LINE, 2 * space->order);
    double(*own)[2] = find_ends(scratch, space, target);
    double(*other)[2] = find_ends(scratch, space, source);
    double wraps =
        period > 0 ? floor((target->plane->start - source->plane->start - offset) / period) : 0;
    for (int wrap = 0; wrap < (period > 0 ? 2 : 1); wrap++)
        for (int t = 0; t < target->faces.count; t++)
            for (int s = 0; s < source->faces.count; s++) {
                double shift = offset + (wraps + wrap) * period;
                double ends[2][2] = {{own[t][0], own[t][1]},
                                     {other[s][0] + shift, other[s][1] + shift}};
                double low = fmax(fmin(ends[0][0], ends[0][1]), fmin(ends[1][0], ends[1][1]));
                double high = fmin(fmax(ends[0][0], ends[0][1]), fmax(ends[1][0], ends[1][1]));
                if (high > low)
                    *APPEND(pool, mortar.overlaps, mortar.count) = (Overlap){
                        t, s, shift, project_overlap(pool, space->order, rule, ends, low, high)};
            }
    return mortar;
}

Mortar mortar_of_pairs(Pool *pool, const Space *space, int count, const FacePair pairs[],
                       bool to_images)
{
    Mortar mortar = {count, NEW(pool, Overlap, count)};
    for (int k = 0; k < count; k++) {
        SCRATCH_POOL(scratch);
        Shape shape = mesh_face_shape(space->mesh, pairs[k].face);
        Points image = points_quadrature(scratch, shape, 2 * space->order);
        Points face = points_quadrature(scratch, shape, 2 * space->order);
        for (int p = 0; p < image.count; p++)
            shape_symmetry_point(shape, pairs[k].symmetry, image.at[p], face.at[p]);
        mortar.overlaps[k] = (Overlap){
            k, k, (to_images ? 1 : -1) * case_pitchwise_distance(space->setup, pairs[k].transform),
            integrate_products(pool, shape, space->order, to_images ? image : face,
                               to_images ? face : image, 1)};
    }
    return mortar;
}
