/* Gmsh and VTK both list an element's vertices, then the insides of its edges, of its faces, and of
 * itself. They differ in the order and direction of those parts, and in how they fill an inside:
 * row by row, or as a smaller element of the same shape. */
#include "element/numbering.h"

#include <string.h>

typedef struct {
    const char *parts; /* edges, then faces, each as the digits of its vertices */
    bool nested;
} Convention;

static const Convention conventions[][SHAPE_COUNT] = {
    [NUMBERING_GMSH] =
        {
            [SHAPE_LINE] = {"", false},
            [SHAPE_TRIANGLE] = {"01 12 20", true},
            [SHAPE_QUADRILATERAL] = {"01 12 23 30", true},
            [SHAPE_TETRAHEDRON] = {"01 12 20 30 32 31 021 013 032 312", true},
            [SHAPE_PRISM] = {"01 02 03 12 14 25 34 35 45 021 345 0143 0352 1254", true},
            [SHAPE_HEXAHEDRON] =
                {"01 03 04 12 15 23 26 37 45 47 56 67 0321 0154 0473 1265 2376 4567", true},
        },
    /* The hexahedron is that of file version 1.0, which every VTK reads. */
    [NUMBERING_VTK] =
        {
            [SHAPE_LINE] = {"", false},
            [SHAPE_TRIANGLE] = {"01 12 20", true},
            [SHAPE_QUADRILATERAL] = {"01 12 32 03", false},
            [SHAPE_TETRAHEDRON] = {"01 12 20 03 13 23 013 231 032 021", true},
            [SHAPE_PRISM] = {"01 12 20 34 45 53 03 14 25 012 345 0143 1254 2035", false},
            [SHAPE_HEXAHEDRON] =
                {"01 12 32 03 45 56 76 47 04 15 37 26 0374 1265 0154 3267 0123 4567", false},
        },
};

/* A smaller lattice inside the element's. */
typedef struct {
    Shape shape;
    int order, origin[3], axes[3][3];
} Entity;

typedef struct {
    Pool *pool;
    const Convention *conventions;
    int count, (*nodes)[3];
} Walk;

static void patch_point(const Entity *patch, int scale, const int index[3], int point[3])
{
    for (int d = 0; d < 3; d++) {
        point[d] = patch->origin[d];
        for (int a = 0; a < 3 && a < shapes[patch->shape].dim; a++)
            point[d] += scale * index[a] * patch->axes[a][d];
    }
}

/* The edge or face whose vertices are the first `count` digits. */
static Entity patch_part(const Entity *whole, const char *digits, int count)
{
    const int(*vertices)[3] = shapes[whole->shape].vertices;
    const int *first = vertices[digits[0] - '0'];
    const int *ends[] = {vertices[digits[1] - '0'], vertices[digits[count - 1] - '0']};
    Entity part = {.shape = count == 2   ? SHAPE_LINE
                            : count == 3 ? SHAPE_TRIANGLE
                                         : SHAPE_QUADRILATERAL,
                   .order = whole->order};
    patch_point(whole, whole->order, first, part.origin);
    for (int a = 0; a < shapes[part.shape].dim; a++)
        for (int b = 0; b < 3; b++)
            for (int d = 0; d < 3; d++)
                part.axes[a][d] += (ends[a][b] - first[b]) * whole->axes[b][d];
    return part;
}

static void walk_whole(Walk *walk, const Entity *patch);

/* Gmsh fills a prism with a column of nodes over each node of the inner triangle. */
static void walk_columns(Walk *walk, const Entity *inside, int height)
{
    int count = lattice_count(SHAPE_TRIANGLE, inside->order);
    Walk feet = {walk->pool, walk->conventions, 0,
                 pool_allocate(walk->pool, (size_t)count, sizeof(int[3]))};
    Entity base = *inside, column = {SHAPE_LINE, height, .axes = {{0, 0, 1}}};
    base.shape = SHAPE_TRIANGLE;
    walk_whole(&feet, &base);
    for (int k = 0; k < count; k++) {
        memcpy(column.origin, feet.nodes[k], sizeof column.origin);
        walk_whole(walk, &column);
    }
}

static void walk_inside(Walk *walk, const Entity *patch, bool nested)
{
    Entity inside = *patch;
    inside.order -= shapes[patch->shape].simplex_dim + 1;
    patch_point(patch, 1, (int[]){1, 1, 1}, inside.origin);
    if (inside.order < 0)
        return;
    if (nested && patch->shape == SHAPE_PRISM) {
        walk_columns(walk, &inside, patch->order - 2);
    } else if (nested && patch->shape != SHAPE_LINE) {
        walk_whole(walk, &inside);
    } else {
        Lattice lattice = lattice_new(walk->pool, patch->shape, patch->order - 2);
        for (int k = 0; k < lattice.count; k++) {
            const int *i = lattice.index[k];
            if (shapes[patch->shape].simplex_dim == 1 || i[0] + i[1] <= inside.order)
                patch_point(&inside, 1, i, walk->nodes[walk->count++]);
        }
    }
}

static void walk_whole(Walk *walk, const Entity *patch)
{
    const ShapeInfo *info = &shapes[patch->shape];
    const Convention *convention = &walk->conventions[patch->shape];
    for (int v = 0; v < (patch->order ? info->vertex_count : 1); v++)
        patch_point(patch, patch->order, info->vertices[v], walk->nodes[walk->count++]);
    for (const char *digits = convention->parts; *digits; digits += *digits == ' ') {
        int count = (int)strcspn(digits, " ");
        Entity part = patch_part(patch, digits, count);
        walk_inside(walk, &part, convention->nested);
        digits += count;
    }
    walk_inside(walk, patch, convention->nested);
}

int *numbering_positions(Pool *pool, Numbering numbering, Shape shape, int order)
{
    SCRATCH_POOL(scratch);
    int count = lattice_count(shape, order), *positions = NEW(pool, int, count);
    Walk walk = {scratch, conventions[numbering], 0,
                 pool_allocate(scratch, (size_t)count, sizeof(int[3]))};
    walk_whole(&walk, &(Entity){shape, order, .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}});
    for (int k = 0; k < count; k++)
        positions[k] = lattice_position(shape, order, walk.nodes[k]);
    return positions;
}
