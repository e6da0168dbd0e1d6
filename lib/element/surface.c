/* Newton's method for the closest point, first in the interior of a face and then along its
 * edges. */
#include "element/surface.h"

#include "base/vec3.h"

#include <lapacke.h>
#include <string.h>

enum { MAX_STEPS = 30, MAX_POWER = 5 };

/* Tabulates each power of t, with its first and second derivative. */
static void tabulate(int order, double t, double table[3][MAX_POWER + 1])
{
    table[0][0] = 1;
    table[1][0] = table[2][0] = 0;
    for (int k = 1; k <= order; k++) {
        table[0][k] = t * table[0][k - 1];
        table[1][k] = k * table[0][k - 1];
        table[2][k] = k * table[1][k - 1];
    }
}

static double monomial_at(const int index[3], const double at[2])
{
    return pow(at[0], index[0]) * pow(at[1], index[1]);
}

static void node_coordinates(const MonomialBasis *basis, int node, double at[2])
{
    for (int d = 0; d < 2; d++)
        at[d] = (double)basis->lattice.index[node][d] / basis->order;
}

MonomialBasis monomial_basis_new(Pool *pool, Shape shape, int order)
{
    Lattice lattice = lattice_new(pool, shape, order);
    int count = lattice.count, pivots[MAX_SURFACE_TERMS];
    MonomialBasis basis = {shape, order, lattice, NEW(pool, double, (count * count))};
    for (int n = 0; n < count; n++) {
        double at[2];
        node_coordinates(&basis, n, at);
        for (int k = 0; k < count; k++)
            basis.coefficients[n * count + k] = monomial_at(lattice.index[k], at);
    }
    LAPACKE_dgetrf(LAPACK_ROW_MAJOR, count, count, basis.coefficients, count, pivots);
    LAPACKE_dgetri(LAPACK_ROW_MAJOR, count, basis.coefficients, count, pivots);
    return basis;
}

void monomial_basis_nodal_values(const MonomialBasis *basis, const double at[2], double values[])
{
    int count = basis->lattice.count;
    memset(values, 0, count * sizeof *values);
    for (int k = 0; k < count; k++) {
        double term = monomial_at(basis->lattice.index[k], at);
        for (int n = 0; n < count; n++)
            values[n] += term * basis->coefficients[k * count + n];
    }
}

/* Positions are measured from the first node, which keeps the digits of a small face far from the
 * origin. */
Surface surface_new(Pool *pool, const MonomialBasis *basis, const double nodes[][3])
{
    int count = basis->lattice.count;
    Surface surface = {basis, pool_copy(pool, nodes, (size_t)count, sizeof *nodes),
                       pool_allocate(pool, (size_t)count, sizeof *nodes)};
    for (int k = 1; k < count; k++)
        for (int n = 1; n < count; n++)
            for (int d = 0; d < 3; d++)
                surface.coefficients[k][d] +=
                    basis->coefficients[k * count + n] * (nodes[n][d] - nodes[0][d]);
    return surface;
}

/* The quadratic model of half the squared distance: its gradient, its Hessian, and the Gauss-Newton
 * part of the Hessian, which is positive definite. Symmetric matrices are stored as [uu, uv,
 * vv]. */
typedef struct {
    double gradient[2], hessian[3], metric[3];
} QuadraticModel;

/* Sets the offset and the distance of a trial point, and returns the quadratic model there. */
static QuadraticModel evaluate_distance(const Surface *surface, const double x[3],
                                        ClosestPoint *point)
{
    const MonomialBasis *basis = surface->basis;
    double u[3][MAX_POWER + 1], v[3][MAX_POWER + 1], tangent[2][3] = {{0}},
                                                     second_derivative[3][3] = {{0}};
    tabulate(basis->order, point->at[0], u);
    tabulate(basis->shape == SHAPE_LINE ? 0 : basis->order, point->at[1], v);
    for (int d = 0; d < 3; d++)
        point->offset[d] = x[d] - surface->nodes[0][d];
    for (int k = 1; k < basis->lattice.count; k++) {
        int i = basis->lattice.index[k][0], j = basis->lattice.index[k][1];
        vec3_add(point->offset, -u[0][i] * v[0][j], surface->coefficients[k]);
        for (int n = 0; n < 2; n++)
            vec3_add(tangent[n], u[1 - n][i] * v[n][j], surface->coefficients[k]);
        for (int n = 0; n < 3; n++)
            vec3_add(second_derivative[n], u[2 - n][i] * v[n][j], surface->coefficients[k]);
    }
    point->distance = vec3_length(point->offset);
    QuadraticModel model;
    for (int n = 0; n < 2; n++)
        model.gradient[n] = -vec3_dot(point->offset, tangent[n]);
    for (int n = 0; n < 3; n++) {
        model.metric[n] = vec3_dot(tangent[n / 2], tangent[(n + 1) / 2]);
        model.hessian[n] = model.metric[n] - vec3_dot(point->offset, second_derivative[n]);
    }
    return model;
}

static double quadratic(const double matrix[3], const double a[2])
{
    return matrix[0] * a[0] * a[0] + 2 * matrix[1] * a[0] * a[1] + matrix[2] * a[1] * a[1];
}

/* Safeguarded Newton's method along an edge. The minimum stays bracketed, and a step that leaves
 * the bracket is replaced by a bisection. The bracket starts wider than the edge, so that an end of
 * the edge can be tried. */
static ClosestPoint search_edge(const Surface *surface, const double x[3], const int from[3],
                                const int to[3], const double start[2])
{
    double along[2] = {to[0] - from[0], to[1] - from[1]}, low = -1, high = 2;
    double t = ((start[0] - from[0]) * along[0] + (start[1] - from[1]) * along[1]) /
               (along[0] * along[0] + along[1] * along[1]);
    ClosestPoint point;
    t = fmin(1, fmax(0, t));
    for (int step = 0; step < MAX_STEPS; step++) {
        point = (ClosestPoint){.at = {from[0] + t * along[0], from[1] + t * along[1]}};
        QuadraticModel model = evaluate_distance(surface, x, &point);
        double derivative = model.gradient[0] * along[0] + model.gradient[1] * along[1];
        if (derivative > 0)
            high = t;
        else
            low = t;
        double next = t - derivative / fmax(quadratic(model.hessian, along),
                                            1e-3 * quadratic(model.metric, along));
        next = fmin(1, fmax(0, next));
        if (fabs(next - t) < 1e-12)
            break;
        t = next > low && next < high ? next : (fmax(low, 0) + fmin(high, 1)) / 2;
    }
    return point;
}

/* Returns false if the minimum is not in the interior. */
static bool search_interior(const Surface *surface, const double x[3], ClosestPoint *point)
{
    for (int step = 0; step < MAX_STEPS; step++) {
        QuadraticModel model = evaluate_distance(surface, x, point);
        const double *h = model.hessian, *g = model.gradient;
        if (h[0] <= 0 || h[0] * h[2] <= h[1] * h[1])
            h = model.metric;
        double determinant = h[0] * h[2] - h[1] * h[1];
        double move[2] = {(h[1] * g[1] - h[2] * g[0]) / determinant,
                          (h[1] * g[0] - h[0] * g[1]) / determinant};
        double length = hypot(move[0], move[1]);
        double excess =
            shape_distance_outside(surface->basis->shape, (double[3]){point->at[0], point->at[1]});
        if (length < 1e-11 || excess > 0.3)
            return excess <= 0;
        for (int d = 0; d < 2; d++)
            point->at[d] += move[d] * fmin(1, 0.3 / length);
    }
    return false;
}

ClosestPoint surface_closest_point(const Surface *surface, const double x[3])
{
    const ShapeInfo *shape = &shapes[surface->basis->shape];
    ClosestPoint best = {.distance = INFINITY};
    for (int n = 0; n < surface->basis->lattice.count; n++) {
        double distance = vec3_distance(surface->nodes[n], x);
        if (distance < best.distance)
            node_coordinates(surface->basis, n, best.at);
        best.distance = fmin(best.distance, distance);
    }
    ClosestPoint start = best;
    if (shape->dim == 2 && search_interior(surface, x, &best) &&
        best.distance <= start.distance * (1 + 1e-9))
        return best;
    best.distance = INFINITY;
    int edge_count = shape->dim == 1 ? 1 : shape->vertex_count;
    for (int v = 0; v < edge_count; v++) {
        ClosestPoint point = search_edge(surface, x, shape->vertices[v],
                                         shape->vertices[(v + 1) % shape->vertex_count], start.at);
        best = point.distance < best.distance ? point : best;
    }
    return best;
}
