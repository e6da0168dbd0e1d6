/* Fitting a straight line to a boundary's image in the meridional plane. */
#include "mesh/plane.h"

#include "base/vec3.h"

#include <gsl/gsl_sort.h>
#include <string.h>

static const double TOLERANCE = 1e-6; /* of a face's length, or of the span */

/* The range of a face's pitchwise [0] and spanwise [1] coordinates, and its area in them. */
typedef struct {
    double low[2], high[2], area;
} CoordinateRange;

static void on_meridian(const Periodicity *periodicity, const double x[3], double image[3])
{
    transform_point(periodicity_to_meridian(periodicity, x), x, image);
}

static void find_coordinates(const Plane *plane, const Mesh *mesh, int face, int count,
                             const int nodes[], double coordinates[][3])
{
    double x[3];
    mesh_face_center(mesh, face, x);
    double middle =
        periodicity_coordinate(&plane->periodicity, x, plane->start + plane->length / 2);
    for (int n = 0; n < count; n++) {
        on_meridian(&plane->periodicity, mesh->nodes[nodes[n]], x);
        coordinates[n][0] =
            periodicity_coordinate(&plane->periodicity, mesh->nodes[nodes[n]], middle);
        coordinates[n][1] = vec3_dot(plane->span, x);
        coordinates[n][2] = 0;
    }
}

int plane_face_coordinates(const Plane *plane, const Mesh *mesh, int face,
                           double coordinates[MAX_FACE_NODES][3])
{
    int nodes[MAX_FACE_NODES], count = mesh_face_nodes(mesh, face, nodes);
    find_coordinates(plane, mesh, face, count, nodes, coordinates);
    return count;
}

/* The range of a face's vertices. In 2D the area is the face's length. */
static CoordinateRange face_range(const Plane *plane, const Mesh *mesh, int face)
{
    int vertices[MAX_SIDE_VERTICES], count = mesh_face_vertices(mesh, face, vertices);
    double at[MAX_SIDE_VERTICES][3];
    CoordinateRange range = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, 0};
    find_coordinates(plane, mesh, face, count, vertices, at);
    for (int v = 0; v < count; v++) {
        const double *next = at[(v + 1) % count];
        range.area += (at[v][0] - next[0]) * (at[v][1] + next[1] - 2 * at[0][1]) / 2;
        for (int k = 0; k < 2; k++) {
            range.low[k] = fmin(range.low[k], at[v][k]);
            range.high[k] = fmax(range.high[k], at[v][k]);
        }
    }
    range.area = count == 2 ? range.high[0] - range.low[0] : fabs(range.area);
    return range;
}

static CoordinateRange plane_range(const Plane *plane, const Mesh *mesh)
{
    CoordinateRange all = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, 0};
    for (int f = 0; f < plane->group->count; f++) {
        CoordinateRange range = face_range(plane, mesh, plane->group->members[f]);
        all.area += range.area;
        for (int k = 0; k < 2; k++) {
            all.low[k] = fmin(all.low[k], range.low[k]);
            all.high[k] = fmax(all.high[k], range.high[k]);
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

/* Sets an approximate normal, and the pitchwise direction of a straight line. Until the plane's
 * ends are known, `start` holds its middle. */
static void estimate_orientation(const Mesh *mesh, Plane *plane)
{
    double middle[3] = {0}, tangent[3];
    for (int f = 0; f < plane->group->count; f++) {
        double center[3];
        mesh_face_center(mesh, plane->group->members[f], center);
        vec3_add(middle, 1.0 / plane->group->count, center);
    }
    plane_sum_areas(mesh, plane->group, &plane->periodicity, plane->normal);
    if (mesh->dim == 2 && !plane->periodicity.is_rotational)
        plane->periodicity =
            periodicity_oriented((Periodicity){.direction = {-plane->normal[1], plane->normal[0]}});
    plane->start = periodicity_coordinate(&plane->periodicity, middle, 0);
    periodicity_tangent(&plane->periodicity, tangent);
    vec3_add(plane->normal, -vec3_dot(plane->normal, tangent), tangent);
    vec3_normalize(plane->normal);
    if (mesh->dim == 3)
        vec3_cross(plane->normal, tangent, plane->span);
}

/* Sets the span and the exact normal from the vertices at the two spanwise ends. These lie on a
 * cone, whereas the flat faces between them only approximate its normal. */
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
        double outward = plane->periodicity.is_rotational ? vec3_dot(plane->span, radial) : 0;
        Periodicity span = {0};
        memcpy(span.direction, plane->span, sizeof x);
        span = fabs(outward) > TOLERANCE ? span : periodicity_oriented(span);
        for (int d = 0; d < 3; d++)
            plane->span[d] = (outward < -TOLERANCE ? -1 : 1) * span.direction[d];
    }
    plane->level = vec3_dot(plane->normal, ends[0]);
}

/* How far a face lies off the plane; 0 if it is within the tolerance. */
static double face_deviation(const Plane *plane, const Mesh *mesh, int face)
{
    int nodes[MAX_FACE_NODES];
    bool is_line = plane_is_line(plane);
    int count = (is_line ? mesh_face_nodes : mesh_face_vertices)(mesh, face, nodes);
    double at[MAX_FACE_NODES][3], expected[3];
    find_coordinates(plane, mesh, face, count, nodes, at);
    double size = plane->high - plane->low +
                  vec3_distance(mesh->nodes[*nodes], mesh->nodes[nodes[count - 1]]);
    double deviation = 0;
    for (int n = 0; n < count; n++) {
        double uniform = at[0][0] + (at[count - 1][0] - at[0][0]) * n / (count - 1);
        plane_point(plane, is_line ? uniform : at[n][0], at[n][1], expected);
        double distance = vec3_distance(expected, mesh->nodes[nodes[n]]);
        deviation = distance <= deviation ? deviation : distance;
    }
    return deviation <= TOLERANCE * size ? 0 : deviation;
}

/* On the axis the angle is undefined. */
static bool meets_axis(const Plane *plane, const Mesh *mesh, int face)
{
    int vertices[MAX_SIDE_VERTICES];
    CoordinateRange range = face_range(plane, mesh, face);
    bool meets = range.high[0] - range.low[0] > (1 - TOLERANCE) * M_PI;
    for (int v = mesh_face_vertices(mesh, face, vertices); v--;)
        meets |= periodicity_radius(&plane->periodicity, mesh->nodes[vertices[v]]) <=
                 TOLERANCE * (plane->high - plane->low);
    return plane->periodicity.is_rotational && meets;
}

static const char *required_shape(const Plane *plane, int dim)
{
    if (plane_is_line(plane))
        return "one straight line";
    if (dim == 2)
        return "one arc round the axis";
    return plane->periodicity.is_rotational ? "part of one disc, cone or cylinder round the axis"
                                            : "flat, and along the pitch";
}

Status plane_find(const Mesh *mesh, const Group *group, const Periodicity *periodicity,
                  Plane *plane, Error *error)
{
    *plane = (Plane){group, .periodicity = *periodicity};
    estimate_orientation(mesh, plane);
    find_span(mesh, plane);
    CoordinateRange all = plane_range(plane, mesh);
    plane->low = all.low[1];
    plane->high = all.high[1];
    const char *remedy = required_shape(plane, mesh->dim);
    for (const int *face = group->members; face < group->members + group->count; face++)
        if (face_deviation(plane, mesh, *face) != 0)
            return FAIL(error, "'%s' bends%s at %s, where it is off by %.3g; make it %s",
                        group->name, plane_is_line(plane) ? ", or has unevenly spaced nodes," : "",
                        mesh_face_position(mesh, *face).text, face_deviation(plane, mesh, *face),
                        remedy);
        else if (meets_axis(plane, mesh, *face))
            return FAIL(error, "'%s' reaches the axis at %s; give the duct a hub there",
                        group->name, mesh_face_position(mesh, *face).text);
    plane->length = mesh->dim == 2 ? all.area : all.area / (plane->high - plane->low);
    plane->start = (all.low[0] + all.high[0] - plane->length) / 2;
    if (mesh->dim == 2 && all.high[0] - all.low[0] > (1 + TOLERANCE) * plane->length)
        return FAIL(error, "'%s' covers %.6g of the %.6g between its ends; make it %s", group->name,
                    plane->length, all.high[0] - all.low[0], remedy);
    return STATUS_OK;
}

void plane_point(const Plane *plane, double pitchwise, double spanwise, double x[3])
{
    double tangent[3];
    periodicity_tangent(&plane->periodicity, tangent);
    for (int d = 0; d < 3; d++)
        x[d] = plane->level * plane->normal[d] + spanwise * plane->span[d] +
               vec3_dot(plane->periodicity.center, tangent) * tangent[d];
    transform_point((PeriodicTransform){plane->periodicity, pitchwise}, x, x);
}

void plane_middle(const Plane *plane, double x[3])
{
    plane_point(plane, plane->start + plane->length / 2, (plane->low + plane->high) / 2, x);
}

double plane_faces_along(const Plane *plane, const Mesh *mesh)
{
    double widths = 0;
    for (int f = 0; f < plane->group->count; f++) {
        CoordinateRange range = face_range(plane, mesh, plane->group->members[f]);
        double fraction =
            mesh_face_shape(mesh, plane->group->members[f]) == SHAPE_TRIANGLE ? 0.5 : 1;
        widths +=
            mesh->dim == 2 ? range.area : range.area / (fraction * (range.high[1] - range.low[1]));
    }
    return plane->group->count * plane->length / widths;
}

typedef struct {
    int side, face;
    CoordinateRange range;
} Member;

int plane_rings(Pool *pool, const Mesh *mesh, int count, const Plane planes[], Plane **rings)
{
    SCRATCH_POOL(scratch);
    Member *members = NULL;
    int total = 0, ring_count = 0;
    for (int s = 0; s < count; s++)
        for (int f = 0; f < planes[s].group->count; f++)
            *APPEND(scratch, members, total) =
                (Member){s, planes[s].group->members[f],
                         face_range(&planes[s], mesh, planes[s].group->members[f])};
    size_t *ranking = NEW(scratch, size_t, total);
    gsl_sort_index(ranking, &members->range.low[1], sizeof *members / sizeof(double),
                   (size_t)total);
    double *tops = NULL;
    double tolerance = 0.1 * TOLERANCE * (planes->high - planes->low);
    for (int k = 0; k < total; k++) {
        const CoordinateRange *range = &members[ranking[k]].range;
        if (!ring_count || (mesh->dim == 3 && range->low[1] > tops[ring_count - 1] - tolerance))
            *APPEND(scratch, tops, ring_count) = -INFINITY;
        tops[ring_count - 1] = fmax(tops[ring_count - 1], range->high[1]);
    }
    *rings = NEW(pool, Plane, (ring_count * count));
    Group *groups = NEW(pool, Group, (ring_count * count));
    for (int k = 0; k < ring_count * count; k++) {
        groups[k].name = planes[k % count].group->name;
        (*rings)[k] = planes[k % count];
        (*rings)[k].group = &groups[k];
        (*rings)[k].low = k < count ? planes->low : tops[k / count - 1];
        (*rings)[k].high = tops[k / count];
    }
    for (const Member *m = members; m < members + total; m++) {
        int ring = 0;
        while (m->range.high[1] > tops[ring])
            ring++;
        *APPEND(pool, groups[ring * count + m->side].members,
                groups[ring * count + m->side].count) = m->face;
    }
    return ring_count;
}
