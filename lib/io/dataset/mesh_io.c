/* The mesh in a dataset's file. */
#include "io/dataset/file_format.h"

#include <string.h>

enum { MAX_COUNT = 1 << 30, MAX_NAME = 4096 };

/* A sector of several passages also stores the one passage that it repeats, under names with
 * this prefix. */
static const char PASSAGE_PREFIX[] = "passage_";

typedef struct {
    NetcdfVariable coordinates, shapes, tags, nodes, face_elements, face_sides, baseline;
} MeshArrays;

static MeshArrays mesh_arrays(const Mesh *mesh, int64_t element_nodes)
{
    NetcdfDimension element = {"element", mesh->element_count}, face = {"face", mesh->face_count},
                    neighbor = {"neighbor", 2};
    MeshArrays arrays;
    arrays.coordinates =
        (NetcdfVariable){{"coordinates", "mesh unit", "position of each node; z is 0 in 2D"},
                         NC_DOUBLE,
                         {{"node", mesh->node_count}, {"xyz", 3}}};
    arrays.shapes = (NetcdfVariable){
        {"element_shape", "1",
         "1 triangle, 2 quadrilateral, 3 tetrahedron, 4 prism, 5 hexahedron, 6 point"},
        NC_INT,
        {element}};
    arrays.tags = (NetcdfVariable){
        {"element_tag", "1", "number of each element in the mesh generator's file"},
        NC_INT64,
        {element}};
    arrays.nodes = (NetcdfVariable){
        {"element_nodes", "1",
         "nodes of one element after another, from 0, on the evenly spaced "
         "lattice of geometric_order with the first reference coordinate running fastest"},
        NC_INT,
        {{"element_node", element_nodes}}};
    arrays.face_elements = (NetcdfVariable){
        {"face_elements", "1", "elements on both sides of each face, from 0; -1 is outside"},
        NC_INT,
        {face, neighbor}};
    arrays.face_sides =
        (NetcdfVariable){{"face_sides", "1", "which side of those elements the face is, from 0"},
                         NC_INT,
                         {face, neighbor}};
    arrays.baseline = (NetcdfVariable){{"baseline_coordinates", "mesh unit",
                                        "position of each node before the case's designs moved it"},
                                       NC_DOUBLE,
                                       {{"baseline_node", mesh->node_count}, {"xyz", 3}}};
    return arrays;
}

typedef struct {
    NetcdfVariable names, numbers, sizes, members;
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
    arrays.names = (NetcdfVariable){{NAMED("name"), "1", "name of each physical group, in UTF-8"},
                                    NC_CHAR,
                                    {group, {NAMED("letter"), width}}};
    arrays.numbers = (NetcdfVariable){
        {NAMED("number"), "1", "number of each physical group in the mesh generator"},
        NC_INT,
        {group}};
    arrays.sizes = (NetcdfVariable){
        {NAMED("size"), "1", pool_format(pool, "how many %s each group has", items)},
        NC_INT,
        {group}};
    arrays.members = (NetcdfVariable){
        {NAMED("members"), "1", pool_format(pool, "%s of one group after another, from 0", items)},
        NC_INT,
        {{NAMED("member"), total}}};
    return arrays;
}

static void write_groups(NetcdfFile *file, const char *kind, Groups groups)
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
    netcdf_write(file, arrays.names, names);
    netcdf_write(file, arrays.numbers, numbers);
    netcdf_write(file, arrays.sizes, sizes);
    netcdf_write(file, arrays.members, members);
}

static Groups read_groups(NetcdfFile *file, const char *kind)
{
    Pool *pool = file->pool;
    int64_t count = netcdf_read_length(file, kind, MAX_COUNT);
    int64_t width = netcdf_read_length(file, pool_format(pool, "%s_letter", kind), MAX_NAME);
    int64_t left = netcdf_read_length(file, pool_format(pool, "%s_member", kind), MAX_COUNT);
    GroupArrays arrays = group_arrays(pool, kind, count, width, left);
    const char *names = netcdf_read(file, arrays.names);
    const int *numbers = netcdf_read(file, arrays.numbers),
              *sizes = netcdf_read(file, arrays.sizes);
    int *members = netcdf_read(file, arrays.members);
    Groups groups = {0};
    for (int g = 0; g < count && !file->failed; g++) {
        if (sizes[g] < 1 || sizes[g] > left || !width || !names[g * width]) {
            netcdf_fail(file, "a %s lacks its name or its members", kind);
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

static void write_one_mesh(NetcdfFile *file, const Mesh *mesh)
{
    _Static_assert(sizeof(Shape) == sizeof(int), "shapes are written as ints, without a copy");
    int(*elements)[2] = pool_allocate(file->pool, (size_t)mesh->face_count, sizeof *elements);
    int(*sides)[2] = pool_allocate(file->pool, (size_t)mesh->face_count, sizeof *sides);
    for (int f = 0; f < mesh->face_count; f++) {
        memcpy(elements[f], mesh->faces[f].element, sizeof *elements);
        memcpy(sides[f], mesh->faces[f].side, sizeof *sides);
    }
    MeshArrays arrays = mesh_arrays(mesh, mesh->node_start[mesh->element_count]);

    netcdf_write(file, arrays.coordinates, mesh->nodes);
    if (mesh->baseline)
        netcdf_write(file, arrays.baseline, mesh->baseline);
    netcdf_write(file, arrays.shapes, mesh->shapes);
    netcdf_write(file, arrays.tags, mesh->tags);
    netcdf_write(file, arrays.nodes, mesh->element_nodes);
    write_groups(file, "zone", mesh->zones);
    file->keeps_empty = true; /* a point has no faces */
    netcdf_write(file, arrays.face_elements, elements);
    netcdf_write(file, arrays.face_sides, sides);
    write_groups(file, "boundary", mesh->boundaries);
    file->keeps_empty = false;
}

void mesh_to_netcdf(NetcdfFile *file, const Mesh *mesh)
{
    netcdf_write_integer(file, "dimension", mesh->dim);
    netcdf_write_integer(file, "geometric_order", mesh->order);
    write_one_mesh(file, mesh);
    file->prefix = PASSAGE_PREFIX;
    if (mesh->passage)
        write_one_mesh(file, mesh->passage);
    file->prefix = NULL;
}

static void read_elements(NetcdfFile *file, Mesh *mesh)
{
    MeshArrays arrays = mesh_arrays(mesh, 0);
    mesh->nodes = netcdf_read(file, arrays.coordinates);
    if (netcdf_read_length(file, "baseline_node", MAX_COUNT))
        mesh->baseline = netcdf_read(file, arrays.baseline);
    mesh->shapes = netcdf_read(file, arrays.shapes);
    mesh->tags = netcdf_read(file, arrays.tags);
    if (!mesh->element_count)
        netcdf_fail(file, "there are no elements");
    for (int e = 0; e < mesh->element_count && !file->failed; e++)
        if ((unsigned)mesh->shapes[e] >= SHAPE_COUNT || shapes[mesh->shapes[e]].dim != mesh->dim)
            netcdf_fail(file, "element_shape holds an unknown shape");
    if (file->failed)
        return;
    mesh_index_nodes(file->pool, mesh);
    mesh->element_nodes =
        netcdf_read(file, mesh_arrays(mesh, mesh->node_start[mesh->element_count]).nodes);
}

static Mesh *read_one_mesh(NetcdfFile *file, bool may_be_point)
{
    Mesh *mesh = NEW(file->pool, Mesh, 1);
    mesh->dim = netcdf_read_integer(file, "dimension", may_be_point ? 0 : 2, 3);
    if (mesh->dim == 1)
        netcdf_fail(file, "dimension is 1, out of range");
    mesh->order = netcdf_read_integer(file, "geometric_order", 1, MAX_GEOMETRIC_ORDER);
    mesh->node_count = (int)netcdf_read_length(file, "node", MAX_COUNT);
    mesh->element_count = (int)netcdf_read_length(file, "element", MAX_COUNT);
    mesh->face_count = (int)netcdf_read_length(file, "face", MAX_COUNT);
    read_elements(file, mesh);
    mesh->zones = read_groups(file, "zone");
    mesh->boundaries = read_groups(file, "boundary");
    int(*elements)[2] = netcdf_read(file, mesh_arrays(mesh, 0).face_elements);
    int(*sides)[2] = netcdf_read(file, mesh_arrays(mesh, 0).face_sides);
    if (file->failed)
        return NULL;
    mesh->faces = NEW(file->pool, Face, mesh->face_count);
    for (int f = 0; f < mesh->face_count; f++)
        mesh->faces[f] = (Face){{elements[f][0], elements[f][1]}, {sides[f][0], sides[f][1]}};
    file->failed = mesh_index_faces(file->pool, mesh, file->error) != STATUS_OK;
    int first, last;
    if (!file->failed && mesh_count_unnamed_faces(mesh, &first, &last))
        netcdf_fail(file, "an outer face is in no boundary");
    return mesh;
}

Mesh *mesh_from_netcdf(NetcdfFile *file, bool may_be_point)
{
    file->prefix = PASSAGE_PREFIX;
    if (!netcdf_read_length(file, "element", MAX_COUNT))
        file->prefix = NULL;
    Mesh *mesh = read_one_mesh(file, may_be_point);
    file->prefix = NULL;
    return mesh;
}
