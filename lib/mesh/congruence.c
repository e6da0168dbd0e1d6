/* A rotation is known from what it makes of a boundary's centre, of its vector area, and of the
 * vertex that lies furthest from that centre. */
#include "mesh/congruence.h"

#include "base/vec3.h"

#include <stdlib.h>
#include <string.h>

static const double TOLERANCE = 1e-5; /* of the distance of that vertex */
static const double ROUND_OFF = 1e-9;
enum { MOST_GUESSES = 64 };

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

/* Three unit vectors at right angles, the first towards a vertex. */
static void find_axes(const Outline *outline, int vertex, double sense, double axes[3][3])
{
    vec3_between(outline->center, outline->vertices[vertex], axes[0]);
    vec3_normalize(axes[0]);
    vec3_cross(axes[0], outline->area, axes[1]);
    for (int d = 0; d < 3; d++)
        axes[1][d] *= sense;
    vec3_normalize(axes[1]);
    vec3_cross(axes[0], axes[1], axes[2]);
}

/* The axis is what the rotation's symmetric part leaves alone, and its skew part gives the sense.
 */
static PeriodicTransform rotation_between(const double from[3][3], const double to[3][3])
{
    PeriodicTransform turn = {{.turns = true}, 0};
    double cosine = -0.5, skew[3] = {0}, *axis = turn.periodicity.direction;
    for (int k = 0; k < 3; k++) {
        double cross[3];
        vec3_cross(from[k], to[k], cross);
        vec3_add(skew, 0.5, cross);
        cosine += vec3_dot(from[k], to[k]) / 2;
    }
    memcpy(axis, skew, sizeof skew);
    for (int k = 0; k < 3 && cosine < 0; k++) {
        double column[3] = {0};
        for (int j = 0; j < 3; j++) {
            vec3_add(column, to[j][k] / 2, from[j]);
            vec3_add(column, from[j][k] / 2, to[j]);
        }
        column[k] -= cosine;
        if (vec3_length(column) > vec3_length(axis))
            memcpy(axis, column, sizeof column);
    }
    turn.periodicity = periodicity_oriented(turn.periodicity);
    for (int d = 0; d < 3; d++)
        axis[d] = fabs(axis[d]) < ROUND_OFF ? 0 : axis[d];
    vec3_normalize(axis);
    turn.distance = atan2(vec3_dot(skew, axis), cosine);
    return turn;
}

/* Of the rotation that takes one point to another: the point of its axis nearest to the origin. An
 * angle that all but divides the circle is taken to do so. */
static void place_axis(const double from[3], const double to[3], PeriodicTransform *turn)
{
    double step[3], inward[3], *center = turn->periodicity.center,
                               parts = 2 * M_PI / turn->distance;
    if (fabs(remainder(parts, 1)) < 100 * ROUND_OFF * fabs(parts))
        turn->distance = 2 * M_PI / round(parts);
    vec3_between(from, to, step);
    vec3_cross(turn->periodicity.direction, step, inward);
    vec3_add(center, 0.5, from);
    vec3_add(center, 0.5, to);
    vec3_add(center, 0.5 / tan(turn->distance / 2), inward);
    vec3_add(center, -vec3_dot(center, turn->periodicity.direction), turn->periodicity.direction);
    double radius = periodicity_radius(&turn->periodicity, from);
    for (int d = 0; d < 3; d++)
        center[d] = fabs(center[d]) < 100 * ROUND_OFF * radius ? 0 : center[d];
}

/* The angle is that through the mesh, which may be the longer way round. */
static void go_through_mesh(const Mesh *mesh, const Group *first, PeriodicTransform *turn)
{
    double outward = 0;
    for (const int *face = first->members; face < first->members + first->count; face++) {
        double area[3], center[3], velocity[3];
        mesh_face_area(mesh, *face, area);
        mesh_face_center(mesh, *face, center);
        transform_velocity(*turn, center, velocity);
        outward += vec3_dot(area, velocity);
    }
    turn->distance -= outward > 0 ? copysign(2 * M_PI, turn->distance) : 0;
}

static int by_angle(const void *a, const void *b)
{
    double first = fabs(((const PeriodicTransform *)a)->distance),
           second = fabs(((const PeriodicTransform *)b)->distance);
    return (first > second) - (first < second);
}

int congruence_guess(Pool *pool, const Mesh *mesh, const Group *first, const Group *second,
                     PeriodicTransform **guesses)
{
    SCRATCH_POOL(scratch);
    Outline a = outline_of(scratch, mesh, first), b = outline_of(scratch, mesh, second);
    int furthest = 0, count = 0;
    for (int k = 1; k < a.count; k++)
        if (vec3_distance(a.center, a.vertices[k]) > vec3_distance(a.center, a.vertices[furthest]))
            furthest = k;
    double reach = vec3_distance(a.center, a.vertices[furthest]), from[3][3], to[3][3];
    find_axes(&a, furthest, 1, from);
    *guesses = NULL;
    if (vec3_dot(a.area, b.area) <= 0)
        *APPEND(pool, *guesses, count) = congruence_offset(mesh, first, second);
    int translations = count;
    for (int k = 0; k < b.count && count < MOST_GUESSES; k++) {
        if (fabs(vec3_distance(b.center, b.vertices[k]) - reach) > TOLERANCE * reach)
            continue;
        find_axes(&b, k, -1, to);
        PeriodicTransform turn = rotation_between(from, to);
        if (!(fabs(turn.distance) > TOLERANCE) ||
            (mesh->dim == 2 && turn.periodicity.direction[2] < 1 - TOLERANCE))
            continue;
        place_axis(a.center, b.center, &turn);
        go_through_mesh(mesh, first, &turn);
        *APPEND(pool, *guesses, count) = turn;
    }
    if (count > translations)
        qsort(*guesses + translations, (size_t)(count - translations), sizeof **guesses, by_angle);
    return count;
}
