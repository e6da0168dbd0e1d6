/* Metric terms, the mass matrix, and the elimination of the gradient. */
#include "hdg/geometry.h"

#include "base/vec3.h"
#include "linear/dense.h"

#include <string.h>

/* Returns the total length of the arrays. Unless `geometry` is null, it also points them into the
 * memory that follows the structure. */
static size_t set_layout(const Reference *r, Geometry *geometry)
{
    size_t points = (size_t)r->points.count, dim = (size_t)r->dim, modes = (size_t)r->modes;
    size_t position = points + (size_t)r->volume_points;
    size_t velocity = position + 3 * points;
    size_t normal = velocity + 3 * points;
    size_t metric = normal + 3 * (size_t)r->side_points;
    size_t mass = metric + dim * dim * r->volume_points;
    size_t gradient = mass + modes * modes;
    if (geometry) {
        double *start = (double *)(geometry + 1);
        *geometry = (Geometry){.weight = start,
                               .weight_rate = start + points,
                               .position = (double(*)[3])(start + position),
                               .grid_velocity = (double(*)[3])(start + velocity),
                               .normal = (double(*)[3])(start + normal),
                               .metric = start + metric,
                               .mass = start + mass,
                               .gradient = start + gradient};
    }
    return gradient + dim * (modes + r->trace_modes) * modes;
}

size_t geometry_bytes(const Reference *reference)
{
    return sizeof(Geometry) + sizeof(double) * set_layout(reference, NULL);
}

void geometry_clear(Geometry *geometry, const Reference *reference)
{
    set_layout(reference, memset(geometry, 0, geometry_bytes(reference)));
}

/* The unit normal and the area weight at a point of a side, by Nanson's formula. */
static void evaluate_side(Geometry *g, const Reference *r, int side, int point, const Mapping *map)
{
    double normal[3] = {0};
    for (int d = 0; d < r->dim; d++)
        vec3_add(normal, r->sides[side].normal[d], map->cofactor[d]);
    double length = vec3_length(normal);
    vec3_add(g->normal[point - r->volume_points], 1 / length, normal);
    g->side_areas[side] += g->weight[point] = length * r->points.weights[point];
}

/* Sets all but the two matrices. Returns whether every quadrature weight is positive. */
static bool evaluate_metrics(Geometry *g, const Reference *r, const double nodes[][3],
                             const double velocities[][3])
{
    bool valid = true;
    for (int p = 0, side = -1; p < r->points.count; p++) {
        Mapping map = basis_map(&r->geometry, p, nodes);
        memcpy(g->position[p], map.position, sizeof map.position);
        Mapping rate = basis_map(&r->geometry, p, velocities);
        memcpy(g->grid_velocity[p], rate.position, sizeof rate.position);
        if (side + 1 < r->side_count && p == r->sides[side + 1].first_point)
            side++;
        if (side >= 0) {
            evaluate_side(g, r, side, p, &map);
        } else {
            g->volume += g->weight[p] = map.determinant * r->points.weights[p];
            for (int d = 0; d < r->dim; d++)
                g->weight_rate[p] +=
                    r->points.weights[p] * vec3_dot(map.cofactor[d], rate.tangent[d]);
            for (int k = 0; k < r->dim * r->dim; k++)
                g->metric[p * r->dim * r->dim + k] =
                    r->points.weights[p] * map.cofactor[k / r->dim][k % r->dim];
        }
        valid &= g->weight[p] > 0;
    }
    g->size = INFINITY;
    for (int s = 0; s < r->side_count; s++)
        g->size = fmin(g->size, g->volume / g->side_areas[s]);
    return valid;
}

/* Reverse mode of evaluate_side: adds to the adjoints of the mapping's cofactors. `area` is the
 * adjoint of the side's area. */
static void side_reverse(const Geometry *g, const Geometry *adjoint, const Reference *r, int side,
                         int point, double area, double cofactor[3][3])
{
    const double *normal = g->normal[point - r->volume_points],
                 *normal_adjoint = adjoint->normal[point - r->volume_points];
    double weight = r->points.weights[point], length = g->weight[point] / weight, sum[3] = {0};
    vec3_add(sum, 1 / length, normal_adjoint);
    vec3_add(sum,
             weight * (adjoint->weight[point] + area) - vec3_dot(normal, normal_adjoint) / length,
             normal);
    for (int d = 0; d < r->dim; d++)
        vec3_add(cofactor[d], r->sides[side].normal[d], sum);
}

void geometry_reverse(const Geometry *g, const Geometry *adjoint, const Reference *r,
                      const double nodes[][3], double positions[][3], double velocities[][3])
{
    int largest = 0;
    for (int s = 1; s < r->side_count; s++)
        largest = g->side_areas[s] > g->side_areas[largest] ? s : largest;
    double size = adjoint->size / g->side_areas[largest];
    for (int p = 0, side = -1; p < r->points.count; p++) {
        Mapping map = basis_map(&r->geometry, p, nodes), map_adjoint = {0};
        if (side + 1 < r->side_count && p == r->sides[side + 1].first_point)
            side++;
        if (side >= 0) {
            side_reverse(g, adjoint, r, side, p,
                         adjoint->side_areas[side] - (side == largest) * size * g->size,
                         map_adjoint.cofactor);
        } else {
            map_adjoint.determinant =
                r->points.weights[p] * (adjoint->weight[p] + adjoint->volume + size);
            for (int k = 0; k < r->dim * r->dim; k++)
                map_adjoint.cofactor[k / r->dim][k % r->dim] =
                    r->points.weights[p] * adjoint->metric[p * r->dim * r->dim + k];
        }
        memcpy(map_adjoint.position, adjoint->position[p], sizeof map_adjoint.position);
        basis_reverse(&r->geometry, p, &map, &map_adjoint, positions);
        for (int n = 0; n < r->geometry.functions; n++)
            vec3_add(velocities[n], r->geometry.value[n * r->points.count + p],
                     adjoint->grid_velocity[p]);
    }
}

void geometry_weighted_mass(const Reference *r, const double weight[], double mass[])
{
    SCRATCH_POOL(scratch);
    int points = r->volume_points;
    double *weighted = NEW(scratch, double, (r->modes * points));
    for (int i = 0; i < r->modes; i++)
        for (int p = 0; p < points; p++)
            weighted[i * points + p] = weight[p] * r->basis.value[i * r->points.count + p];
    dense_product(r->modes, r->modes, points, by_rows(weighted, points), reference_values(r),
                  r->modes, mass, r->modes);
}

void geometry_solve_mass(const Geometry *geometry, int modes, int rows, double moments[])
{
    SCRATCH_POOL(scratch);
    double *inverse = pool_copy(scratch, geometry->mass, (size_t)modes * modes, sizeof(double));
    double *copy = pool_copy(scratch, moments, (size_t)rows * modes, sizeof(double));
    dense_invert(modes, inverse);
    dense_product(rows, modes, modes, by_rows(copy, modes), inverse, modes, moments, modes);
}

/* The weighted right-hand side of the gradient equation in direction d, for each mode of the state
 * and of the traces: [modes + trace modes][points]. */
static void gradient_integrand(const Geometry *g, const Cell *cell, int d, double integrand[])
{
    const Reference *r = cell->reference;
    int points = r->points.count, dim = r->dim;
    for (int j = 0; j < r->modes; j++) {
        double *row = &integrand[j * points];
        for (int p = 0; p < r->volume_points; p++) {
            row[p] = 0;
            for (int k = 0; k < dim; k++)
                row[p] +=
                    g->metric[(p * dim + k) * dim + d] * r->basis.derivative[k][j * points + p];
        }
        for (int p = r->volume_points; p < points; p++)
            row[p] =
                -g->weight[p] * g->normal[p - r->volume_points][d] * r->basis.value[j * points + p];
    }
    for (int s = 0; s < r->side_count; s++) {
        const ReferenceSide *side = &r->sides[s];
        const double *trace = side->trace[cell->sides[s].symmetry];
        for (int j = 0; j < side->modes; j++)
            for (int k = 0, p = side->first_point; k < side->points; k++, p++)
                integrand[(r->modes + side->first_mode + j) * points + p] =
                    g->weight[p] * g->normal[p - r->volume_points][d] * trace[j * side->points + k];
    }
}

bool geometry_build(Geometry *g, const Space *space, int element, const Placement *placement)
{
    SCRATCH_POOL(scratch);
    const Cell *cell = &space->cells[element];
    const Reference *r = cell->reference;
    double nodes[MAX_ELEMENT_NODES][3], velocities[MAX_ELEMENT_NODES][3];
    mesh_gather(space->mesh, cell->element, placement->positions, nodes);
    mesh_gather(space->mesh, cell->element, placement->velocities, velocities);
    for (int n = 0; n < r->geometry.functions; n++) {
        double of_row[3];
        transform_velocity(space->rows[cell->row].motion, nodes[n], of_row);
        vec3_add(velocities[n], 1, of_row);
    }
    geometry_clear(g, r);
    if (!evaluate_metrics(g, r, nodes, velocities))
        return false;
    geometry_weighted_mass(r, g->weight, g->mass);

    int local = r->modes + r->trace_modes, points = r->points.count;
    double *integrand = NEW(scratch, double, (local * points));
    for (int d = 0; d < r->dim; d++) {
        gradient_integrand(g, cell, d, integrand);
        dense_product(local, r->modes, points, by_rows(integrand, points), reference_values(r),
                      r->modes, &g->gradient[d * local * r->modes], r->modes);
    }
    geometry_solve_mass(g, r->modes, r->dim * local, g->gradient);
    return true;
}

void geometry_gcl_source(const Reference *r, const Geometry *g, const double weight_rate[],
                         double gcl_weights[])
{
    SCRATCH_POOL(scratch);
    int dim = r->dim, volume = r->volume_points, count = dim * volume + r->points.count;

    /* The residual of u = 1, whose flux is minus the grid's velocity. */
    double *integrands = NEW(scratch, double, count), *outflow = integrands + dim * volume;
    for (int p = 0; p < volume; p++) {
        for (int k = 0; k < dim * dim; k++)
            integrands[k / dim * volume + p] +=
                g->metric[p * dim * dim + k] * g->grid_velocity[p][k % dim];
        outflow[p] = weight_rate[p];
    }
    for (int p = volume; p < r->points.count; p++)
        outflow[p] = -g->weight[p] * vec3_dot(g->grid_velocity[p], g->normal[p - volume]);

    double *modes = NEW(scratch, double, r->modes);
    dense_product(1, r->modes, count, by_rows(integrands, count), r->test, r->modes, modes,
                  r->modes);
    geometry_solve_mass(g, r->modes, 1, modes);
    dense_product(1, volume, r->modes, by_rows(modes, r->modes), r->basis.value, r->points.count,
                  gcl_weights, volume);
    for (int p = 0; p < volume; p++)
        gcl_weights[p] *= -g->weight[p];
}

double *evaluate_modes(Pool *pool, const Reference *r, const double table[], int rows,
                       const double modes[])
{
    int points = r->points.count;
    double *values = NEW(pool, double, (rows * points));
    dense_product(rows, points, r->modes, by_rows(modes, r->modes), table, points, values, points);
    return values;
}
