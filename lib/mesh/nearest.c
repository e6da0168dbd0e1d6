/* Nearest nodes, and nearest points of curved faces. */
#include "mesh/nearest.h"

#include "base/vec3.h"

#include <string.h>

enum { MOST_PERIODS = 3 };

/* A shift for each of the different periods. They commute. */
typedef struct Image {
    PeriodicTransform shifts[MOST_PERIODS];
} Image;

double *mesh_node_distances(Pool *pool, const Mesh *mesh, const bool marks[])
{
    SCRATCH_POOL(scratch);
    Bounds *points = NULL;
    int count = 0;
    for (int n = 0; n < mesh->node_count; n++)
        if (marks[n]) {
            const double *x = mesh->nodes[n];
            *APPEND(scratch, points, count) = (Bounds){{x[0], x[1], x[2]}, {x[0], x[1], x[2]}};
        }
    Tree tree = tree_new(scratch, count, points);
    double *distances = NEW(pool, double, mesh->node_count);
#pragma omp parallel for
    for (int n = 0; n < mesh->node_count; n++)
        distances[n] = tree_search(tree, mesh->nodes[n], INFINITY, NULL, NULL);
    return distances;
}

/* The box of the nodes, widened by what a polynomial may stray between them. */
static Bounds bound(int count, const double nodes[][3], int order)
{
    Bounds box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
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

/* Each period is taken as often as fits in the mesh, and no shift comes first. */
static void find_images(Pool *pool, int pair_count, const FacePair pairs[], Walls *walls)
{
    double extent = mesh_extent(walls->mesh, NULL), center[3];
    const Periodicity *periodicities[MOST_PERIODS];
    int found = 0;
    APPEND(pool, walls->images, walls->image_count);
    for (int k = 0; k < pair_count && found < MOST_PERIODS; k++) {
        PeriodicTransform period = pairs[k].shift;
        bool is_new = true;
        for (int n = 0; n < found; n++)
            is_new &= !periodicity_compare(periodicities[n], &period.periodicity, extent);
        if (!is_new)
            continue;
        mesh_face_center(walls->mesh, pairs[k].face, center);
        double length = fabs(period.distance) * periodicity_radius(&period.periodicity, center);
        int reach = (int)fmin(3, ceil(extent / length)), before = walls->image_count;
        for (int times = -reach; times <= reach; times++)
            for (int s = 0; s < before && times; s++) {
                Image *image = APPEND(pool, walls->images, walls->image_count);
                *image = walls->images[s];
                image->shifts[found] = transform_times(period, times);
            }
        periodicities[found++] = &pairs[k].shift.periodicity;
    }
}

Walls walls_new(Pool *pool, const Mesh *mesh, const double nodes[][3], Group faces, int pair_count,
                const FacePair pairs[])
{
    SCRATCH_POOL(scratch);
    Walls walls = {mesh, faces, .surfaces = NEW(pool, Surface, faces.count)};
    Powers *powers = NEW(pool, Powers, SHAPE_COUNT);
    Bounds *boxes = NEW(scratch, Bounds, faces.count);
    for (int k = 0; k < faces.count; k++) {
        Shape shape = mesh_face_shape(mesh, faces.members[k]);
        int numbers[MAX_FACE_NODES], count = mesh_face_nodes(mesh, faces.members[k], numbers);
        double own[MAX_FACE_NODES][3];
        for (int n = 0; n < count; n++)
            memcpy(own[n], nodes[numbers[n]], sizeof own[n]);
        if (!powers[shape].order)
            powers[shape] = powers_new(pool, shape, mesh->order);
        walls.surfaces[k] = surface_new(pool, &powers[shape], own);
        boxes[k] = bound(count, own, mesh->order);
    }
    walls.tree = tree_new(pool, faces.count, boxes);
    find_images(pool, pair_count, pairs, &walls);
    return walls;
}

typedef struct {
    const Walls *walls;
    Contact contact;
} Search;

static double try_face(void *context, int item, const double x[3], double best)
{
    Search *search = context;
    Foot foot = surface_find_foot(&search->walls->surfaces[item], x);
    if (foot.distance < best)
        search->contact = (Contact){item, .foot = foot};
    return fmin(best, foot.distance);
}

Contact walls_find_nearest(const Walls *walls, const double x[3])
{
    Search search = {walls, {NONE, .foot.distance = INFINITY}};
    Contact *best = &search.contact;
    for (const Image *image = walls->images; image < walls->images + walls->image_count; image++) {
        double there[3] = {x[0], x[1], x[2]}, before = best->foot.distance;
        for (int k = 0; k < MOST_PERIODS; k++)
            transform_point(image->shifts[k], there, there);
        tree_search(walls->tree, there, before, try_face, &search);
        for (int k = 0; k < MOST_PERIODS && best->foot.distance < before; k++)
            transform_vector(transform_times(image->shifts[k], -1),
                             k ? best->away : best->foot.away, best->away);
    }
    return *best;
}
