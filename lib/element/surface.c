/* Newton's method for the least distance, inside a piece and then along its edges. */
#include "element/surface.h"

#include "base/vec3.h"

#include <lapacke.h>
#include <string.h>

enum { MAX_STEPS = 30, MAX_POWER = 5 };

/* Each power of t, with its first and second derivative. */
static void tabulate(int order, double t, double powers[3][MAX_POWER + 1])
{
    powers[0][0] = 1;
    powers[1][0] = powers[2][0] = 0;
    for (int k = 1; k <= order; k++) {
        powers[0][k] = t * powers[0][k - 1];
        powers[1][k] = k * powers[0][k - 1];
        powers[2][k] = k * powers[1][k - 1];
    }
}

static double term_at(const int index[3], const double at[2])
{
    return pow(at[0], index[0]) * pow(at[1], index[1]);
}

static void node_place(const Powers *powers, int node, double at[2])
{
    for (int d = 0; d < 2; d++)
        at[d] = (double)powers->lattice.index[node][d] / powers->order;
}

Powers powers_new(Pool *pool, Shape shape, int order)
{
    Lattice lattice = lattice_new(pool, shape, order);
    int count = lattice.count, pivots[MAX_SURFACE_TERMS];
    Powers powers = {shape, order, lattice, NEW(pool, double, (count * count))};
    for (int n = 0; n < count; n++) {
        double at[2];
        node_place(&powers, n, at);
        for (int k = 0; k < count; k++)
            powers.of_nodes[n * count + k] = term_at(lattice.index[k], at);
    }
    LAPACKE_dgetrf(LAPACK_ROW_MAJOR, count, count, powers.of_nodes, count, pivots);
    LAPACKE_dgetri(LAPACK_ROW_MAJOR, count, powers.of_nodes, count, pivots);
    return powers;
}

void powers_weigh_nodes(const Powers *powers, const double at[2], double weights[])
{
    int count = powers->lattice.count;
    memset(weights, 0, count * sizeof *weights);
    for (int k = 0; k < count; k++) {
        double term = term_at(powers->lattice.index[k], at);
        for (int n = 0; n < count; n++)
            weights[n] += term * powers->of_nodes[k * count + n];
    }
}

/* The terms count from the first node, which keeps the digits of a small piece far away. */
Surface surface_new(Pool *pool, const Powers *powers, const double nodes[][3])
{
    int count = powers->lattice.count;
    Surface surface = {powers, pool_copy(pool, nodes, (size_t)count, sizeof *nodes),
                       pool_allocate(pool, (size_t)count, sizeof *nodes)};
    for (int k = 1; k < count; k++)
        for (int n = 1; n < count; n++)
            for (int d = 0; d < 3; d++)
                surface.terms[k][d] +=
                    powers->of_nodes[k * count + n] * (nodes[n][d] - nodes[0][d]);
    return surface;
}

/* Half the squared distance near a foot: its gradient, its Hessian, and the part of that which is
 * always positive. Symmetric matrices are [uu, uv, vv]. */
typedef struct {
    double slope[2], hessian[3], metric[3];
} Bowl;

static Bowl measure(const Surface *surface, const double x[3], Foot *foot)
{
    const Powers *powers = surface->powers;
    double u[3][MAX_POWER + 1], v[3][MAX_POWER + 1], tangent[2][3] = {{0}}, bend[3][3] = {{0}};
    tabulate(powers->order, foot->at[0], u);
    tabulate(powers->shape == SHAPE_LINE ? 0 : powers->order, foot->at[1], v);
    for (int d = 0; d < 3; d++)
        foot->away[d] = x[d] - surface->nodes[0][d];
    for (int k = 1; k < powers->lattice.count; k++) {
        int i = powers->lattice.index[k][0], j = powers->lattice.index[k][1];
        vec3_add(foot->away, -u[0][i] * v[0][j], surface->terms[k]);
        for (int n = 0; n < 2; n++)
            vec3_add(tangent[n], u[1 - n][i] * v[n][j], surface->terms[k]);
        for (int n = 0; n < 3; n++)
            vec3_add(bend[n], u[2 - n][i] * v[n][j], surface->terms[k]);
    }
    foot->distance = vec3_length(foot->away);
    Bowl bowl;
    for (int n = 0; n < 2; n++)
        bowl.slope[n] = -vec3_dot(foot->away, tangent[n]);
    for (int n = 0; n < 3; n++) {
        bowl.metric[n] = vec3_dot(tangent[n / 2], tangent[(n + 1) / 2]);
        bowl.hessian[n] = bowl.metric[n] - vec3_dot(foot->away, bend[n]);
    }
    return bowl;
}

static double quadratic(const double matrix[3], const double a[2])
{
    return matrix[0] * a[0] * a[0] + 2 * matrix[1] * a[0] * a[1] + matrix[2] * a[1] * a[1];
}

/* The minimum stays bracketed, so a step that leaves the bracket is replaced by a bisection. An end
 * of the edge is tried before the bracket has one of its own on that side. */
static Foot search_edge(const Surface *surface, const double x[3], const int from[3],
                        const int to[3], const double start[2])
{
    double along[2] = {to[0] - from[0], to[1] - from[1]}, low = -1, high = 2;
    double t = ((start[0] - from[0]) * along[0] + (start[1] - from[1]) * along[1]) /
               (along[0] * along[0] + along[1] * along[1]);
    Foot foot;
    t = fmin(1, fmax(0, t));
    for (int step = 0; step < MAX_STEPS; step++) {
        foot = (Foot){.at = {from[0] + t * along[0], from[1] + t * along[1]}};
        Bowl bowl = measure(surface, x, &foot);
        double slope = bowl.slope[0] * along[0] + bowl.slope[1] * along[1];
        *(slope > 0 ? &high : &low) = t;
        double next =
            t - slope / fmax(quadratic(bowl.hessian, along), 1e-3 * quadratic(bowl.metric, along));
        next = fmin(1, fmax(0, next));
        if (fabs(next - t) < 1e-12)
            break;
        t = next > low && next < high ? next : (fmax(low, 0) + fmin(high, 1)) / 2;
    }
    return foot;
}

/* False if the minimum is not inside. */
static bool search_inside(const Surface *surface, const double x[3], Foot *foot)
{
    for (int step = 0; step < MAX_STEPS; step++) {
        Bowl bowl = measure(surface, x, foot);
        const double *h = bowl.hessian, *g = bowl.slope;
        if (h[0] <= 0 || h[0] * h[2] <= h[1] * h[1])
            h = bowl.metric;
        double determinant = h[0] * h[2] - h[1] * h[1];
        double move[2] = {(h[1] * g[1] - h[2] * g[0]) / determinant,
                          (h[1] * g[0] - h[0] * g[1]) / determinant};
        double length = hypot(move[0], move[1]);
        double excess = shape_excess(surface->powers->shape, (double[3]){foot->at[0], foot->at[1]});
        if (length < 1e-11 || excess > 0.3)
            return excess <= 0;
        for (int d = 0; d < 2; d++)
            foot->at[d] += move[d] * fmin(1, 0.3 / length);
    }
    return false;
}

Foot surface_find_foot(const Surface *surface, const double x[3])
{
    const ShapeInfo *shape = &shapes[surface->powers->shape];
    Foot best = {.distance = INFINITY};
    for (int n = 0; n < surface->powers->lattice.count; n++) {
        double distance = vec3_distance(surface->nodes[n], x);
        if (distance < best.distance)
            node_place(surface->powers, n, best.at);
        best.distance = fmin(best.distance, distance);
    }
    Foot start = best;
    if (shape->dim == 2 && search_inside(surface, x, &best) &&
        best.distance <= start.distance * (1 + 1e-9))
        return best;
    best.distance = INFINITY;
    for (int v = 0; v < (shape->dim == 1 ? 1 : shape->vertex_count); v++) {
        Foot foot = search_edge(surface, x, shape->vertices[v],
                                shape->vertices[(v + 1) % shape->vertex_count], start.at);
        best = foot.distance < best.distance ? foot : best;
    }
    return best;
}
