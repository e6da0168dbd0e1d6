/* Gmsh and VTK both list an element's vertices, then the interior nodes of its edges, of its faces,
 * and of the element itself. They differ in the order and direction of the edges and faces, and in
 * how they number an interior: row by row, or recursively as a smaller element of the same
 * shape. */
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
    /* The hexahedron is numbered as in file version 1.0, which every VTK reads. */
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

/* The lattice of an edge, a face or an interior, embedded in the element's lattice. */
typedef struct {
    Shape shape;
    int order, origin[3], axes[3][3];
} Entity;

typedef struct {
    Pool *pool;
    const Convention *conventions;
    int count, (*nodes)[3];
} Walk;

static void entity_point(const Entity *entity, int scale, const int index[3], int point[3])
{
    for (int d = 0; d < 3; d++) {
        point[d] = entity->origin[d];
        for (int a = 0; a < 3 && a < shapes[entity->shape].dim; a++)
            point[d] += scale * index[a] * entity->axes[a][d];
    }
}

/* The edge or face whose vertices are the first `count` digits. */
static Entity entity_part(const Entity *whole, const char *digits, int count)
{
    const int(*vertices)[3] = shapes[whole->shape].vertices;
    const int *first = vertices[digits[0] - '0'];
    const int *ends[] = {vertices[digits[1] - '0'], vertices[digits[count - 1] - '0']};
    static const Shape shape_of_count[] = {
        [2] = SHAPE_LINE, [3] = SHAPE_TRIANGLE, [4] = SHAPE_QUADRILATERAL};
    Entity part = {.shape = shape_of_count[count], .order = whole->order};
    entity_point(whole, whole->order, first, part.origin);
    for (int a = 0; a < shapes[part.shape].dim; a++)
        for (int b = 0; b < 3; b++)
            for (int d = 0; d < 3; d++)
                part.axes[a][d] += (ends[a][b] - first[b]) * whole->axes[b][d];
    return part;
}

static void walk_whole(Walk *walk, const Entity *entity);

/* Gmsh fills a prism with a column of nodes over each node of the inner triangle. */
static void walk_columns(Walk *walk, const Entity *interior, int height)
{
    int count = lattice_count(SHAPE_TRIANGLE, interior->order);
    Walk base_nodes = {walk->pool, walk->conventions, 0,
                       pool_allocate(walk->pool, (size_t)count, sizeof(int[3]))};
    Entity base = *interior, column = {SHAPE_LINE, height, .axes = {{0, 0, 1}}};
    base.shape = SHAPE_TRIANGLE;
    walk_whole(&base_nodes, &base);
    for (int k = 0; k < count; k++) {
        memcpy(column.origin, base_nodes.nodes[k], sizeof column.origin);
        walk_whole(walk, &column);
    }
}

static void walk_interior(Walk *walk, const Entity *entity, bool nested)
{
    Entity interior = *entity;
    interior.order -= shapes[entity->shape].simplex_dim + 1;
    entity_point(entity, 1, (int[]){1, 1, 1}, interior.origin);
    if (interior.order < 0)
        return;
    if (nested && entity->shape == SHAPE_PRISM) {
        walk_columns(walk, &interior, entity->order - 2);
    } else if (nested && entity->shape != SHAPE_LINE) {
        walk_whole(walk, &interior);
    } else {
        Lattice lattice = lattice_new(walk->pool, entity->shape, entity->order - 2);
        for (int k = 0; k < lattice.count; k++) {
            const int *i = lattice.index[k];
            if (shapes[entity->shape].simplex_dim == 1 || i[0] + i[1] <= interior.order)
                entity_point(&interior, 1, i, walk->nodes[walk->count++]);
        }
    }
}

static void walk_whole(Walk *walk, const Entity *entity)
{
    const ShapeInfo *info = &shapes[entity->shape];
    const Convention *convention = &walk->conventions[entity->shape];
    for (int v = 0; v < (entity->order ? info->vertex_count : 1); v++)
        entity_point(entity, entity->order, info->vertices[v], walk->nodes[walk->count++]);
    for (const char *digits = convention->parts; *digits; digits += *digits == ' ') {
        int count = (int)strcspn(digits, " ");
        Entity part = entity_part(entity, digits, count);
        walk_interior(walk, &part, convention->nested);
        digits += count;
    }
    walk_interior(walk, entity, convention->nested);
}

int *numbering_positions(Pool *pool, Numbering numbering, Shape shape, int order)
{
    SCRATCH_POOL(scratch);
    int count = lattice_count(shape, order);
    int *positions = NEW(pool, int, count);
    Walk walk = {scratch, conventions[numbering], 0,
                 pool_allocate(scratch, (size_t)count, sizeof(int[3]))};
    walk_whole(&walk, &(Entity){shape, order, .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}});
    for (int k = 0; k < count; k++)
        positions[k] = lattice_position(shape, order, walk.nodes[k]);
    return positions;
}
