/* The table of shapes, and index arithmetic on it. */
#include "element/shape.h"

#include "base/vec3.h"

#include <string.h>

#define LINE SHAPE_LINE
#define TRIANGLE SHAPE_TRIANGLE
#define SQUARE SHAPE_QUADRILATERAL

// clang-format off
const ShapeInfo shapes[SHAPE_COUNT] = {
    [SHAPE_LINE] = {"line", 1, 1, 2, 0, .vertices = {{0}, {1}}},
    [SHAPE_TRIANGLE] = {"triangle", 2, 2, 3, 3,
        {{0, 0}, {1, 0}, {0, 1}},
        {{LINE, {0, 1}}, {LINE, {1, 2}}, {LINE, {2, 0}}}},
    [SHAPE_QUADRILATERAL] = {"quadrilateral", 2, 1, 4, 4,
        {{0, 0}, {1, 0}, {1, 1}, {0, 1}},
        {{LINE, {0, 1}}, {LINE, {1, 2}}, {LINE, {2, 3}}, {LINE, {3, 0}}}},
    [SHAPE_TETRAHEDRON] = {"tetrahedron", 3, 3, 4, 4,
        {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
        {{TRIANGLE, {0, 2, 1}}, {TRIANGLE, {0, 1, 3}}, {TRIANGLE, {0, 3, 2}},
         {TRIANGLE, {1, 2, 3}}}},
    [SHAPE_PRISM] = {"prism", 3, 2, 6, 5,
        {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
        {{TRIANGLE, {0, 2, 1}}, {TRIANGLE, {3, 4, 5}}, {SQUARE, {0, 1, 4, 3}},
         {SQUARE, {1, 2, 5, 4}}, {SQUARE, {2, 0, 3, 5}}}},
    [SHAPE_HEXAHEDRON] = {"hexahedron", 3, 1, 8, 6,
        {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
        {{SQUARE, {0, 3, 2, 1}}, {SQUARE, {4, 5, 6, 7}}, {SQUARE, {0, 1, 5, 4}},
         {SQUARE, {1, 2, 6, 5}}, {SQUARE, {2, 3, 7, 6}}, {SQUARE, {3, 0, 4, 7}}}},
    [SHAPE_POINT] = {"point", 0, 0, 1, 0, .vertices = {{0}}},
};
// clang-format on

/* The size of the lattice in the first `dim` coordinates, when the later coordinates take `spent`
 * of the simplex's order. */
static int slice_count(Shape shape, int order, int dim, int spent)
{
    int count = 1;
    for (int d = 1; d <= dim; d++)
        count =
            d <= shapes[shape].simplex_dim ? count * (order - spent + d) / d : count * (order + 1);
    return count;
}

int lattice_count(Shape shape, int order)
{
    return slice_count(shape, order, shapes[shape].dim, 0);
}

int lattice_position(Shape shape, int order, const int index[3])
{
    int position = 0, spent = 0;
    for (int d = shapes[shape].dim - 1; d >= 0; d--)
        for (int i = 0; i < index[d]; i++) {
            position += slice_count(shape, order, d, spent);
            spent += d < shapes[shape].simplex_dim;
        }
    return position;
}

int lattice_vertex(Shape shape, int order, int vertex)
{
    const int *at = shapes[shape].vertices[vertex];
    return lattice_position(shape, order, (int[]){order * at[0], order * at[1], order * at[2]});
}

Lattice lattice_new(Pool *pool, Shape shape, int order)
{
    const ShapeInfo *info = &shapes[shape];
    Lattice lattice = {0, pool_allocate(pool, (size_t)lattice_count(shape, order), sizeof(int[3]))};
    int last_i = info->dim > 0 ? order : 0;
    int last_j = info->dim > 1 ? order : 0;
    int last_k = info->dim > 2 ? order : 0;
    for (int k = 0; k <= last_k; k++)
        for (int j = 0; j <= last_j; j++)
            for (int i = 0; i <= last_i; i++)
                if (i + (info->simplex_dim > 1) * j + (info->simplex_dim > 2) * k <= order)
                    memcpy(lattice.index[lattice.count++], (int[]){i, j, k}, sizeof(int[3]));
    return lattice;
}

/* The affine map that takes the vertices of `face` to the listed vertices of `shape`. */
static void embed(Shape shape, Shape face, const int vertices[], const double at[3],
                  double point[3])
{
    const int *origin = shapes[shape].vertices[vertices[0]];
    const int *ends[] = {shapes[shape].vertices[vertices[1]],
                         shapes[shape].vertices[vertices[shapes[face].vertex_count - 1]]};
    for (int d = 0; d < 3; d++)
        point[d] = origin[d] + at[0] * (ends[0][d] - origin[d]) +
                   (shapes[face].dim > 1 ? at[1] * (ends[1][d] - origin[d]) : 0);
}

void shape_side_point(Shape shape, int side, const double at[3], double point[3])
{
    embed(shape, shapes[shape].sides[side].shape, shapes[shape].sides[side].vertices, at, point);
}

void shape_side_normal(Shape shape, int side, double normal[3])
{
    double origin[3], tangents[2][3] = {{0}, {0, 0, 1}};
    shape_side_point(shape, side, (double[3]){0}, origin);
    for (int d = 0; d < 2 && d < shapes[shape].dim - 1; d++) {
        shape_side_point(shape, side, (double[3]){d == 0, d == 1}, tangents[d]);
        vec3_add(tangents[d], -1, origin);
    }
    vec3_cross(tangents[0], tangents[1], normal);
}

double shape_distance_outside(Shape shape, const double point[3])
{
    double excess = -INFINITY, sum = 0;
    for (int d = 0; d < shapes[shape].dim; d++) {
        sum = d < shapes[shape].simplex_dim ? sum + point[d] : point[d];
        excess = fmax(excess, fmax(-point[d], sum - 1));
    }
    return excess;
}

/* A polygon has as many rotations as vertices, and then as many reflections. */
static int rotation_count(Shape face)
{
    return face == SHAPE_LINE ? 1 : shapes[face].vertex_count;
}

int shape_symmetry_count(Shape face)
{
    return 2 * rotation_count(face);
}

bool shape_symmetry_reflects(Shape face, int symmetry)
{
    return symmetry >= rotation_count(face);
}

int shape_symmetry_vertex(Shape face, int symmetry, int vertex)
{
    int count = shapes[face].vertex_count;
    return (symmetry + (shape_symmetry_reflects(face, symmetry) ? count - vertex : vertex)) % count;
}

void shape_symmetry_point(Shape face, int symmetry, const double at[3], double image[3])
{
    int vertices[MAX_SIDE_VERTICES] = {0};
    for (int v = 0; v < shapes[face].vertex_count; v++)
        vertices[v] = shape_symmetry_vertex(face, symmetry, v);
    embed(face, face, vertices, at, image);
}

int shape_symmetry_between(Shape face, const int from[], const int to[])
{
    for (int symmetry = 0; symmetry < shape_symmetry_count(face); symmetry++) {
        bool matches = true;
        for (int v = 0; v < shapes[face].vertex_count; v++)
            matches &= from[v] == to[shape_symmetry_vertex(face, symmetry, v)];
        if (matches)
            return symmetry;
    }
    return -1;
}
