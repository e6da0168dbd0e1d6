/* Nearest nodes, and nearest points of curved faces. */
#include "mesh/nearest.h"

#include "base/vec3.h"

#include <string.h>

enum { MAX_PERIODICITIES = 3 };

/* A periodic image, as one transform for each distinct periodicity. The transforms commute. */
typedef struct Image {
    PeriodicTransform transforms[MAX_PERIODICITIES];
} Image;

double *mesh_node_distances(Pool *pool, const Mesh *mesh, const bool marks[])
{
    SCRATCH_POOL(scratch);
    BoundingBox *points = NULL;
    int count = 0;
    for (int n = 0; n < mesh->node_count; n++)
        if (marks[n]) {
            const double *x = mesh->nodes[n];
            *APPEND(scratch, points, count) = (BoundingBox){{x[0], x[1], x[2]}, {x[0], x[1], x[2]}};
        }
    BoxTree tree = box_tree_new(scratch, count, points);
    double *distances = NEW(pool, double, mesh->node_count);
#pragma omp parallel for
    for (int n = 0; n < mesh->node_count; n++)
        distances[n] = box_tree_nearest(tree, mesh->nodes[n], INFINITY, NULL, NULL);
    return distances;
}

/* The bounding box of the nodes, widened to allow for the polynomial between them. */
static BoundingBox bounding_box(int count, const double nodes[][3], int order)
{
    BoundingBox box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int d = 0; d < 3; d++) {
        for (int n = 0; n < count; n++) {
            box.low[d] = fmin(box.low[d], nodes[n][d]);
            box.high[d] = fmax(box.high[d], nodes[n][d]);
        }
        double margin = order > 1 ? 0.15 * (box.high[d] - box.low[d]) : 0;
        box.low[d] -= margin;
        box.high[d] += margin;
    }
    return box;
}

/* Lists the images, the identity first. Each periodic transform is repeated as often as it fits in
 * the mesh, up to three times in each sense. */
static void find_images(Pool *pool, int pair_count, const FacePair pairs[], Walls *walls)
{
    double extent = mesh_extent(walls->mesh, NULL), center[3];
    const Periodicity *periodicities[MAX_PERIODICITIES];
    int found = 0;
    APPEND(pool, walls->images, walls->image_count);
    for (int k = 0; k < pair_count && found < MAX_PERIODICITIES; k++) {
        PeriodicTransform period = pairs[k].transform;
        bool is_new = true;
        for (int n = 0; n < found; n++)
            is_new &= !periodicity_compare(periodicities[n], &period.periodicity, extent);
        if (!is_new)
            continue;
        mesh_face_center(walls->mesh, pairs[k].face, center);
        double length = fabs(period.distance) * periodicity_radius(&period.periodicity, center);
        int max_repeats = (int)fmin(3, ceil(extent / length));
        int before = walls->image_count;
        for (int repeats = -max_repeats; repeats <= max_repeats; repeats++) {
            if (repeats == 0)
                continue;
            for (int s = 0; s < before; s++) {
                Image *image = APPEND(pool, walls->images, walls->image_count);
                *image = walls->images[s];
                image->transforms[found] = transform_scaled(period, repeats);
            }
        }
        periodicities[found++] = &pairs[k].transform.periodicity;
    }
}

Walls walls_new(Pool *pool, const Mesh *mesh, const double nodes[][3], Group faces, int pair_count,
                const FacePair pairs[])
{
    SCRATCH_POOL(scratch);
    Walls walls = {mesh, faces, .surfaces = NEW(pool, Surface, faces.count)};
    MonomialBasis *bases = NEW(pool, MonomialBasis, SHAPE_COUNT);
    BoundingBox *boxes = NEW(scratch, BoundingBox, faces.count);
    for (int k = 0; k < faces.count; k++) {
        Shape shape = mesh_face_shape(mesh, faces.members[k]);
        int numbers[MAX_FACE_NODES], count = mesh_face_nodes(mesh, faces.members[k], numbers);
        double own[MAX_FACE_NODES][3];
        for (int n = 0; n < count; n++)
            memcpy(own[n], nodes[numbers[n]], sizeof own[n]);
        if (!bases[shape].order)
            bases[shape] = monomial_basis_new(pool, shape, mesh->order);
        walls.surfaces[k] = surface_new(pool, &bases[shape], own);
        boxes[k] = bounding_box(count, own, mesh->order);
    }
    walls.tree = box_tree_new(pool, faces.count, boxes);
    find_images(pool, pair_count, pairs, &walls);
    return walls;
}

typedef struct {
    const Walls *walls;
    WallPoint nearest;
} Search;

static double try_face(void *context, int item, const double x[3], double best)
{
    Search *search = context;
    ClosestPoint closest = surface_closest_point(&search->walls->surfaces[item], x);
    if (closest.distance < best)
        search->nearest = (WallPoint){item, .closest = closest};
    return fmin(best, closest.distance);
}

WallPoint walls_find_nearest(const Walls *walls, const double x[3])
{
    Search search = {walls, {NONE, .closest.distance = INFINITY}};
    WallPoint *best = &search.nearest;
    for (const Image *image = walls->images; image < walls->images + walls->image_count; image++) {
        double image_of_x[3] = {x[0], x[1], x[2]};
        double before = best->closest.distance;
        for (int k = 0; k < MAX_PERIODICITIES; k++)
            transform_point(image->transforms[k], image_of_x, image_of_x);
        box_tree_nearest(walls->tree, image_of_x, before, try_face, &search);
        if (best->closest.distance < before)
            for (int k = 0; k < MAX_PERIODICITIES; k++)
                transform_vector(transform_scaled(image->transforms[k], -1),
                                 k ? best->offset : best->closest.offset, best->offset);
    }
    return *best;
}
