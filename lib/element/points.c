/* Lattice points, and Gauss-Jacobi rules collapsed onto simplices. */
#include "element/points.h"

#include <gsl/gsl_integration.h>

Points points_new(Pool *pool, int count)
{
    return (Points){count, pool_allocate(pool, (size_t)count, sizeof(double[3])),
                    NEW(pool, double, count)};
}

Points points_lattice(Pool *pool, Shape shape, int order)
{
    Lattice lattice = lattice_new(pool, shape, order);
    Points points = points_new(pool, lattice.count);
    for (int i = 0; i < points.count; i++)
        for (int d = 0; d < 3; d++)
            points.at[i][d] = order ? (double)lattice.index[i][d] / order : 0;
    return points;
}

/* Extends a rule by coordinate d. A simplex is a stack of simplices of one dimension less, which
 * shrink towards its apex (the Duffy transformation). The Jacobi weight (1 - x)^d accounts for
 * their measure. */
static Points extrude(Pool *pool, Points base, int d, bool shrinking, int count)
{
    gsl_integration_fixed_workspace *rule = gsl_integration_fixed_alloc(
        gsl_integration_fixed_jacobi, (size_t)count, 0, 1, shrinking ? d : 0, 0);
    Points points = points_new(pool, base.count * count);
    for (int layer = 0, i = 0; layer < count; layer++)
        for (int b = 0; b < base.count; b++, i++) {
            double height = gsl_integration_fixed_nodes(rule)[layer];
            for (int k = 0; k < d; k++)
                points.at[i][k] = base.at[b][k] * (shrinking ? 1 - height : 1);
            points.at[i][d] = height;
            points.weights[i] = base.weights[b] * gsl_integration_fixed_weights(rule)[layer];
        }
    gsl_integration_fixed_free(rule);
    return points;
}

Points points_quadrature(Pool *pool, Shape shape, int degree)
{
    Points points = points_new(pool, 1);
    points.weights[0] = 1;
    for (int d = 0; d < shapes[shape].dim; d++)
        points = extrude(pool, points, d, d < shapes[shape].simplex_dim, degree / 2 + 1);
    return points;
}
