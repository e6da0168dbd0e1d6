/* Points, lengths and the size field in the plane of a table. */
#include "plane.h"

#include <math.h>

void triangle_point(const Lookup *table, int triangle, double first_weight, double second_weight,
                    double point[2])
{
    double(*nodes)[2] = table->planes[PAIR_DENSITY_ENERGY];
    const int *n = table->triangles[triangle];
    for (int d = 0; d < 2; d++)
        point[d] = first_weight * nodes[n[0]][d] + second_weight * nodes[n[1]][d] +
                   (1 - first_weight - second_weight) * nodes[n[2]][d];
}

double triangle_edge_length(const TableSpec *spec, const Lookup *table, int triangle, int corner)
{
    double(*nodes)[2] = table->planes[PAIR_DENSITY_ENERGY];
    const double *a = nodes[table->triangles[triangle][corner]];
    const double *b = nodes[table->triangles[triangle][(corner + 1) % 3]];
    return hypot(b[0] - a[0], (b[1] - a[1]) / spec->energy_scale);
}

double triangle_perimeter(const TableSpec *spec, const Lookup *table, int triangle)
{
    return triangle_edge_length(spec, table, triangle, 0) +
           triangle_edge_length(spec, table, triangle, 1) +
           triangle_edge_length(spec, table, triangle, 2);
}

double size_field_at(const SizeField *size_field, const double point[2])
{
    const Lookup *table = size_field->table;
    int triangle =
        table ? trapezoidal_map_find(&table->maps[PAIR_DENSITY_ENERGY], point[0], point[1]) : -1;
    if (triangle < 0)
        return size_field->largest;
    double weights[3], size = 0, sum = 0;
    lookup_barycentric(table, triangle, point[0], point[1], weights);
    for (int k = 0; k < 3; k++) {
        size += fmax(0, weights[k]) * size_field->sizes[table->triangles[triangle][k]];
        sum += fmax(0, weights[k]);
    }
    return size / sum;
}
