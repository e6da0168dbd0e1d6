/* Modal and nodal bases. */
#include "element/basis.h"

#include "base/vec3.h"

#include <cblas.h>
#include <complex.h>
#include <lapacke.h>
#include <string.h>

/* t^n P_n(2x/t - 1), where P_n is the Jacobi polynomial for the weight (1 - x)^alpha. Carrying t
 * through the recurrence avoids the division, which fails at a simplex's apex. */
static double complex jacobi(int n, int alpha, double complex x, double complex t)
{
    double complex y = 2 * x - t, previous = 1, current = ((alpha + 2) * y + alpha * t) / 2;
    for (int k = 2; k <= n; k++) {
        double a = alpha, s = 2 * k + a;
        double complex next = ((s - 1) * (s * (s - 2) * y + a * a * t) * current -
                               2 * (k + a - 1) * (k - 1) * s * t * t * previous) /
                              (2 * k * (k + a) * (s - 2));
        previous = current;
        current = next;
    }
    return n ? current : 1;
}

static double complex mode(Shape shape, const int degree[3], const double complex x[3])
{
    int simplex_dim = shapes[shape].simplex_dim;
    double complex product = 1;
    for (int d = 0, lower = 0; d < shapes[shape].dim; lower += degree[d++]) {
        int alpha = d < simplex_dim ? 2 * lower + d : 0;
        double complex width = 1;
        for (int k = d + 1; k < simplex_dim; k++)
            width -= x[k];
        product *= sqrt(2 * degree[d] + alpha + 1) * jacobi(degree[d], alpha, x[d], width);
    }
    return product;
}

/* The derivatives are taken by the complex step. */
Tabulation basis_modal(Pool *pool, Shape shape, int order, Points points)
{
    const double step = 1e-30;
    Lattice lattice = lattice_new(pool, shape, order);
    int size = lattice.count * points.count;
    Tabulation table = {.functions = lattice.count,
                        .points = points.count,
                        .dim = shapes[shape].dim,
                        .value = NEW(pool, double, size)};
    if (shape == SHAPE_POINT)
        for (int k = 0; k < size; k++)
            table.value[k] = 1;
    for (int d = 0; d < table.dim; d++) {
        table.derivative[d] = NEW(pool, double, size);
        for (int k = 0; k < size; k++) {
            const double *at = points.at[k % points.count];
            double complex x[3] = {at[0], at[1], at[2]};
            x[d] += step * I;
            double complex result = mode(shape, lattice.index[k / points.count], x);
            table.value[k] = creal(result);
            table.derivative[d][k] = cimag(result) / step;
        }
    }
    return table;
}

double *basis_projection(Pool *pool, Shape shape, int from, int to)
{
    SCRATCH_POOL(scratch);
    Lattice lattice = lattice_new(scratch, shape, from), target = lattice_new(scratch, shape, to);
    int n = lattice.count;
    int *pivots = NEW(scratch, int, n);
    double *inverse = basis_modal(scratch, shape, from, points_lattice(scratch, shape, from)).value;
    LAPACKE_dgetrf(LAPACK_ROW_MAJOR, n, n, inverse, n, pivots);
    LAPACKE_dgetri(LAPACK_ROW_MAJOR, n, inverse, n, pivots);

    /* The modes are nested and orthonormal, so a projection keeps those that both orders have. */
    double *projection = NEW(pool, double, (n * target.count));
    Lattice common = from < to ? lattice : target;
    for (int k = 0; k < common.count; k++)
        cblas_dcopy(n, inverse + lattice_position(shape, from, common.index[k]), n,
                    projection + lattice_position(shape, to, common.index[k]), target.count);
    return projection;
}

static double *combine(Pool *pool, const Tabulation *modal, const double *weights,
                       const double *values)
{
    int n = modal->functions, points = modal->points;
    double *result = NEW(pool, double, (n * points));
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, points, n, 1, weights, n, values,
                points, 0, result, points);
    return result;
}

Tabulation basis_nodal_with(Pool *pool, Shape shape, int order, Points points,
                            const double projection[])
{
    SCRATCH_POOL(scratch);
    Tabulation modal = basis_modal(scratch, shape, order, points);
    Tabulation nodal = modal;
    nodal.value = combine(pool, &modal, projection, modal.value);
    for (int d = 0; d < modal.dim; d++)
        nodal.derivative[d] = combine(pool, &modal, projection, modal.derivative[d]);
    return nodal;
}

Tabulation basis_nodal(Pool *pool, Shape shape, int order, Points points)
{
    SCRATCH_POOL(scratch);
    const double *projection = basis_projection(scratch, shape, order, order);
    return basis_nodal_with(pool, shape, order, points, projection);
}

/* The Bernstein polynomials are the terms in the expansion of (sum of the vertex
 * functions)^order. */
Tabulation basis_bernstein(Pool *pool, Shape shape, int order, Points points)
{
    SCRATCH_POOL(scratch);
    Lattice corners = lattice_new(scratch, shape, 1);
    Tabulation linear = basis_nodal(scratch, shape, 1, points), table = linear;
    for (int p = 2; p <= order; p++) {
        Lattice lattice = lattice_new(scratch, shape, p - 1);
        const double *lower = table.value;
        table.functions = lattice_count(shape, p);
        table.value = NEW(scratch, double, table.functions *points.count);
        for (int k = 0; k < lattice.count * corners.count; k++) {
            int b = k / corners.count, v = k % corners.count;
            const int *i = lattice.index[b], *j = corners.index[v];
            int sum = lattice_position(shape, p, (int[]){i[0] + j[0], i[1] + j[1], i[2] + j[2]});
            for (int q = 0; q < points.count; q++)
                table.value[sum * points.count + q] +=
                    lower[b * points.count + q] * linear.value[v * points.count + q];
        }
    }
    return (Tabulation){table.functions, points.count, table.dim,
                        .value = pool_copy(pool, table.value,
                                           (size_t)table.functions * points.count, sizeof(double))};
}

Mapping basis_map(const Tabulation *nodal, int point, const double nodes[][3])
{
    /* Measuring from the first node keeps the digits of a small element far from the origin. */
    Mapping map = {.tangent[2][2] = nodal->dim == 2};
    for (int n = 1; n < nodal->functions; n++) {
        int k = n * nodal->points + point;
        double x[3] = {nodes[n][0], nodes[n][1], nodes[n][2]};
        vec3_add(x, -1, nodes[0]);
        vec3_add(map.position, nodal->value[k], x);
        for (int d = 0; d < nodal->dim; d++)
            vec3_add(map.tangent[d], nodal->derivative[d][k], x);
    }
    vec3_add(map.position, 1, nodes[0]);
    for (int d = 0; d < 3; d++)
        vec3_cross(map.tangent[(d + 1) % 3], map.tangent[(d + 2) % 3], map.cofactor[d]);
    map.determinant = nodal->dim ? vec3_dot(map.tangent[0], map.cofactor[0]) : 1;
    return map;
}

void basis_reverse(const Tabulation *nodal, int point, const Mapping *map,
                   const Mapping *map_adjoint, double nodes_adjoint[][3])
{
    double tangent[3][3];
    for (int d = 0; d < nodal->dim; d++) {
        int next = (d + 1) % 3, last = (d + 2) % 3;
        double other[3];
        vec3_cross(map->tangent[next], map_adjoint->cofactor[last], tangent[d]);
        vec3_cross(map_adjoint->cofactor[next], map->tangent[last], other);
        vec3_add(tangent[d], 1, other);
        vec3_add(tangent[d], map_adjoint->determinant, map->cofactor[d]);
        vec3_add(tangent[d], 1, map_adjoint->tangent[d]);
    }
    for (int n = 0, k = point; n < nodal->functions; n++, k += nodal->points) {
        vec3_add(nodes_adjoint[n], nodal->value[k], map_adjoint->position);
        for (int d = 0; d < nodal->dim; d++)
            vec3_add(nodes_adjoint[n], nodal->derivative[d][k], tangent[d]);
    }
}

/* Edge (a, b) is tangent a minus tangent b, and exists only within a simplex; edge (a, a) is
 * tangent a. Returns the edge's weight in the metric tensor, divided by its length. */
static double find_edge(Shape shape, const Mapping *map, int a, int b, double edge[3])
{
    int simplex = shapes[shape].simplex_dim;
    memcpy(edge, map->tangent[a], sizeof(double[3]));
    vec3_add(edge, -(a != b), map->tangent[b]);
    return (a < simplex ? 2.0 / (simplex + 1) : a == b) / vec3_length(edge);
}

void mapping_metric_tensor(Shape shape, const Mapping *map, double metric[3][3])
{
    memset(metric, 0, sizeof(double[3][3]));
    for (int a = 0; a < shapes[shape].dim; a++)
        for (int b = 0; b <= a; b++) {
            double edge[3], weight = find_edge(shape, map, a, b, edge);
            for (int i = 0; i < 3; i++)
                vec3_add(metric[i], weight * edge[i], edge);
        }
}

void mapping_metric_tensor_reverse(Shape shape, const Mapping *map,
                                   const double metric_adjoint[3][3], Mapping *map_adjoint)
{
    for (int a = 0; a < shapes[shape].dim; a++)
        for (int b = 0; b <= a; b++) {
            double edge[3], edge_adjoint[3];
            double weight = find_edge(shape, map, a, b, edge);
            for (int i = 0; i < 3; i++)
                edge_adjoint[i] = 2 * weight * vec3_dot(metric_adjoint[i], edge);
            vec3_add(edge_adjoint, -0.5 * vec3_dot(edge_adjoint, edge) / vec3_dot(edge, edge),
                     edge);
            vec3_add(map_adjoint->tangent[a], 1, edge_adjoint);
            vec3_add(map_adjoint->tangent[b], -(a != b), edge_adjoint);
        }
}
