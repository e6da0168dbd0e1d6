/* The mesh in a dataset's file. */
#include "io/dataset/parts.h"

#include <string.h>

enum { MAX_COUNT = 1 << 30, MAX_NAME = 4096 };

static const char PASSAGE[] = "passage_";

typedef struct {
    Array coordinates, shapes, tags, nodes, face_elements, face_sides, baseline;
} MeshArrays;

static MeshArrays mesh_arrays(const Mesh *mesh, int64_t element_nodes)
{
    Axis element = {"element", mesh->element_count}, face = {"face", mesh->face_count},
         two = {"neighbor", 2};
    return (MeshArrays){
        {{"coordinates", "mesh unit", "position of each node; z is 0 in 2D"},
         NC_DOUBLE,
         {{"node", mesh->node_count}, {"xyz", 3}}},
        {{"element_shape", "1",
          "1 triangle, 2 quadrilateral, 3 tetrahedron, 4 prism, 5 hexahedron"},
         NC_INT,
         {element}},
        {{"element_tag", "1", "number of each element in the mesh generator's file"},
         NC_INT64,
         {element}},
        {{"element_nodes", "1",
          "nodes of one element after another, from 0, on the evenly spaced "
          "lattice of geometric_order with the first reference coordinate running fastest"},
         NC_INT,
         {{"element_node", element_nodes}}},
        {{"face_elements", "1", "elements on both sides of each face, from 0; -1 is outside"},
         NC_INT,
         {face, two}},
        {{"face_sides", "1", "which side of those elements the face is, from 0"},
         NC_INT,
         {face, two}},
        {{"baseline_coordinates", "mesh unit",
          "position of each node before the case's designs moved it"},
         NC_DOUBLE,
         {{"baseline_node", mesh->node_count}, {"xyz", 3}}},
    };
}

typedef struct {
    Array names, numbers, sizes, members;
} GroupArrays;

/* `kind` is zone or boundary. The lengths are those of the groups, their longest name, and all
 * their members. */
static GroupArrays group_arrays(Pool *pool, const char *kind, const int64_t lengths[3])
{
#define NAMED(ending) pool_format(pool, "%s_" ending, kind)
    Axis group = {kind, lengths[0]};
    const char *items = strcmp(kind, "zone") == 0 ? "elements" : "faces";
    return (GroupArrays){
        {{NAMED("name"), "1", "name of each physical group, in UTF-8"},
         NC_CHAR,
         {group, {NAMED("letter"), lengths[1]}}},
        {{NAMED("number"), "1", "number of each physical group in the mesh generator"},
         NC_INT,
         {group}},
        {{NAMED("size"), "1", pool_format(pool, "how many %s each group has", items)},
         NC_INT,
         {group}},
        {{NAMED("members"), "1", pool_format(pool, "%s of one group after another, from 0", items)},
         NC_INT,
         {{NAMED("member"), lengths[2]}}},
    };
}

static void groups_put(Store *store, const char *kind, Groups groups)
{
    int64_t width = 1, total = 0;
    for (int g = 0; g < groups.count; g++) {
        int64_t length = (int64_t)strlen(groups.items[g].name) + 1;
        width = length > width ? length : width;
        total += groups.items[g].count;
    }
    char *names = NEW(store->pool, char, (groups.count * width));
    int *numbers = NEW(store->pool, int, groups.count),
        *sizes = NEW(store->pool, int, groups.count);
    int *members = NEW(store->pool, int, total), *next = members;
    for (int g = 0; g < groups.count; next += sizes[g++]) {
        const Group *group = &groups.items[g];
        memcpy(names + g * width, group->name, strlen(group->name) + 1);
        numbers[g] = group->number;
        sizes[g] = group->count;
        memcpy(next, group->members, (size_t)group->count * sizeof *next);
    }
    GroupArrays arrays = group_arrays(store->pool, kind, (int64_t[]){groups.count, width, total});
    store_put(store, arrays.names, names);
    store_put(store, arrays.numbers, numbers);
    store_put(store, arrays.sizes, sizes);
    store_put(store, arrays.members, members);
}

static Groups groups_get(Store *store, const char *kind)
{
    Pool *pool = store->pool;
    int64_t count = store_get_length(store, kind, MAX_COUNT);
    int64_t width = store_get_length(store, pool_format(pool, "%s_letter", kind), MAX_NAME);
    int64_t left = store_get_length(store, pool_format(pool, "%s_member", kind), MAX_COUNT);
    GroupArrays arrays = group_arrays(pool, kind, (int64_t[]){count, width, left});
    const char *names = store_get(store, arrays.names);
    const int *numbers = store_get(store, arrays.numbers), *sizes = store_get(store, arrays.sizes);
    int *members = store_get(store, arrays.members);
    Groups groups = {0};
    for (int g = 0; g < count && !store->failed; g++) {
        if (sizes[g] < 1 || sizes[g] > left || !width || !names[g * width]) {
            store_fail(store, "a %s lacks its name or its members", kind);
            break;
        }
        *APPEND(pool, groups.items, groups.count) =
            (Group){pool_format(pool, "%.*s", (int)width, names + g * width), numbers[g], sizes[g],
                    members};
        members += sizes[g];
        left -= sizes[g];
    }
    return groups;
}

static void put_arrays(Store *store, const Mesh *mesh)
{
    _Static_assert(sizeof(Shape) == sizeof(int), "shapes are stored as they lie");
    int(*elements)[2] = pool_allocate(store->pool, (size_t)mesh->face_count, sizeof *elements);
    int(*sides)[2] = pool_allocate(store->pool, (size_t)mesh->face_count, sizeof *sides);
    for (int f = 0; f < mesh->face_count; f++) {
        memcpy(elements[f], mesh->faces[f].element, sizeof *elements);
        memcpy(sides[f], mesh->faces[f].side, sizeof *sides);
    }
    MeshArrays arrays = mesh_arrays(mesh, mesh->node_start[mesh->element_count]);

    store_put(store, arrays.coordinates, mesh->nodes);
    if (mesh->baseline)
        store_put(store, arrays.baseline, mesh->baseline);
    store_put(store, arrays.shapes, mesh->shapes);
    store_put(store, arrays.tags, mesh->tags);
    store_put(store, arrays.nodes, mesh->element_nodes);
    store_put(store, arrays.face_elements, elements);
    store_put(store, arrays.face_sides, sides);
    groups_put(store, "zone", mesh->zones);
    groups_put(store, "boundary", mesh->boundaries);
}

void mesh_put(Store *store, const Mesh *mesh)
{
    store_put_integer(store, "dimension", mesh->dim);
    store_put_integer(store, "geometric_order", mesh->order);
    put_arrays(store, mesh);
    store->prefix = PASSAGE;
    if (mesh->passage)
        put_arrays(store, mesh->passage);
    store->prefix = NULL;
}

static void elements_get(Store *store, Mesh *mesh)
{
    MeshArrays arrays = mesh_arrays(mesh, 0);
    mesh->nodes = store_get(store, arrays.coordinates);
    if (store_get_length(store, "baseline_node", MAX_COUNT))
        mesh->baseline = store_get(store, arrays.baseline);
    mesh->shapes = store_get(store, arrays.shapes);
    mesh->tags = store_get(store, arrays.tags);
    if (!mesh->element_count)
        store_fail(store, "there are no elements");
    for (int e = 0; e < mesh->element_count && !store->failed; e++)
        if ((unsigned)mesh->shapes[e] >= SHAPE_COUNT || shapes[mesh->shapes[e]].dim != mesh->dim)
            store_fail(store, "element_shape holds an unknown shape");
    if (store->failed)
        return;
    mesh_index_nodes(store->pool, mesh);
    mesh->element_nodes =
        store_get(store, mesh_arrays(mesh, mesh->node_start[mesh->element_count]).nodes);
}

static Mesh *get_arrays(Store *store)
{
    Mesh *mesh = NEW(store->pool, Mesh, 1);
    mesh->dim = store_get_integer(store, "dimension", 2, 3);
    mesh->order = store_get_integer(store, "geometric_order", 1, MAX_GEOMETRIC_ORDER);
    mesh->node_count = (int)store_get_length(store, "node", MAX_COUNT);
    mesh->element_count = (int)store_get_length(store, "element", MAX_COUNT);
    mesh->face_count = (int)store_get_length(store, "face", MAX_COUNT);
    elements_get(store, mesh);
    mesh->zones = groups_get(store, "zone");
    mesh->boundaries = groups_get(store, "boundary");
    int(*elements)[2] = store_get(store, mesh_arrays(mesh, 0).face_elements);
    int(*sides)[2] = store_get(store, mesh_arrays(mesh, 0).face_sides);
    if (store->failed)
        return NULL;
    mesh->faces = NEW(store->pool, Face, mesh->face_count);
    for (int f = 0; f < mesh->face_count; f++)
        mesh->faces[f] = (Face){{elements[f][0], elements[f][1]}, {sides[f][0], sides[f][1]}};
    store->failed = mesh_index_faces(store->pool, mesh, store->error) != STATUS_OK;
    int first, last;
    if (!store->failed && mesh_count_unnamed_faces(mesh, &first, &last))
        store_fail(store, "an outer face is in no boundary");
    return mesh;
}

/* Of a sector only the passage is read, and the case repeats that again. */
Mesh *mesh_get(Store *store)
{
    store->prefix = PASSAGE;
    store->prefix = store_get_length(store, "element", MAX_COUNT) ? PASSAGE : NULL;
    Mesh *mesh = get_arrays(store);
    store->prefix = NULL;
    return mesh;
}
