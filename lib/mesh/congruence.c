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
        vector_add(outline.area, 1, area);
    }
    for (int k = 0; k < outline.count; k++)
        vector_add(outline.center, 1.0 / outline.count, outline.vertices[k]);
    return outline;
}

Shift congruence_offset(const Mesh *mesh, const Group *first, const Group *second)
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
    return shift_of_offset(offset);
}

/* Three unit vectors at right angles, the first towards a vertex. */
static void find_axes(const Outline *outline, int vertex, double sense, double axes[3][3])
{
    vector_between(outline->center, outline->vertices[vertex], axes[0]);
    vector_normalize(axes[0]);
    vector_cross(axes[0], outline->area, axes[1]);
    for (int d = 0; d < 3; d++)
        axes[1][d] *= sense;
    vector_normalize(axes[1]);
    vector_cross(axes[0], axes[1], axes[2]);
}

/* The axis is what the rotation's symmetric part leaves alone, and its skew part gives the sense.
 */
static Shift rotation_between(const double from[3][3], const double to[3][3])
{
    Shift turn = {{.turns = true}, 0};
    double cosine = -0.5, skew[3] = {0}, *axis = turn.track.direction;
    for (int k = 0; k < 3; k++) {
        double cross[3];
        vector_cross(from[k], to[k], cross);
        vector_add(skew, 0.5, cross);
        cosine += vector_dot(from[k], to[k]) / 2;
    }
    memcpy(axis, skew, sizeof skew);
    for (int k = 0; k < 3 && cosine < 0; k++) {
        double column[3] = {0};
        for (int j = 0; j < 3; j++) {
            vector_add(column, to[j][k] / 2, from[j]);
            vector_add(column, from[j][k] / 2, to[j]);
        }
        column[k] -= cosine;
        if (vector_length(column) > vector_length(axis))
            memcpy(axis, column, sizeof column);
    }
    turn.track = track_oriented(turn.track);
    for (int d = 0; d < 3; d++)
        axis[d] = fabs(axis[d]) < ROUND_OFF ? 0 : axis[d];
    vector_normalize(axis);
    turn.distance = atan2(vector_dot(skew, axis), cosine);
    return turn;
}

/* Of the rotation that takes one point to another: the point of its axis nearest to the origin. An
 * angle that all but divides the circle is taken to do so. */
static void place_axis(const double from[3], const double to[3], Shift *turn)
{
    double step[3], inward[3], *center = turn->track.center, parts = 2 * M_PI / turn->distance;
    if (fabs(remainder(parts, 1)) < 100 * ROUND_OFF * fabs(parts))
        turn->distance = 2 * M_PI / round(parts);
    vector_between(from, to, step);
    vector_cross(turn->track.direction, step, inward);
    vector_add(center, 0.5, from);
    vector_add(center, 0.5, to);
    vector_add(center, 0.5 / tan(turn->distance / 2), inward);
    vector_add(center, -vector_dot(center, turn->track.direction), turn->track.direction);
    double radius = track_radius(&turn->track, from);
    for (int d = 0; d < 3; d++)
        center[d] = fabs(center[d]) < 100 * ROUND_OFF * radius ? 0 : center[d];
}

/* The angle is that through the mesh, which may be the longer way round. */
static void go_through_mesh(const Mesh *mesh, const Group *first, Shift *turn)
{
    double outward = 0;
    for (const int *face = first->members; face < first->members + first->count; face++) {
        double area[3], center[3], velocity[3];
        mesh_face_area(mesh, *face, area);
        mesh_face_center(mesh, *face, center);
        shift_velocity(*turn, center, velocity);
        outward += vector_dot(area, velocity);
    }
    turn->distance -= outward > 0 ? copysign(2 * M_PI, turn->distance) : 0;
}

static int by_angle(const void *a, const void *b)
{
    double first = fabs(((const Shift *)a)->distance), second = fabs(((const Shift *)b)->distance);
    return (first > second) - (first < second);
}

int congruence_guess(Pool *pool, const Mesh *mesh, const Group *first, const Group *second,
                     Shift **guesses)
{
    SCRATCH_POOL(scratch);
    Outline a = outline_of(scratch, mesh, first), b = outline_of(scratch, mesh, second);
    int furthest = 0, count = 0;
    for (int k = 1; k < a.count; k++)
        if (vector_distance(a.center, a.vertices[k]) >
            vector_distance(a.center, a.vertices[furthest]))
            furthest = k;
    double reach = vector_distance(a.center, a.vertices[furthest]), from[3][3], to[3][3];
    find_axes(&a, furthest, 1, from);
    *guesses = NULL;
    if (vector_dot(a.area, b.area) <= 0)
        *APPEND(pool, *guesses, count) = congruence_offset(mesh, first, second);
    int translations = count;
    for (int k = 0; k < b.count && count < MOST_GUESSES; k++) {
        if (fabs(vector_distance(b.center, b.vertices[k]) - reach) > TOLERANCE * reach)
            continue;
        find_axes(&b, k, -1, to);
        Shift turn = rotation_between(from, to);
        if (!(fabs(turn.distance) > TOLERANCE) ||
            (mesh->dim == 2 && turn.track.direction[2] < 1 - TOLERANCE))
            continue;
        place_axis(a.center, b.center, &turn);
        go_through_mesh(mesh, first, &turn);
        *APPEND(pool, *guesses, count) = turn;
    }
    if (count > translations)
        qsort(*guesses + translations, (size_t)(count - translations), sizeof **guesses, by_angle);
    return count;
}
