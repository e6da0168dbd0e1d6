/* Dividing shapes, and finding where a level crosses the edges of the parts. */
#include "cut.h"

#include <math.h>
#include <string.h>

/* Freudenthal's division. In the sums of a simplex's coordinates from each to the last, the small
 * simplices are the paths along the edges of a cube, from one corner to the opposite one. */
static bool find_cell(const Dicing *dicing, const int base[3], const int path[3], int cell[])
{
    const ShapeInfo *info = &shapes[dicing->shape];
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
        cell[v] = lattice_position(dicing->shape, dicing->order, index);
    }
    return true;
}

static Dicing dicing_new(Pool *pool, Shape shape, int order, int geometric_order)
{
    static const int paths[][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                   {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    int simplex = shapes[shape].simplex_dim, cubes = (int)lround(pow(order, shapes[shape].dim));
    Dicing dicing = {shape, order, .points = points_lattice(pool, shape, order),
                     .cells = pool_allocate(pool, (size_t)cubes + 1, sizeof *dicing.cells)};
    dicing.geometry = basis_nodal(pool, shape, geometric_order, dicing.points);
    for (int c = 0; c < cubes; c++)
        for (int p = 0; p < (simplex == 3 ? 6 : simplex == 2 ? 2 : 1); p++)
            dicing.count +=
                find_cell(&dicing, (int[]){c % order, c / order % order, c / order / order},
                          paths[p], dicing.cells[dicing.count]);
    return dicing;
}

const Dicings *dicings_new(Pool *pool, int order, int geometric_order)
{
    Dicings *dicings = NEW(pool, Dicings, 1);
    for (Shape shape = SHAPE_TRIANGLE; shape < SHAPE_COUNT; shape++)
        dicings->of[shape] = dicing_new(pool, shape, order, geometric_order);
    return dicings;
}

int dicing_side_point(const Dicings *dicings, Shape solid, int side, int point)
{
    const Dicing *face = &dicings->of[shapes[solid].sides[side].shape];
    double at[3];
    int index[3];
    shape_side_point(solid, side, face->points.at[point], at);
    for (int d = 0; d < 3; d++)
        index[d] = (int)lround(at[d] * face->order);
    return lattice_position(solid, face->order, index);
}

Corner corner_between(const Corner *from, const Corner *to, double share)
{
    Corner corner;
    for (int k = 0; k < LENGTH(corner.of); k++)
        corner.of[k] = from->of[k] + share * (to->of[k] - from->of[k]);
    return corner;
}

/* The result does not depend on which way the edge runs. */
static bool cut_edge(const Corner *a, const Corner *b, int key, double level, Corner *crossing)
{
    if ((a->of[key] > level) == (b->of[key] > level))
        return false;
    const Corner *low = a->of[key] > level ? b : a, *high = low == a ? b : a;
    *crossing = corner_between(low, high, (level - low->of[key]) / (high->of[key] - low->of[key]));
    return true;
}

void outline_of_cell(const Dicing *dicing, int cell, const Corner corners[], Outline *outline)
{
    const ShapeInfo *info = &shapes[dicing->shape];
    outline->count = info->side_count;
    for (int k = 0; k < 2 * outline->count; k++)
        outline->ends[k / 2][k % 2] =
            corners[dicing->cells[cell][info->sides[k / 2].vertices[k % 2]]];
}

/* The walk round a side starts below the level, so each edge of the cut goes round what is above.
 */
void cut_cell(const Dicing *dicing, int cell, const Corner corners[], int key, double level,
              Outline *outline)
{
    const ShapeInfo *info = &shapes[dicing->shape];
    int found = 0;
    for (const ShapeSide *side = info->sides; side < info->sides + info->side_count; side++) {
        const Corner *round[MAX_SIDE_VERTICES];
        int count = shapes[side->shape].vertex_count, first = count;
        for (int v = 0; v < count; v++) {
            round[v] = &corners[dicing->cells[cell][side->vertices[v]]];
            first = round[v]->of[key] > level ? first : v;
        }
        for (int v = first; v < first + count && first < count; v++)
            found += cut_edge(round[v % count], round[(v + 1) % count], key, level,
                              &outline->ends[found / 2][found % 2]);
    }
    outline->count = found / 2;
}

int cut_outline(const Outline *outline, int key, double level, int along,
                Corner ends[2 * MAX_SIDES])
{
    int count = 0;
    Corner next;
    for (int e = 0; e < outline->count; e++) {
        if (!cut_edge(&outline->ends[e][0], &outline->ends[e][1], key, level, &next))
            continue;
        int k = count++;
        for (; k && ends[k - 1].of[along] > next.of[along]; k--)
            ends[k] = ends[k - 1];
        ends[k] = next;
    }
    return count - count % 2;
}
