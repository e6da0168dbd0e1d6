/* Subdividing reference shapes, and finding where a level set crosses the edges of the cells. */
#include "element_cut.h"

#include "mesh/mesh.h"

#include <math.h>
#include <string.h>

/* Freudenthal's subdivision. In the coordinates y_d = x_d + ... + x_last of a simplex, each small
 * simplex is a path along the edges of a cube, from one corner to the opposite one. Returns false
 * if the cell lies outside the shape. */
static bool find_cell(const Subdivision *subdivision, const int base[3], const int path[3],
                      int cell[])
{
    const ShapeInfo *info = &shapes[subdivision->shape];
    int simplex = info->simplex_dim;
    for (int v = 0; v < info->vertex_count; v++) {
        int index[3] = {0}, steps = 0;
        for (int d = 0; d < 3; d++) {
            index[d] = base[d] + (d < simplex ? 0 : info->vertices[v][d]);
            steps += d < simplex ? (d + 1) * info->vertices[v][d] : 0;
        }
        for (int k = 0; k < steps; k++)
            index[path[k]]++;
        for (int d = 0; d + 1 < simplex; d++)
            if ((index[d] -= index[d + 1]) < 0)
                return false;
        cell[v] = lattice_position(subdivision->shape, subdivision->order, index);
    }
    return true;
}

static Subdivision subdivision_new(Pool *pool, Shape shape, int order, int geometric_order)
{
    static const int paths[][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                   {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    static const int path_counts[] = {1, 1, 2, 6}; /* by the dimension of the simplex */
    int path_count = path_counts[shapes[shape].simplex_dim];
    int cubes = (int)lround(pow(order, shapes[shape].dim));
    Subdivision subdivision = {
        .shape = shape,
        .order = order,
        .points = points_lattice(pool, shape, order),
        .cells = pool_allocate(pool, (size_t)cubes + 1, sizeof *subdivision.cells)};
    subdivision.geometry = basis_nodal(pool, shape, geometric_order, subdivision.points);
    for (int c = 0; c < cubes; c++)
        for (int p = 0; p < path_count; p++)
            subdivision.count +=
                find_cell(&subdivision, (int[]){c % order, c / order % order, c / order / order},
                          paths[p], subdivision.cells[subdivision.count]);
    return subdivision;
}

const Subdivisions *subdivisions_new(Pool *pool, int order, int geometric_order)
{
    Subdivisions *subdivisions = NEW(pool, Subdivisions, 1);
    for (Shape shape = SHAPE_TRIANGLE; shape <= SHAPE_HEXAHEDRON; shape++)
        subdivisions->of[shape] = subdivision_new(pool, shape, order, geometric_order);
    return subdivisions;
}

int subdivision_side_point(const Subdivisions *subdivisions, Shape solid, int side, int point)
{
    const Subdivision *face = &subdivisions->of[shapes[solid].sides[side].shape];
    double at[3];
    int index[3];
    shape_side_point(solid, side, face->points.at[point], at);
    for (int d = 0; d < 3; d++)
        index[d] = (int)lround(at[d] * face->order);
    return lattice_position(solid, face->order, index);
}

CutVertex cut_vertex_between(const CutVertex *from, const CutVertex *to, double fraction)
{
    CutVertex vertex;
    for (int k = 0; k < LENGTH(vertex.of); k++)
        vertex.of[k] = from->of[k] + fraction * (to->of[k] - from->of[k]);
    return vertex;
}

/* The result does not depend on which way the edge runs. */
static bool cut_edge(const CutVertex *a, const CutVertex *b, int coordinate, double level,
                     CutVertex *crossing)
{
    if ((a->of[coordinate] > level) == (b->of[coordinate] > level))
        return false;
    const CutVertex *low = a->of[coordinate] > level ? b : a, *high = low == a ? b : a;
    *crossing = cut_vertex_between(
        low, high, (level - low->of[coordinate]) / (high->of[coordinate] - low->of[coordinate]));
    return true;
}

void polygon_of_cell(const Subdivision *subdivision, int cell, const CutVertex vertices[],
                     CutPolygon *polygon)
{
    const ShapeInfo *info = &shapes[subdivision->shape];
    polygon->count = info->side_count;
    for (int k = 0; k < 2 * polygon->count; k++)
        polygon->ends[k / 2][k % 2] =
            vertices[subdivision->cells[cell][info->sides[k / 2].vertices[k % 2]]];
}

/* The walk round a side starts below the level, so each edge of the cut encloses vertices that lie
 * above the level. */
void cut_cell(const Subdivision *subdivision, int cell, const CutVertex vertices[], int coordinate,
              double level, CutPolygon *polygon)
{
    const ShapeInfo *info = &shapes[subdivision->shape];
    int found = 0;
    for (const ShapeSide *side = info->sides; side < info->sides + info->side_count; side++) {
        const CutVertex *loop[MAX_SIDE_VERTICES];
        int count = shapes[side->shape].vertex_count;
        int first = NONE;
        for (int v = 0; v < count; v++) {
            loop[v] = &vertices[subdivision->cells[cell][side->vertices[v]]];
            if (!(loop[v]->of[coordinate] > level))
                first = v;
        }
        if (first == NONE)
            continue;
        for (int v = first; v < first + count; v++)
            found += cut_edge(loop[v % count], loop[(v + 1) % count], coordinate, level,
                              &polygon->ends[found / 2][found % 2]);
    }
    polygon->count = found / 2;
}

int cut_polygon(const CutPolygon *polygon, int coordinate, double level, int along,
                CutVertex ends[2 * MAX_SIDES])
{
    int count = 0;
    CutVertex next;
    for (int e = 0; e < polygon->count; e++) {
        if (!cut_edge(&polygon->ends[e][0], &polygon->ends[e][1], coordinate, level, &next))
            continue;
        int k = count++;
        for (; k && ends[k - 1].of[along] > next.of[along]; k--)
            ends[k] = ends[k - 1];
        ends[k] = next;
    }
    return count - count % 2;
}
