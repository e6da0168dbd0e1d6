/* From a list of elements to a mesh: its cells, faces and groups, and the checks of each. */
#include "raw_mesh.h"

#include "base/vec3.h"
#include "mesh/overlap.h"
#include "mesh/validity.h"

#include <stdlib.h>
#include <string.h>

/* The sort key of an element or a face: its vertices in ascending order. */
typedef struct {
    int vertices[MAX_VERTICES];
    int item;
} Key;

typedef struct {
    Pool *pool, *scratch;
    const RawMesh *raw;
    Mesh *mesh;
    int *node_of;   /* [raw nodes]: the mesh's node, or NONE */
    int *member_of; /* [raw elements]: the mesh's element or face, or NONE */
} Builder;

static int compare_integers(const void *a, const void *b)
{
    return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b);
}

static int compare_vertices(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(int[MAX_VERTICES]));
}

static int compare_keys(const void *a, const void *b)
{
    int order = compare_vertices(a, b);
    return order ? order : compare_integers(&((const Key *)a)->item, &((const Key *)b)->item);
}

static Key key_of(int count, const int vertices[], int item)
{
    Key key = {.item = item};
    memset(key.vertices, NONE, sizeof key.vertices);
    memcpy(key.vertices, vertices, (size_t)count * sizeof *vertices);
    qsort(key.vertices, (size_t)count, sizeof *vertices, compare_integers);
    return key;
}

/* Renumbers the vertices by `node_of`, unless that is null. */
static Key key_of_element(const RawElement *element, const int node_of[], int item)
{
    int vertices[MAX_VERTICES], count = shapes[element->shape].vertex_count;
    for (int v = 0; v < count; v++) {
        int node = element->nodes[lattice_vertex(element->shape, element->order, v)];
        vertices[v] = node_of ? node_of[node] : node;
    }
    return key_of(count, vertices, item);
}

/* Returns an array that is filled with NONE. */
static int *new_map(Pool *pool, int count)
{
    return memset(NEW(pool, int, count), NONE, (size_t)count * sizeof(int));
}

static Status find_dimension_and_order(const RawMesh *raw, Mesh *mesh, Error *error)
{
    for (int k = 0; k < raw->element_count; k++)
        if (shapes[raw->elements[k].shape].dim > mesh->dim) {
            mesh->dim = shapes[raw->elements[k].shape].dim;
            mesh->order = raw->elements[k].order;
        }
    if (mesh->dim < 2)
        return FAIL(error,
                    "there are no cells%s; add Physical Surface(\"fluid\") = {...}; to the .geo "
                    "(Physical Volume in 3D), and mesh with gmsh -2 or -3",
                    mesh->dim ? ", only curves" : "");
    for (int k = 0; k < raw->element_count; k++) {
        const RawElement *element = &raw->elements[k];
        if (shapes[element->shape].dim == mesh->dim && element->order != mesh->order)
            return FAIL(error,
                        "element %lld has order %d and others have %d; give all one order "
                        "with gmsh -order",
                        (long long)element->tag, element->order, mesh->order);
    }
    return STATUS_OK;
}

/* Numbers the cells in the file's order. A repeated cell gets the number of its first listing. */
static void number_cells(Builder *b)
{
    SCRATCH_POOL(scratch);
    const RawMesh *raw = b->raw;
    Key *keys = NEW(scratch, Key, raw->element_count);
    int count = 0;
    int *first = new_map(scratch, raw->element_count);
    for (int k = 0; k < raw->element_count; k++)
        if (shapes[raw->elements[k].shape].dim == b->mesh->dim)
            keys[count++] = key_of_element(&raw->elements[k], NULL, k);
    qsort(keys, (size_t)count, sizeof *keys, compare_keys);
    for (int k = 0; k < count; k++)
        first[keys[k].item] =
            k && !compare_vertices(&keys[k], &keys[k - 1]) ? first[keys[k - 1].item] : keys[k].item;
    for (int k = 0; k < raw->element_count; k++)
        if (first[k] != NONE)
            b->member_of[k] = first[k] == k ? b->mesh->element_count++ : b->member_of[first[k]];
}

/* Keeps only the nodes that cells use. */
static void copy_cells(Builder *b)
{
    Mesh *mesh = b->mesh;
    const int **nodes = NEW(b->scratch, const int *, mesh->element_count);
    mesh->shapes = NEW(b->pool, Shape, mesh->element_count);
    mesh->tags = NEW(b->pool, int64_t, mesh->element_count);
    for (int k = b->raw->element_count; k--;) {
        int e = b->member_of[k];
        if (e != NONE) {
            mesh->shapes[e] = b->raw->elements[k].shape;
            mesh->tags[e] = b->raw->elements[k].tag;
            nodes[e] = b->raw->elements[k].nodes;
        }
    }
    mesh_index_nodes(b->pool, mesh);
    mesh->element_nodes = NEW(b->pool, int, mesh->node_start[mesh->element_count]);
    mesh->nodes = pool_allocate(b->pool, (size_t)b->raw->node_count, sizeof *mesh->nodes);
    for (int e = 0; e < mesh->element_count; e++)
        for (int64_t k = mesh->node_start[e]; k < mesh->node_start[e + 1]; k++) {
            int node = nodes[e][k - mesh->node_start[e]];
            if (b->node_of[node] == NONE) {
                memcpy(mesh->nodes[mesh->node_count], b->raw->nodes[node], sizeof *mesh->nodes);
                b->node_of[node] = mesh->node_count++;
            }
            mesh->element_nodes[k] = b->node_of[node];
        }
}

/* Moves a 2D mesh to z = 0. Fails unless it lies in a plane of constant z. */
static Status flatten(Mesh *mesh, Error *error)
{
    if (mesh->dim != 2)
        return STATUS_OK;
    double height = mesh->nodes[0][2], tolerance = 1e-8 * mesh_extent(mesh, NULL);
    for (int n = 0; n < mesh->node_count; n++) {
        if (fabs(mesh->nodes[n][2] - height) > tolerance)
            return FAIL(error,
                        "there are only surfaces, and the node at %s is off their plane of "
                        "constant z; for a 3D mesh, add Physical Volume(\"fluid\") = {...}; to the "
                        ".geo and mesh with gmsh -3",
                        text_position(3, mesh->nodes[n]).text);
        mesh->nodes[n][2] = 0;
    }
    return STATUS_OK;
}

/* The sides of all elements, sorted, each with the item MAX_SIDES * element + side. */
static Key *sort_sides(Pool *pool, const Mesh *mesh, int *count)
{
    Key *keys = pool_allocate(pool, (size_t)mesh->element_count, sizeof(Key[MAX_SIDES]));
    *count = 0;
    for (int e = 0; e < mesh->element_count; e++)
        for (int s = 0; s < shapes[mesh->shapes[e]].side_count; s++) {
            int vertices[MAX_SIDE_VERTICES], n = mesh_side_vertices(mesh, e, s, vertices);
            keys[(*count)++] = key_of(n, vertices, MAX_SIDES * e + s);
        }
    qsort(keys, (size_t)*count, sizeof *keys, compare_keys);
    return keys;
}

/* Makes the faces by pairing equal sides. Two neighbours see their face with opposite
 * orientations, unless one is folded over the other. */
static Status build_faces(Builder *b, const Key sides[], int count, Error *error)
{
    Mesh *mesh = b->mesh;
    int *twin = new_map(b->scratch, MAX_SIDES * mesh->element_count);
    for (int k = 1; k < count; k++)
        if (!compare_vertices(&sides[k], &sides[k - 1])) {
            int item = sides[k - 1].item;
            if (twin[item] != NONE)
                return FAIL(error,
                            "three elements share a face of element %lld at %s; remove the "
                            "overlapping surfaces or volumes",
                            (long long)mesh->tags[item / MAX_SIDES],
                            mesh_element_position(mesh, item / MAX_SIDES).text);
            twin[item] = sides[k].item;
            twin[sides[k].item] = item;
        }
    mesh->faces = NEW(b->pool, Face, count);
    for (int item = 0; item < MAX_SIDES * mesh->element_count; item++) {
        int e = item / MAX_SIDES, side = item % MAX_SIDES;
        int other = twin[item];
        int f = mesh->face_count;
        if (side >= shapes[mesh->shapes[e]].side_count || (other != NONE && other < item))
            continue;
        mesh->faces[mesh->face_count++] =
            other == NONE ? (Face){{e, NONE}, {side, NONE}}
                          : (Face){{e, other / MAX_SIDES}, {side, other % MAX_SIDES}};
        if (other != NONE &&
            !shape_symmetry_reflects(mesh_face_shape(mesh, f), mesh_face_symmetry(mesh, f)))
            return FAIL(error,
                        "elements %lld and %lld overlap at %s, so one is inverted; mesh that "
                        "region again",
                        (long long)mesh->tags[e], (long long)mesh->tags[other / MAX_SIDES],
                        mesh_face_position(mesh, f).text);
    }
    return mesh_index_faces(b->pool, mesh, error);
}

/* Finds the face of each boundary facet. A facet that is no cell's side is dropped. */
static void match_facets(Builder *b, const Key sides[], int count)
{
    for (int k = 0; k < b->raw->element_count; k++) {
        if (shapes[b->raw->elements[k].shape].dim != b->mesh->dim - 1)
            continue;
        Key key = key_of_element(&b->raw->elements[k], b->node_of, k);
        const Key *side = bsearch(&key, sides, (size_t)count, sizeof key, compare_vertices);
        if (side)
            b->member_of[k] =
                b->mesh->element_faces[side->item / MAX_SIDES][side->item % MAX_SIDES];
    }
}

static const char *group_name(const Builder *b, int dim, int number)
{
    for (int k = 0; k < b->raw->name_count; k++) {
        const RawGroupName *name = &b->raw->names[k];
        if (name->dim == dim && name->number == number && *name->name)
            return pool_format(b->pool, "%s", name->name);
    }
    return pool_format(b->pool, "%d", number);
}

static int compare_pairs(const void *a, const void *b)
{
    int order = compare_integers(a, b);
    return order ? order : compare_integers((const int *)a + 1, (const int *)b + 1);
}

static Status collect_groups(const Builder *b, int dim, Groups *groups, Error *error)
{
    int count = 0;
    /* Each pair is a group's number and a member. */
    int(*pairs)[2] = pool_allocate(b->scratch, (size_t)b->raw->element_count, sizeof *pairs);
    for (int k = 0; k < b->raw->element_count; k++) {
        const RawElement *element = &b->raw->elements[k];
        if (shapes[element->shape].dim == dim && element->group && b->member_of[k] != NONE)
            memcpy(pairs[count++], (int[]){element->group, b->member_of[k]}, sizeof *pairs);
    }
    qsort(pairs, (size_t)count, sizeof *pairs, compare_pairs);
    Group *group = NULL;
    for (int k = 0; k < count; k++) {
        if (!group || group->number != pairs[k][0]) {
            if (groups->count == MAX_GROUPS)
                return FAIL(error, "there are more than %d groups of one dimension; join some",
                            MAX_GROUPS);
            group = APPEND(b->pool, groups->items, groups->count);
            *group = (Group){.name = group_name(b, dim, pairs[k][0]), .number = pairs[k][0]};
        }
        if (!k || compare_pairs(pairs[k], pairs[k - 1]))
            *APPEND(b->pool, group->members, group->count) = pairs[k][1];
    }
    return STATUS_OK;
}

static Status check_boundaries(const RawMesh *raw, const Mesh *mesh, Error *error)
{
    int first, last, count = mesh_count_unnamed_faces(mesh, &first, &last);
    if (!count)
        return STATUS_OK;
    if (raw->naming_advice)
        return FAIL(error, "%d boundary faces have no name, the first at %s and the last at %s; %s",
                    count, mesh_face_position(mesh, first).text,
                    mesh_face_position(mesh, last).text, raw->naming_advice);
    static const char *const kinds[] = {"Point", "Curve", "Surface", "Volume"};
    if (!mesh->boundaries.count && !mesh->zones.count)
        return FAIL(error,
                    "there are no physical groups, so the %d boundary faces, as at %s, have no "
                    "name; add Physical %s(\"name\") = {...}; for each boundary and Physical "
                    "%s(\"fluid\") = {...}; to the .geo, and mesh without -save_all",
                    count, mesh_face_position(mesh, first).text, kinds[mesh->dim - 1],
                    kinds[mesh->dim]);
    return FAIL(error,
                "%d boundary faces are in no physical group, the first at %s and the last at "
                "%s; add Physical %s(\"name\") = {...}; for them to the .geo",
                count, mesh_face_position(mesh, first).text, mesh_face_position(mesh, last).text,
                kinds[mesh->dim - 1]);
}

Status raw_mesh_assemble(Pool *pool, const RawMesh *raw, Mesh **result, Error *error)
{
    SCRATCH_POOL(scratch);
    Mesh *mesh = *result = NEW(pool, Mesh, 1);
    Builder b = {.pool = pool,
                 .scratch = scratch,
                 .raw = raw,
                 .mesh = mesh,
                 .node_of = new_map(scratch, raw->node_count),
                 .member_of = new_map(scratch, raw->element_count)};
    TRY(find_dimension_and_order(raw, mesh, error));
    number_cells(&b);
    copy_cells(&b);
    TRY(flatten(mesh, error));
    mesh_orient(mesh);
    if (mesh_check_elements(mesh, mesh->nodes, error) != STATUS_OK) {
        Error cause = *error;
        return FAIL(error, "%s; refine the mesh there%s", cause.message,
                    mesh->order > 1 ? ", or set Mesh.HighOrderOptimize = 2; in the .geo" : "");
    }
    int side_count;
    const Key *sides = sort_sides(scratch, mesh, &side_count);
    TRY(build_faces(&b, sides, side_count, error));
    TRY(mesh_check_overlap(mesh, error));
    match_facets(&b, sides, side_count);
    TRY(collect_groups(&b, mesh->dim, &mesh->zones, error));
    TRY(collect_groups(&b, mesh->dim - 1, &mesh->boundaries, error));
    return check_boundaries(raw, mesh, error);
}
