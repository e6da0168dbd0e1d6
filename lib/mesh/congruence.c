/* Finding the transform between congruent boundaries. A rotation is determined by the images of a
 * boundary's centroid, of its vector area, and of the vertex that lies furthest from the
 * centroid. */
#include "mesh/congruence.h"

#include "base/vec3.h"

#include <stdlib.h>
#include <string.h>

static const double TOLERANCE = 1e-5; /* relative to the furthest vertex's distance */
static const double ROUND_OFF = 1e-9;
enum { MAX_CANDIDATES = 64 };

typedef struct {
    int count;
    double (*vertices)[3]; /* of each face in turn */
    double center[3], area[3];
} Outline;

static Outline outline_of(Pool *pool, const Mesh *mesh, const Group *group)
{
    Outline outline = {.vertices = pool_allocate(pool, MAX_SIDE_VERTICES * (size_t)group->count,
                                                 sizeof(double[3]))};
    for (const int *face = group->members; face < group->members + group->count; face++) {
        int vertices[MAX_SIDE_VERTICES];
        double area[3];
        for (int v = mesh_face_vertices(mesh, *face, vertices); v--;)
            memcpy(outline.vertices[outline.count++], mesh->nodes[vertices[v]], sizeof area);
        mesh_face_area(mesh, *face, area);
        vec3_add(outline.area, 1, area);
    }
    for (int k = 0; k < outline.count; k++)
        vec3_add(outline.center, 1.0 / outline.count, outline.vertices[k]);
    return outline;
}

PeriodicTransform congruence_offset(const Mesh *mesh, const Group *first, const Group *second)
{
    SCRATCH_POOL(scratch);
    double offset[3] = {0};
    for (int side = 0; side < 2; side++) {
        Outline outline = outline_of(scratch, mesh, side ? second : first);
        for (int d = 0; d < 3; d++) {
            double low = INFINITY, high = -INFINITY;
            for (int k = 0; k < outline.count; k++) {
                low = fmin(low, outline.vertices[k][d]);
                high = fmax(high, outline.vertices[k][d]);
            }
            offset[d] += (side ? 1 : -1) * (low + high) / 2;
        }
    }
    return transform_of_offset(offset);
}

/* Builds an orthonormal frame whose first axis points from the centroid to a vertex. */
static void find_frame(const Outline *outline, int vertex, double sense, double axes[3][3])
{
    vec3_between(outline->center, outline->vertices[vertex], axes[0]);
    vec3_normalize(axes[0]);
    vec3_cross(axes[0], outline->area, axes[1]);
    for (int d = 0; d < 3; d++)
        axes[1][d] *= sense;
    vec3_normalize(axes[1]);
    vec3_cross(axes[0], axes[1], axes[2]);
}

/* The rotation that takes one orthonormal frame to another. The skew part of its matrix gives the
 * axis and the sense. Beyond a right angle the symmetric part gives the axis more accurately. */
static PeriodicTransform rotation_between(const double from[3][3], const double to[3][3])
{
    PeriodicTransform rotation = {{.is_rotational = true}, 0};
    double cosine = -0.5, skew[3] = {0};
    double *axis = rotation.periodicity.direction;
    for (int k = 0; k < 3; k++) {
        double cross[3];
        vec3_cross(from[k], to[k], cross);
        vec3_add(skew, 0.5, cross);
        cosine += vec3_dot(from[k], to[k]) / 2;
    }
    memcpy(axis, skew, sizeof skew);
    if (cosine < 0)
        for (int k = 0; k < 3; k++) {
            double column[3] = {0};
            for (int j = 0; j < 3; j++) {
                vec3_add(column, to[j][k] / 2, from[j]);
                vec3_add(column, from[j][k] / 2, to[j]);
            }
            column[k] -= cosine;
            if (vec3_length(column) > vec3_length(axis))
                memcpy(axis, column, sizeof column);
        }
    rotation.periodicity = periodicity_oriented(rotation.periodicity);
    for (int d = 0; d < 3; d++)
        axis[d] = fabs(axis[d]) < ROUND_OFF ? 0 : axis[d];
    vec3_normalize(axis);
    rotation.distance = atan2(vec3_dot(skew, axis), cosine);
    return rotation;
}

/* Positions the axis so that the rotation takes `from` to `to`. The centre is the point of the axis
 * nearest to the origin. An angle that very nearly divides the circle is rounded to do so. */
static void position_axis(const double from[3], const double to[3], PeriodicTransform *rotation)
{
    double step[3], inward[3];
    double *center = rotation->periodicity.center;
    double parts = 2 * M_PI / rotation->distance;
    if (fabs(remainder(parts, 1)) < 100 * ROUND_OFF * fabs(parts))
        rotation->distance = 2 * M_PI / round(parts);
    vec3_between(from, to, step);
    vec3_cross(rotation->periodicity.direction, step, inward);
    vec3_add(center, 0.5, from);
    vec3_add(center, 0.5, to);
    vec3_add(center, 0.5 / tan(rotation->distance / 2), inward);
    vec3_add(center, -vec3_dot(center, rotation->periodicity.direction),
             rotation->periodicity.direction);
    double radius = periodicity_radius(&rotation->periodicity, from);
    for (int d = 0; d < 3; d++)
        center[d] = fabs(center[d]) < 100 * ROUND_OFF * radius ? 0 : center[d];
}

/* Chooses the angle that passes through the mesh, which may be the longer way round. */
static void choose_angle_through_mesh(const Mesh *mesh, const Group *first,
                                      PeriodicTransform *rotation)
{
    double outward = 0;
    for (const int *face = first->members; face < first->members + first->count; face++) {
        double area[3], center[3], velocity[3];
        mesh_face_area(mesh, *face, area);
        mesh_face_center(mesh, *face, center);
        transform_velocity(*rotation, center, velocity);
        outward += vec3_dot(area, velocity);
    }
    rotation->distance -= outward > 0 ? copysign(2 * M_PI, rotation->distance) : 0;
}

static int by_angle(const void *a, const void *b)
{
    double first = fabs(((const PeriodicTransform *)a)->distance),
           second = fabs(((const PeriodicTransform *)b)->distance);
    return (first > second) - (first < second);
}

int congruence_candidates(Pool *pool, const Mesh *mesh, const Group *first, const Group *second,
                          PeriodicTransform **candidates)
{
    SCRATCH_POOL(scratch);
    Outline a = outline_of(scratch, mesh, first), b = outline_of(scratch, mesh, second);
    int furthest = 0, count = 0;
    for (int k = 1; k < a.count; k++)
        if (vec3_distance(a.center, a.vertices[k]) > vec3_distance(a.center, a.vertices[furthest]))
            furthest = k;
    double max_distance = vec3_distance(a.center, a.vertices[furthest]);
    double from[3][3], to[3][3];
    find_frame(&a, furthest, 1, from);
    *candidates = NULL;
    if (vec3_dot(a.area, b.area) <= 0)
        *APPEND(pool, *candidates, count) = congruence_offset(mesh, first, second);
    int translations = count;
    for (int k = 0; k < b.count && count < MAX_CANDIDATES; k++) {
        if (fabs(vec3_distance(b.center, b.vertices[k]) - max_distance) > TOLERANCE * max_distance)
            continue;
        find_frame(&b, k, -1, to);
        PeriodicTransform rotation = rotation_between(from, to);
        if (!(fabs(rotation.distance) > TOLERANCE) ||
            (mesh->dim == 2 && rotation.periodicity.direction[2] < 1 - TOLERANCE))
            continue;
        position_axis(a.center, b.center, &rotation);
        choose_angle_through_mesh(mesh, first, &rotation);
        *APPEND(pool, *candidates, count) = rotation;
    }
    if (count > translations)
        qsort(*candidates + translations, (size_t)(count - translations), sizeof **candidates,
              by_angle);
    return count;
}
