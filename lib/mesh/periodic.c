/* Pairing of periodic faces by their positions. */
#include "mesh/periodic.h"

#include "base/vector.h"
#include "element/points.h"

#include <gsl/gsl_sort.h>

/* Nodes match within this fraction of their face's size. */
static const double tolerance = 1e-5;

static double face_size(const Mesh *mesh, int face)
{
    int vertices[MAX_SIDE_VERTICES];
    double center[3];
    mesh_face_vertices(mesh, face, vertices);
    mesh_face_center(mesh, face, center);
    return 2 * vector_distance(center, mesh->nodes[vertices[0]]);
}

int periodic_pair_nodes(const Mesh *mesh, FacePair pair, int own[MAX_FACE_NODES],
                        int images[MAX_FACE_NODES])
{
    SCRATCH_POOL(scratch);
    Shape shape = mesh_face_shape(mesh, pair.face);
    Points lattice = points_lattice(scratch, shape, mesh->order);
    int nodes[MAX_FACE_NODES];
    mesh_face_nodes(mesh, pair.face, nodes);
    mesh_face_nodes(mesh, pair.image, images);
    for (int k = 0; k < lattice.count; k++) {
        double at[3];
        shape_symmetry_point(shape, pair.symmetry, lattice.at[k], at);
        int index[3] = {(int)lround(at[0] * mesh->order), (int)lround(at[1] * mesh->order)};
        own[k] = nodes[lattice_position(shape, mesh->order, index)];
    }
    return lattice.count;
}

bool periodic_pair_fits(const Mesh *mesh, const double nodes[][3], FacePair pair)
{
    int own[MAX_FACE_NODES], images[MAX_FACE_NODES];
    double reach = tolerance * face_size(mesh, pair.face);
    for (int k = periodic_pair_nodes(mesh, pair, own, images); k--;) {
        double expected[3] = {pair.offset[0], pair.offset[1], pair.offset[2]};
        vector_add(expected, 1, nodes[own[k]]);
        if (vector_distance(expected, nodes[images[k]]) > reach)
            return false;
    }
    return true;
}

/* The centre of the box round the vertices, which a few misplaced ones do not move. */
static void box_center(const Mesh *mesh, const Group *group, double center[3])
{
    for (int d = 0; d < 3; d++) {
        double low = INFINITY, high = -INFINITY;
        for (int k = 0; k < group->count; k++) {
            int vertices[MAX_SIDE_VERTICES];
            for (int v = mesh_face_vertices(mesh, group->members[k], vertices); v--;) {
                low = fmin(low, mesh->nodes[vertices[v]][d]);
                high = fmax(high, mesh->nodes[vertices[v]][d]);
            }
        }
        center[d] = (low + high) / 2;
    }
}

/* Faces are sorted along a direction that no mesh is likely to be square to. */
static double sort_key(const Mesh *mesh, int face, const double offset[3])
{
    double center[3];
    mesh_face_center(mesh, face, center);
    vector_add(center, 1, offset);
    return vector_dot(center, (double[]){0.7548776662, 0.5698402910, 0.3247179572});
}

typedef struct {
    const Group *group;
    double *keys;
    size_t *ranking;
} SortedFaces;

/* Completes the pair, if its face has an image. */
static bool find_image(const Mesh *mesh, const SortedFaces *sorted, FacePair *pair)
{
    double key = sort_key(mesh, pair->face, pair->offset),
           reach = tolerance * face_size(mesh, pair->face);
    int low = 0, count = sorted->group->count;
    for (int high = count; low < high;) {
        int middle = (low + high) / 2;
        if (sorted->keys[sorted->ranking[middle]] < key - reach)
            low = middle + 1;
        else
            high = middle;
    }
    Shape shape = mesh_face_shape(mesh, pair->face);
    for (; low < count && sorted->keys[sorted->ranking[low]] <= key + reach; low++) {
        pair->image = sorted->group->members[sorted->ranking[low]];
        if (mesh_face_shape(mesh, pair->image) != shape)
            continue;
        for (pair->symmetry = 0; pair->symmetry < shape_symmetry_count(shape); pair->symmetry++)
            if (periodic_pair_fits(mesh, mesh->nodes, *pair))
                return true;
    }
    return false;
}

Status periodic_match(Pool *pool, const Mesh *mesh, const Group *first, const Group *second,
                      FacePair **pairs, Error *error)
{
    static const char cure[] = "make one a translate of the other, with Periodic Curve or Periodic "
                               "Surface in the .geo";
    if (first->count != second->count)
        return FAIL(error, "'%s' has %d faces and '%s' has %d, from %s on; %s", first->name,
                    first->count, second->name, second->count,
                    mesh_face_position(mesh, second->members[0]).text, cure);
    double origin[3], offset[3];
    box_center(mesh, first, origin);
    box_center(mesh, second, offset);
    vector_add(offset, -1, origin);

    SCRATCH_POOL(scratch);
    SortedFaces sorted = {second, NEW(scratch, double, second->count),
                          NEW(scratch, size_t, second->count)};
    for (int k = 0; k < second->count; k++)
        sorted.keys[k] = sort_key(mesh, second->members[k], (double[3]){0});
    gsl_sort_index(sorted.ranking, sorted.keys, 1, (size_t)second->count);

    *pairs = NEW(pool, FacePair, first->count);
    for (int k = 0; k < first->count; k++) {
        (*pairs)[k] =
            (FacePair){.face = first->members[k], .offset = {offset[0], offset[1], offset[2]}};
        if (!find_image(mesh, &sorted, &(*pairs)[k]))
            return FAIL(
                error,
                "the face of element %lld at %s on '%s' has no match on '%s' at the offset %s; %s",
                (long long)mesh->tags[mesh->faces[first->members[k]].element[0]],
                mesh_face_position(mesh, first->members[k]).text, first->name, second->name,
                text_position(mesh->dim, offset).text, cure);
    }
    return STATUS_OK;
}
