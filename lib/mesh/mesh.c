/* Queries of a mesh, and the check of its indices. */
#include "mesh/mesh.h"

#include "base/vec3.h"

#include <stdlib.h>
#include <string.h>

void mesh_gather(const Mesh *mesh, int element, const double field[][3], double values[][3])
{
    for (int64_t k = mesh->node_start[element]; k < mesh->node_start[element + 1]; k++)
        memcpy(*values++, field[mesh->element_nodes[k]], sizeof(double[3]));
}

Shape mesh_face_shape(const Mesh *mesh, int face)
{
    const Face *f = &mesh->faces[face];
    return shapes[mesh->shapes[f->element[0]]].sides[f->side[0]].shape;
}

int mesh_side_vertices(const Mesh *mesh, int element, int side, int vertices[MAX_SIDE_VERTICES])
{
    Shape shape = mesh->shapes[element];
    const ShapeSide *s = &shapes[shape].sides[side];
    const int *nodes = mesh_element_nodes(mesh, element);
    for (int v = 0; v < shapes[s->shape].vertex_count; v++)
        vertices[v] = nodes[lattice_vertex(shape, mesh->order, s->vertices[v])];
    return shapes[s->shape].vertex_count;
}

int mesh_face_vertices(const Mesh *mesh, int face, int vertices[MAX_SIDE_VERTICES])
{
    return mesh_side_vertices(mesh, mesh->faces[face].element[0], mesh->faces[face].side[0],
                              vertices);
}

int mesh_face_nodes(const Mesh *mesh, int face, int nodes[MAX_FACE_NODES])
{
    SCRATCH_POOL(scratch);
    int element = mesh->faces[face].element[0], order = mesh->order;
    Shape shape = mesh->shapes[element];
    Lattice lattice = lattice_new(scratch, mesh_face_shape(mesh, face), order);
    for (int k = 0; k < lattice.count; k++) {
        double at[3] = {(double)lattice.index[k][0] / order, (double)lattice.index[k][1] / order};
        double point[3];
        shape_side_point(shape, mesh->faces[face].side[0], at, point);
        int index[3];
        for (int d = 0; d < 3; d++)
            index[d] = (int)lround(order * point[d]);
        nodes[k] = mesh_element_nodes(mesh, element)[lattice_position(shape, order, index)];
    }
    return lattice.count;
}

int mesh_face_symmetry(const Mesh *mesh, int face)
{
    const Face *f = &mesh->faces[face];
    int own[MAX_SIDE_VERTICES], other[MAX_SIDE_VERTICES];
    if (mesh_face_vertices(mesh, face, own) !=
        mesh_side_vertices(mesh, f->element[1], f->side[1], other))
        return -1;
    return shape_symmetry_between(mesh_face_shape(mesh, face), other, own);
}

void mesh_face_center(const Mesh *mesh, int face, double center[3])
{
    int vertices[MAX_SIDE_VERTICES], count = mesh_face_vertices(mesh, face, vertices);
    memset(center, 0, sizeof(double[3]));
    for (int v = 0; v < count; v++)
        vec3_add(center, 1.0 / count, mesh->nodes[vertices[v]]);
}

Position mesh_face_position(const Mesh *mesh, int face)
{
    double center[3];
    mesh_face_center(mesh, face, center);
    return text_position(mesh->dim, center);
}

Position mesh_element_position(const Mesh *mesh, int element)
{
    Shape shape = mesh->shapes[element];
    const int *nodes = mesh_element_nodes(mesh, element);
    double center[3] = {0};
    for (int v = 0, count = shapes[shape].vertex_count; v < count; v++)
        vec3_add(center, 1.0 / count, mesh->nodes[nodes[lattice_vertex(shape, mesh->order, v)]]);
    return text_position(mesh->dim, center);
}

void mesh_mark_nodes(const Mesh *mesh, const Group *boundary, bool marks[])
{
    for (int k = 0; k < boundary->count; k++) {
        int nodes[MAX_FACE_NODES], count = mesh_face_nodes(mesh, boundary->members[k], nodes);
        for (int n = 0; n < count; n++)
            marks[nodes[n]] = true;
    }
}

double mesh_extent(const Mesh *mesh, const bool marks[])
{
    double extent = 0;
    for (int d = 0; d < mesh->dim; d++) {
        double low = INFINITY, high = -INFINITY;
        for (int n = 0; n < mesh->node_count; n++)
            if (!marks || marks[n]) {
                low = fmin(low, mesh->nodes[n][d]);
                high = fmax(high, mesh->nodes[n][d]);
            }
        extent = fmax(extent, high - low);
    }
    return extent;
}

static const double *find_furthest(const Mesh *mesh, const bool marks[], const double from[3])
{
    const double *furthest = from;
    for (int n = 0; n < mesh->node_count; n++)
        if ((!marks || marks[n]) &&
            vec3_distance(from, mesh->nodes[n]) > vec3_distance(from, furthest))
            furthest = mesh->nodes[n];
    return furthest;
}

double mesh_diameter(const Mesh *mesh, const bool marks[])
{
    double mean[3] = {0}, step[3];
    for (int n = 0, count = 0; n < mesh->node_count; n++)
        if (!marks || marks[n]) {
            vec3_between(mean, mesh->nodes[n], step);
            vec3_add(mean, 1.0 / ++count, step);
        }
    const double *end = find_furthest(mesh, marks, mean);
    return vec3_distance(end, find_furthest(mesh, marks, end));
}

Status mesh_find_boundary(const Mesh *mesh, const char *name, const Group **group, Error *error)
{
    SCRATCH_POOL(scratch);
    name = text_normalize(pool_format(scratch, "%s", name));
    const Group *first = mesh->boundaries.items, *end = first + mesh->boundaries.count;
    for (*group = first; *group < end; ++*group)
        if (!strcmp(name, (*group)->name))
            return STATUS_OK;
    NameSearch search = {.wanted = name};
    for (*group = first; *group < end; ++*group)
        if (name_search_offer(&search, (*group)->name))
            return STATUS_OK;
    char *rest;
    long number = strtol(name, &rest, 10);
    for (*group = first; *group < end; ++*group)
        if (*name && !*rest && (*group)->number == number)
            return STATUS_OK;
    return name_search_fail(&search, "boundary", error);
}

Status mesh_find_outer_boundary(const Mesh *mesh, const char *name, const Group **group,
                                Error *error)
{
    TRY(mesh_find_boundary(mesh, name, group, error));
    for (int k = 0; k < (*group)->count; k++)
        if (!mesh_face_is_outer(mesh, (*group)->members[k]))
            return FAIL(
                error,
                "'%s' lies inside the mesh at %s, where no side is outward; name an outer boundary",
                (*group)->name, mesh_face_position(mesh, (*group)->members[k]).text);
    return STATUS_OK;
}

Status mesh_unite_boundaries(Pool *pool, const Mesh *mesh, const char *names, Group *faces,
                             Error *error)
{
    SCRATCH_POOL(scratch);
    const Group *group;
    char **list = &(char *){pool_format(scratch, "%s", names)};
    int count = mesh_find_boundary(mesh, names, &group, error) == STATUS_OK
                    ? 1
                    : text_split(scratch, names, ',', &list);
    bool *taken = NEW(scratch, bool, mesh->face_count);
    *faces = (Group){.name = pool_format(pool, "%s", names)};
    for (int k = 0; k < count; k++) {
        TRY(mesh_find_outer_boundary(mesh, list[k], &group, error));
        for (const int *face = group->members; face < group->members + group->count; face++) {
            if (!taken[*face])
                *APPEND(pool, faces->members, faces->count) = *face;
            taken[*face] = true;
        }
    }
    return faces->count ? STATUS_OK : mesh_find_boundary(mesh, names, &group, error);
}

/* A convex combination of the nodes, with irrational weights. */
static void off_center_point(const Mesh *mesh, int count, const int nodes[], double mean[3])
{
    memcpy(mean, mesh->nodes[nodes[0]], sizeof(double[3]));
    for (int k = 1; k < count; k++)
        for (int d = 0; d < 3; d++)
            mean[d] += (mesh->nodes[nodes[k]][d] - mean[d]) / (k + M_SQRT2);
}

SamplePoints mesh_sample_points(Pool *pool, const Mesh *mesh, const Group *boundary)
{
    SamplePoints samples = {0};
    bool *marks = NEW(pool, bool, mesh->node_count);
    if (boundary)
        mesh_mark_nodes(mesh, boundary, marks);
    for (int n = 0; n < mesh->node_count; n++)
        if (!boundary || marks[n])
            memcpy(*APPEND(pool, samples.at, samples.count), mesh->nodes[n], sizeof(double[3]));
    samples.node_count = samples.count;
    int face_count = boundary ? boundary->count : mesh->face_count;
    for (int k = 0; k < face_count; k++) {
        int nodes[MAX_FACE_NODES] = {0};
        int count = mesh_face_nodes(mesh, boundary ? boundary->members[k] : k, nodes);
        off_center_point(mesh, count, nodes, *APPEND(pool, samples.at, samples.count));
    }
    if (boundary)
        return samples;
    for (int e = 0; e < mesh->element_count; e++)
        off_center_point(mesh, lattice_count(mesh->shapes[e], mesh->order),
                         mesh_element_nodes(mesh, e), *APPEND(pool, samples.at, samples.count));
    return samples;
}

int mesh_count_unnamed_faces(const Mesh *mesh, int *first, int *last)
{
    SCRATCH_POOL(scratch);
    bool *named = NEW(scratch, bool, mesh->face_count);
    for (int g = 0; g < mesh->boundaries.count; g++)
        for (int k = 0; k < mesh->boundaries.items[g].count; k++)
            named[mesh->boundaries.items[g].members[k]] = true;
    int count = 0;
    *first = *last = NONE;
    for (int f = 0; f < mesh->face_count; f++)
        if (mesh_face_is_outer(mesh, f) && !named[f]) {
            *first = count++ ? *first : f;
            *last = f;
        }
    return count;
}

void mesh_index_nodes(Pool *pool, Mesh *mesh)
{
    mesh->node_start = NEW(pool, int64_t, mesh->element_count + 1);
    for (int e = 0; e < mesh->element_count; e++)
        mesh->node_start[e + 1] = mesh->node_start[e] + lattice_count(mesh->shapes[e], mesh->order);
}

static bool all_below(int64_t count, const int indices[], int limit)
{
    for (int64_t k = 0; k < count; k++)
        if (indices[k] < 0 || indices[k] >= limit)
            return false;
    return true;
}

static bool groups_are_valid(Groups groups, int limit)
{
    for (int g = 0; g < groups.count; g++)
        if (!all_below(groups.items[g].count, groups.items[g].members, limit))
            return false;
    return true;
}

static bool link_face(Mesh *mesh, int face)
{
    const Face *f = &mesh->faces[face];
    int side_count = mesh_face_is_outer(mesh, face) ? 1 : 2;
    for (int k = 0; k < side_count; k++) {
        if (!all_below(1, &f->element[k], mesh->element_count) ||
            !all_below(1, &f->side[k], shapes[mesh->shapes[f->element[k]]].side_count) ||
            mesh->element_faces[f->element[k]][f->side[k]] != NONE)
            return false;
        mesh->element_faces[f->element[k]][f->side[k]] = face;
    }
    return mesh_face_is_outer(mesh, face) || mesh_face_symmetry(mesh, face) >= 0;
}

Status mesh_index_faces(Pool *pool, Mesh *mesh, Error *error)
{
    if (!all_below(mesh->node_start[mesh->element_count], mesh->element_nodes, mesh->node_count) ||
        !groups_are_valid(mesh->zones, mesh->element_count) ||
        !groups_are_valid(mesh->boundaries, mesh->face_count))
        return FAIL(error, "an index of the mesh is out of range");
    size_t size = sizeof *mesh->element_faces, count = (size_t)mesh->element_count;
    mesh->element_faces = memset(pool_allocate(pool, count, size), NONE, count * size);
    for (int f = 0; f < mesh->face_count; f++)
        if (!link_face(mesh, f))
            return FAIL(error, "face %d does not join its elements properly", f);
    for (int e = 0; e < mesh->element_count; e++)
        if (!all_below(shapes[mesh->shapes[e]].side_count, mesh->element_faces[e],
                       mesh->face_count))
            return FAIL(error, "element %lld lacks a face", (long long)mesh->tags[e]);
    return STATUS_OK;
}

const Mesh *mesh_with_nodes(Pool *pool, const Mesh *mesh, double nodes[][3])
{
    if (!nodes && !mesh->baseline)
        return mesh;
    Mesh *copy = pool_copy(pool, mesh, 1, sizeof *mesh);
    double(*baseline)[3] = mesh->baseline ? mesh->baseline : mesh->nodes;
    copy->nodes = nodes ? nodes : baseline;
    copy->baseline = nodes ? baseline : NULL;
    return copy;
}

Mapping mesh_face_map(const Mesh *mesh, int face, const Tabulation *nodal, int point,
                      double normal[3])
{
    int numbers[MAX_FACE_NODES];
    double nodes[MAX_FACE_NODES][3] = {{0}};
    for (int n = mesh_face_nodes(mesh, face, numbers); n--;)
        memcpy(nodes[n], mesh->nodes[numbers[n]], sizeof nodes[n]);
    Mapping map = basis_map(nodal, point, nodes);
    map.tangent[1][2] += mesh->dim == 2;
    vec3_cross(map.tangent[0], map.tangent[1], normal);
    return map;
}

void polygon_area(int count, const double corners[][3], double area[3])
{
    double first[3], second[3] = {0, 0, 2};
    vec3_between(corners[0], corners[count / 2], first);
    if (count > 2)
        vec3_between(corners[1], corners[count - 1], second);
    vec3_cross(first, second, area);
    for (int d = 0; d < 3; d++)
        area[d] /= 2;
}

void mesh_face_area(const Mesh *mesh, int face, double area[3])
{
    int vertices[MAX_SIDE_VERTICES], count = mesh_face_vertices(mesh, face, vertices);
    double corners[MAX_SIDE_VERTICES][3] = {{0}};
    for (int v = 0; v < count; v++)
        memcpy(corners[v], mesh->nodes[vertices[v]], sizeof *corners);
    polygon_area(count, corners, area);
}
