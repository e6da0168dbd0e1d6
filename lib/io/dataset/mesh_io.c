/* The mesh in a dataset's file. */
#include "io/dataset/parts.h"

#include <string.h>

enum { MAX_COUNT = 1 << 30, MAX_NAME = 4096 };

/* A sector of several passages also stores the one passage that it repeats, under names with
 * this prefix. */
static const char PASSAGE_PREFIX[] = "passage_";

typedef struct {
    Array coordinates, shapes, tags, nodes, face_elements, face_sides, baseline;
} MeshArrays;

static MeshArrays mesh_arrays(const Mesh *mesh, int64_t element_nodes)
{
    NetcdfDimension element = {"element", mesh->element_count}, face = {"face", mesh->face_count},
                    neighbor = {"neighbor", 2};
    MeshArrays arrays;
    arrays.coordinates =
        (Array){{"coordinates", "mesh unit", "position of each node; z is 0 in 2D"},
                NC_DOUBLE,
                {{"node", mesh->node_count}, {"xyz", 3}}};
    arrays.shapes = (Array){
        {"element_shape", "1", "1 triangle, 2 quadrilateral, 3 tetrahedron, 4 prism, 5 hexahedron"},
        NC_INT,
        {element}};
    arrays.tags =
        (Array){{"element_tag", "1", "number of each element in the mesh generator's file"},
                NC_INT64,
                {element}};
    arrays.nodes =
        (Array){{"element_nodes", "1",
                 "nodes of one element after another, from 0, on the evenly spaced "
                 "lattice of geometric_order with the first reference coordinate running fastest"},
                NC_INT,
                {{"element_node", element_nodes}}};
    arrays.face_elements = (Array){
        {"face_elements", "1", "elements on both sides of each face, from 0; -1 is outside"},
        NC_INT,
        {face, neighbor}};
    arrays.face_sides =
        (Array){{"face_sides", "1", "which side of those elements the face is, from 0"},
                NC_INT,
                {face, neighbor}};
    arrays.baseline = (Array){{"baseline_coordinates", "mesh unit",
                               "position of each node before the case's designs moved it"},
                              NC_DOUBLE,
                              {{"baseline_node", mesh->node_count}, {"xyz", 3}}};
    return arrays;
}

typedef struct {
    Array names, numbers, sizes, members;
} GroupArrays;

/* `kind` is "zone" or "boundary". There are `count` groups with `total` members in all, and each
 * name takes `width` bytes. */
static GroupArrays group_arrays(Pool *pool, const char *kind, int64_t count, int64_t width,
                                int64_t total)
{
#define NAMED(ending) pool_format(pool, "%s_" ending, kind)
    NetcdfDimension group = {kind, count};
    const char *items = strcmp(kind, "zone") == 0 ? "elements" : "faces";
    GroupArrays arrays;
    arrays.names = (Array){{NAMED("name"), "1", "name of each physical group, in UTF-8"},
                           NC_CHAR,
                           {group, {NAMED("letter"), width}}};
    arrays.numbers =
        (Array){{NAMED("number"), "1", "number of each physical group in the mesh generator"},
                NC_INT,
                {group}};
    arrays.sizes =
        (Array){{NAMED("size"), "1", pool_format(pool, "how many %s each group has", items)},
                NC_INT,
                {group}};
    arrays.members = (Array){
        {NAMED("members"), "1", pool_format(pool, "%s of one group after another, from 0", items)},
        NC_INT,
        {{NAMED("member"), total}}};
    return arrays;
}

static void write_groups(Store *file, const char *kind, Groups groups)
{
    int64_t width = 1, total = 0;
    for (int g = 0; g < groups.count; g++) {
        int64_t length = (int64_t)strlen(groups.items[g].name) + 1;
        width = length > width ? length : width;
        total += groups.items[g].count;
    }
    char *names = NEW(file->pool, char, (groups.count * width));
    int *numbers = NEW(file->pool, int, groups.count), *sizes = NEW(file->pool, int, groups.count);
    int *members = NEW(file->pool, int, total), *next = members;
    for (int g = 0; g < groups.count; next += sizes[g++]) {
        const Group *group = &groups.items[g];
        memcpy(names + g * width, group->name, strlen(group->name) + 1);
        numbers[g] = group->number;
        sizes[g] = group->count;
        memcpy(next, group->members, (size_t)group->count * sizeof *next);
    }
    GroupArrays arrays = group_arrays(file->pool, kind, groups.count, width, total);
    store_put(file, arrays.names, names);
    store_put(file, arrays.numbers, numbers);
    store_put(file, arrays.sizes, sizes);
    store_put(file, arrays.members, members);
}

static Groups read_groups(Store *file, const char *kind)
{
    Pool *pool = file->pool;
    int64_t count = store_get_length(file, kind, MAX_COUNT);
    int64_t width = store_get_length(file, pool_format(pool, "%s_letter", kind), MAX_NAME);
    int64_t left = store_get_length(file, pool_format(pool, "%s_member", kind), MAX_COUNT);
    GroupArrays arrays = group_arrays(pool, kind, count, width, left);
    const char *names = store_get(file, arrays.names);
    const int *numbers = store_get(file, arrays.numbers), *sizes = store_get(file, arrays.sizes);
    int *members = store_get(file, arrays.members);
    Groups groups = {0};
    for (int g = 0; g < count && !file->failed; g++) {
        if (sizes[g] < 1 || sizes[g] > left || !width || !names[g * width]) {
            store_fail(file, "a %s lacks its name or its members", kind);
            break;
        }
        *APPEND(pool, groups.items, groups.count) =
            (Group){.name = pool_format(pool, "%.*s", (int)width, names + g * width),
                    .number = numbers[g],
                    .count = sizes[g],
                    .members = members};
        members += sizes[g];
        left -= sizes[g];
    }
    return groups;
}

static void write_one_mesh(Store *file, const Mesh *mesh)
{
    _Static_assert(sizeof(Shape) == sizeof(int), "shapes are written as ints, without a copy");
    int(*elements)[2] = pool_allocate(file->pool, (size_t)mesh->face_count, sizeof *elements);
    int(*sides)[2] = pool_allocate(file->pool, (size_t)mesh->face_count, sizeof *sides);
    for (int f = 0; f < mesh->face_count; f++) {
        memcpy(elements[f], mesh->faces[f].element, sizeof *elements);
        memcpy(sides[f], mesh->faces[f].side, sizeof *sides);
    }
    MeshArrays arrays = mesh_arrays(mesh, mesh->node_start[mesh->element_count]);

    store_put(file, arrays.coordinates, mesh->nodes);
    if (mesh->baseline)
        store_put(file, arrays.baseline, mesh->baseline);
    store_put(file, arrays.shapes, mesh->shapes);
    store_put(file, arrays.tags, mesh->tags);
    store_put(file, arrays.nodes, mesh->element_nodes);
    store_put(file, arrays.face_elements, elements);
    store_put(file, arrays.face_sides, sides);
    write_groups(file, "zone", mesh->zones);
    write_groups(file, "boundary", mesh->boundaries);
}

void mesh_put(Store *file, const Mesh *mesh)
{
    store_put_integer(file, "dimension", mesh->dim);
    store_put_integer(file, "geometric_order", mesh->order);
    write_one_mesh(file, mesh);
    file->prefix = PASSAGE_PREFIX;
    if (mesh->passage)
        write_one_mesh(file, mesh->passage);
    file->prefix = NULL;
}

static void read_elements(Store *file, Mesh *mesh)
{
    MeshArrays arrays = mesh_arrays(mesh, 0);
    mesh->nodes = store_get(file, arrays.coordinates);
    if (store_get_length(file, "baseline_node", MAX_COUNT))
        mesh->baseline = store_get(file, arrays.baseline);
    mesh->shapes = store_get(file, arrays.shapes);
    mesh->tags = store_get(file, arrays.tags);
    if (!mesh->element_count)
        store_fail(file, "there are no elements");
    for (int e = 0; e < mesh->element_count && !file->failed; e++)
        if ((unsigned)mesh->shapes[e] >= SHAPE_COUNT || shapes[mesh->shapes[e]].dim != mesh->dim)
            store_fail(file, "element_shape holds an unknown shape");
    if (file->failed)
        return;
    mesh_index_nodes(file->pool, mesh);
    mesh->element_nodes =
        store_get(file, mesh_arrays(mesh, mesh->node_start[mesh->element_count]).nodes);
}

static Mesh *read_one_mesh(Store *file)
{
    Mesh *mesh = NEW(file->pool, Mesh, 1);
    mesh->dim = store_get_integer(file, "dimension", 2, 3);
    mesh->order = store_get_integer(file, "geometric_order", 1, MAX_GEOMETRIC_ORDER);
    mesh->node_count = (int)store_get_length(file, "node", MAX_COUNT);
    mesh->element_count = (int)store_get_length(file, "element", MAX_COUNT);
    mesh->face_count = (int)store_get_length(file, "face", MAX_COUNT);
    read_elements(file, mesh);
    mesh->zones = read_groups(file, "zone");
    mesh->boundaries = read_groups(file, "boundary");
    int(*elements)[2] = store_get(file, mesh_arrays(mesh, 0).face_elements);
    int(*sides)[2] = store_get(file, mesh_arrays(mesh, 0).face_sides);
    if (file->failed)
        return NULL;
    mesh->faces = NEW(file->pool, Face, mesh->face_count);
    for (int f = 0; f < mesh->face_count; f++)
        mesh->faces[f] = (Face){{elements[f][0], elements[f][1]}, {sides[f][0], sides[f][1]}};
    file->failed = mesh_index_faces(file->pool, mesh, file->error) != STATUS_OK;
    int first, last;
    if (!file->failed && mesh_count_unnamed_faces(mesh, &first, &last))
        store_fail(file, "an outer face is in no boundary");
    return mesh;
}

Mesh *mesh_get(Store *file)
{
    file->prefix = PASSAGE_PREFIX;
    if (!store_get_length(file, "element", MAX_COUNT))
        file->prefix = NULL;
    Mesh *mesh = read_one_mesh(file);
    file->prefix = NULL;
    return mesh;
}
