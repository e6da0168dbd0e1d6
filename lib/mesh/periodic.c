/* Pairing of periodic faces by their positions. */
#include "mesh/periodic.h"

#include "base/vec3.h"
#include "element/points.h"
#include "mesh/congruence.h"

#include <gsl/gsl_sort.h>

/* Nodes match within this fraction of their face's size. */
static const double TOLERANCE = 1e-5;

static double face_size(const Mesh *mesh, int face)
{
    int vertices[MAX_SIDE_VERTICES];
    double center[3];
    mesh_face_vertices(mesh, face, vertices);
    mesh_face_center(mesh, face, center);
    return 2 * vec3_distance(center, mesh->nodes[vertices[0]]);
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
    double max_gap = TOLERANCE * face_size(mesh, pair.face);
    for (int k = periodic_pair_nodes(mesh, pair, own, images); k--;) {
        double expected[3];
        transform_point(pair.transform, nodes[own[k]], expected);
        if (vec3_distance(expected, nodes[images[k]]) > max_gap)
            return false;
    }
    return true;
}

/* Faces are sorted along a direction that is unlikely to be normal to any boundary. */
static double sort_key(const Mesh *mesh, int face, PeriodicTransform transform)
{
    double center[3];
    mesh_face_center(mesh, face, center);
    transform_point(transform, center, center);
    return vec3_dot(center, (double[]){0.7548776662, 0.5698402910, 0.3247179572});
}

typedef struct {
    const Group *group;
    double *keys;
    size_t *ranking;
} SortedFaces;

/* Completes the pair, if its face has an image. */
static bool find_image(const Mesh *mesh, const SortedFaces *sorted, FacePair *pair)
{
    double key = sort_key(mesh, pair->face, pair->transform);
    double max_gap = TOLERANCE * face_size(mesh, pair->face);
    int low = 0, count = sorted->group->count;
    for (int high = count; low < high;) {
        int middle = (low + high) / 2;
        if (sorted->keys[sorted->ranking[middle]] < key - max_gap)
            low = middle + 1;
        else
            high = middle;
    }
    Shape shape = mesh_face_shape(mesh, pair->face);
    for (; low < count && sorted->keys[sorted->ranking[low]] <= key + max_gap; low++) {
        pair->image = sorted->group->members[sorted->ranking[low]];
        if (mesh_face_shape(mesh, pair->image) != shape)
            continue;
        for (pair->symmetry = 0; pair->symmetry < shape_symmetry_count(shape); pair->symmetry++)
            if (periodic_pair_fits(mesh, mesh->nodes, *pair))
                return true;
    }
    return false;
}

/* Pairs the faces in order, and returns how many were paired before the first without an image. */
static int pair_faces(const Mesh *mesh, const Group *faces, const SortedFaces *images,
                      PeriodicTransform transform, FacePair pairs[])
{
    for (int k = 0; k < faces->count; k++) {
        pairs[k] = (FacePair){.face = faces->members[k], .transform = transform};
        if (!find_image(mesh, images, &pairs[k]))
            return k;
    }
    return faces->count;
}

/* Lists the candidate transforms, and returns their count. The sides of a sector that fills the
 * annulus lie on each other, so the axis is taken from the sector's passage. */
static int list_transforms(Pool *pool, const Mesh *mesh, const Group *first, const Group *second,
                           PeriodicTransform **candidates)
{
    int count = congruence_candidates(pool, mesh, first, second, candidates);
    const Mesh *passage = mesh->passage;
    const Group *groups = mesh->boundaries.items;
    FacePair *pairs;
    if (passage && count &&
        fabs((*candidates)->distance) < TOLERANCE * face_size(mesh, *first->members) &&
        periodic_match(pool, passage, &passage->boundaries.items[first - groups],
                       &passage->boundaries.items[second - groups], &pairs,
                       &(Error){{0}}) == STATUS_OK)
        **candidates = (PeriodicTransform){pairs->transform.periodicity,
                                           copysign(2 * M_PI, pairs->transform.distance)};
    return count;
}

Status periodic_match(Pool *pool, const Mesh *mesh, const Group *first, const Group *second,
                      FacePair **pairs, Error *error)
{
    static const char remedy[] = "make one a translate or a rotation of the other, with Periodic "
                                 "Curve or Periodic Surface in the .geo";
    if (first->count != second->count)
        return FAIL(error, "'%s' has %d faces and '%s' has %d, from %s on; %s", first->name,
                    first->count, second->name, second->count,
                    mesh_face_position(mesh, second->members[0]).text, remedy);
    SCRATCH_POOL(scratch);
    SortedFaces sorted = {second, NEW(scratch, double, second->count),
                          NEW(scratch, size_t, second->count)};
    for (int k = 0; k < second->count; k++)
        sorted.keys[k] = sort_key(mesh, second->members[k], (PeriodicTransform){0});
    gsl_sort_index(sorted.ranking, sorted.keys, 1, (size_t)second->count);

    *pairs = NEW(pool, FacePair, first->count);
    PeriodicTransform *candidates, best = congruence_offset(mesh, first, second);
    int count = list_transforms(scratch, mesh, first, second, &candidates);
    int most_paired = 0;
    for (int g = 0; g < count; g++) {
        int paired = pair_faces(mesh, first, &sorted, candidates[g], *pairs);
        if (paired == first->count)
            return STATUS_OK;
        best = paired > most_paired ? candidates[g] : best;
        most_paired = paired > most_paired ? paired : most_paired;
    }
    int face = first->members[most_paired];
    return FAIL(
        error, "the face of element %lld at %s on '%s' has no match on '%s' at the offset %s; %s",
        (long long)mesh->tags[mesh->faces[face].element[0]], mesh_face_position(mesh, face).text,
        first->name, second->name, transform_text(scratch, mesh->dim, best), remedy);
}
