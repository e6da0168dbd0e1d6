/* Fitting a line to a boundary, or to what the track makes of it on the meridian. */
#include "mesh/plane.h"

#include "base/vec3.h"

#include <gsl/gsl_sort.h>
#include <string.h>

static const double TOLERANCE = 1e-6; /* of a face's length, or of the span */

/* Of a face, along the track [0] and the span [1]. */
typedef struct {
    double low[2], high[2], area;
} Reach;

static void on_meridian(const Periodicity *periodicity, const double x[3], double image[3])
{
    transform_point(periodicity_to_meridian(periodicity, x), x, image);
}

static void find_places(const Plane *plane, const Mesh *mesh, int face, int count,
                        const int nodes[], double places[][3])
{
    double x[3];
    mesh_face_center(mesh, face, x);
    double middle =
        periodicity_coordinate(&plane->periodicity, x, plane->start + plane->length / 2);
    for (int n = 0; n < count; n++) {
        on_meridian(&plane->periodicity, mesh->nodes[nodes[n]], x);
        places[n][0] = periodicity_coordinate(&plane->periodicity, mesh->nodes[nodes[n]], middle);
        places[n][1] = vec3_dot(plane->span, x);
        places[n][2] = 0;
    }
}

int plane_face_places(const Plane *plane, const Mesh *mesh, int face,
                      double places[MAX_FACE_NODES][3])
{
    int nodes[MAX_FACE_NODES], count = mesh_face_nodes(mesh, face, nodes);
    find_places(plane, mesh, face, count, nodes, places);
    return count;
}

/* By its vertices. In 2D its area is its length. */
static Reach face_reach(const Plane *plane, const Mesh *mesh, int face)
{
    int vertices[MAX_SIDE_VERTICES], count = mesh_face_vertices(mesh, face, vertices);
    double at[MAX_SIDE_VERTICES][3];
    Reach reach = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, 0};
    find_places(plane, mesh, face, count, vertices, at);
    for (int v = 0; v < count; v++) {
        const double *next = at[(v + 1) % count];
        reach.area += (at[v][0] - next[0]) * (at[v][1] + next[1] - 2 * at[0][1]) / 2;
        for (int k = 0; k < 2; k++) {
            reach.low[k] = fmin(reach.low[k], at[v][k]);
            reach.high[k] = fmax(reach.high[k], at[v][k]);
        }
    }
    reach.area = count == 2 ? reach.high[0] - reach.low[0] : fabs(reach.area);
    return reach;
}

static Reach plane_reach(const Plane *plane, const Mesh *mesh)
{
    Reach all = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, 0};
    for (int f = 0; f < plane->group->count; f++) {
        Reach reach = face_reach(plane, mesh, plane->group->members[f]);
        all.area += reach.area;
        for (int k = 0; k < 2; k++) {
            all.low[k] = fmin(all.low[k], reach.low[k]);
            all.high[k] = fmax(all.high[k], reach.high[k]);
        }
    }
    return all;
}

void plane_sum_areas(const Mesh *mesh, const Group *group, const Periodicity *periodicity,
                     double sum[3])
{
    memset(sum, 0, sizeof(double[3]));
    for (int f = 0; f < group->count; f++) {
        double area[3], center[3];
        mesh_face_area(mesh, group->members[f], area);
        mesh_face_center(mesh, group->members[f], center);
        transform_vector(periodicity_to_meridian(periodicity, center), area, area);
        vec3_add(sum, 1, area);
    }
}

/* Sets a rough normal, and the track of a line. Until its ends are known, `start` is its middle. */
static void find_bearing(const Mesh *mesh, Plane *plane)
{
    double middle[3] = {0}, tangent[3];
    for (int f = 0; f < plane->group->count; f++) {
        double center[3];
        mesh_face_center(mesh, plane->group->members[f], center);
        vec3_add(middle, 1.0 / plane->group->count, center);
    }
    plane_sum_areas(mesh, plane->group, &plane->periodicity, plane->normal);
    if (mesh->dim == 2 && !plane->periodicity.turns)
        plane->periodicity =
            periodicity_oriented((Periodicity){.direction = {-plane->normal[1], plane->normal[0]}});
    plane->start = periodicity_coordinate(&plane->periodicity, middle, 0);
    periodicity_tangent(&plane->periodicity, tangent);
    vec3_add(plane->normal, -vec3_dot(plane->normal, tangent), tangent);
    vec3_normalize(plane->normal);
    if (mesh->dim == 3)
        vec3_cross(plane->normal, tangent, plane->span);
}

/* Faces that are chords of a cone only come near to its normal. The vertices at its ends lie on it.
 */
static void find_span(const Mesh *mesh, Plane *plane)
{
    double ends[2][3] = {{0}}, heights[2] = {INFINITY, -INFINITY}, radial[3], tangent[3], x[3];
    for (int f = 0; f < plane->group->count; f++) {
        int vertices[MAX_SIDE_VERTICES];
        for (int v = mesh_face_vertices(mesh, plane->group->members[f], vertices); v--;) {
            on_meridian(&plane->periodicity, mesh->nodes[vertices[v]], x);
            for (int k = 0; k < 2; k++)
                if ((k ? 1 : -1) * (vec3_dot(plane->span, x) - heights[k]) > 0) {
                    heights[k] = vec3_dot(plane->span, x);
                    memcpy(ends[k], x, sizeof x);
                }
        }
    }
    if (mesh->dim == 3) {
        vec3_between(ends[0], ends[1], plane->span);
        vec3_normalize(plane->span);
        periodicity_tangent(&plane->periodicity, tangent);
        vec3_cross(tangent, plane->span, plane->normal);
        periodicity_radial(&plane->periodicity, radial);
        double outward = plane->periodicity.turns ? vec3_dot(plane->span, radial) : 0;
        Periodicity span = {0};
        memcpy(span.direction, plane->span, sizeof x);
        span = fabs(outward) > TOLERANCE ? span : periodicity_oriented(span);
        for (int d = 0; d < 3; d++)
            plane->span[d] = (outward < -TOLERANCE ? -1 : 1) * span.direction[d];
    }
    plane->level = vec3_dot(plane->normal, ends[0]);
}

/* How far a face lies off the plane; 0 if it is within the tolerance. */
static double face_miss(const Plane *plane, const Mesh *mesh, int face)
{
    int nodes[MAX_FACE_NODES];
    bool is_line = plane_is_line(plane);
    int count = (is_line ? mesh_face_nodes : mesh_face_vertices)(mesh, face, nodes);
    double at[MAX_FACE_NODES][3], expected[3];
    find_places(plane, mesh, face, count, nodes, at);
    double size = plane->high - plane->low +
                  vec3_distance(mesh->nodes[*nodes], mesh->nodes[nodes[count - 1]]);
    double miss = 0;
    for (int n = 0; n < count; n++) {
        double even = at[0][0] + (at[count - 1][0] - at[0][0]) * n / (count - 1);
        plane_point(plane, is_line ? even : at[n][0], at[n][1], expected);
        double distance = vec3_distance(expected, mesh->nodes[nodes[n]]);
        miss = distance <= miss ? miss : distance;
    }
    return miss <= TOLERANCE * size ? 0 : miss;
}

/* There the angle has no meaning. */
static bool meets_axis(const Plane *plane, const Mesh *mesh, int face)
{
    int vertices[MAX_SIDE_VERTICES];
    Reach reach = face_reach(plane, mesh, face);
    bool meets = reach.high[0] - reach.low[0] > (1 - TOLERANCE) * M_PI;
    for (int v = mesh_face_vertices(mesh, face, vertices); v--;)
        meets |= periodicity_radius(&plane->periodicity, mesh->nodes[vertices[v]]) <=
                 TOLERANCE * (plane->high - plane->low);
    return plane->periodicity.turns && meets;
}

Status plane_find(const Mesh *mesh, const Group *group, const Periodicity *periodicity,
                  Plane *plane, Error *error)
{
    *plane = (Plane){group, .periodicity = *periodicity};
    find_bearing(mesh, plane);
    find_span(mesh, plane);
    Reach all = plane_reach(plane, mesh);
    plane->low = all.low[1];
    plane->high = all.high[1];
    const char *cure = plane_is_line(plane) ? "one straight line"
                       : mesh->dim == 2     ? "one arc round the axis"
                       : periodicity->turns ? "part of one disc, cone or cylinder round the axis"
                                            : "flat, and along the pitch";
    for (const int *face = group->members; face < group->members + group->count; face++)
        if (face_miss(plane, mesh, *face) != 0)
            return FAIL(error, "'%s' bends%s at %s, where it is off by %.3g; make it %s",
                        group->name, plane_is_line(plane) ? ", or has unevenly spaced nodes," : "",
                        mesh_face_position(mesh, *face).text, face_miss(plane, mesh, *face), cure);
        else if (meets_axis(plane, mesh, *face))
            return FAIL(error, "'%s' reaches the axis at %s; give the duct a hub there",
                        group->name, mesh_face_position(mesh, *face).text);
    plane->length = mesh->dim == 2 ? all.area : all.area / (plane->high - plane->low);
    plane->start = (all.low[0] + all.high[0] - plane->length) / 2;
    if (mesh->dim == 2 && all.high[0] - all.low[0] > (1 + TOLERANCE) * plane->length)
        return FAIL(error, "'%s' covers %.6g of the %.6g between its ends; make it %s", group->name,
                    plane->length, all.high[0] - all.low[0], cure);
    return STATUS_OK;
}

void plane_point(const Plane *plane, double distance, double height, double x[3])
{
    double tangent[3];
    periodicity_tangent(&plane->periodicity, tangent);
    for (int d = 0; d < 3; d++)
        x[d] = plane->level * plane->normal[d] + height * plane->span[d] +
               vec3_dot(plane->periodicity.center, tangent) * tangent[d];
    transform_point((PeriodicTransform){plane->periodicity, distance}, x, x);
}

void plane_middle(const Plane *plane, double x[3])
{
    plane_point(plane, plane->start + plane->length / 2, (plane->low + plane->high) / 2, x);
}

double plane_faces_along(const Plane *plane, const Mesh *mesh)
{
    double widths = 0;
    for (int f = 0; f < plane->group->count; f++) {
        Reach reach = face_reach(plane, mesh, plane->group->members[f]);
        double share = mesh_face_shape(mesh, plane->group->members[f]) == SHAPE_TRIANGLE ? 0.5 : 1;
        widths +=
            mesh->dim == 2 ? reach.area : reach.area / (share * (reach.high[1] - reach.low[1]));
    }
    return plane->group->count * plane->length / widths;
}

typedef struct {
    int side, face;
    Reach reach;
} Member;

int plane_rings(Pool *pool, const Mesh *mesh, int count, const Plane planes[], Plane **rings)
{
    SCRATCH_POOL(scratch);
    Member *members = NULL;
    int total = 0, made = 0;
    for (int s = 0; s < count; s++)
        for (int f = 0; f < planes[s].group->count; f++)
            *APPEND(scratch, members, total) =
                (Member){s, planes[s].group->members[f],
                         face_reach(&planes[s], mesh, planes[s].group->members[f])};
    size_t *ranking = NEW(scratch, size_t, total);
    gsl_sort_index(ranking, &members->reach.low[1], sizeof *members / sizeof(double),
                   (size_t)total);
    double *tops = NULL, slack = 0.1 * TOLERANCE * (planes->high - planes->low);
    for (int k = 0; k < total; k++) {
        const Reach *reach = &members[ranking[k]].reach;
        if (!made || (mesh->dim == 3 && reach->low[1] > tops[made - 1] - slack))
            *APPEND(scratch, tops, made) = -INFINITY;
        tops[made - 1] = fmax(tops[made - 1], reach->high[1]);
    }
    *rings = NEW(pool, Plane, (made * count));
    Group *groups = NEW(pool, Group, (made * count));
    for (int k = 0; k < made * count; k++) {
        groups[k].name = planes[k % count].group->name;
        (*rings)[k] = planes[k % count];
        (*rings)[k].group = &groups[k];
        (*rings)[k].low = k < count ? planes->low : tops[k / count - 1];
        (*rings)[k].high = tops[k / count];
    }
    for (const Member *m = members; m < members + total; m++) {
        int ring = 0;
        while (m->reach.high[1] > tops[ring])
            ring++;
        *APPEND(pool, groups[ring * count + m->side].members,
                groups[ring * count + m->side].count) = m->face;
    }
    return made;
}
