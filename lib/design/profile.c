/* A profile as a polyline whose vertices are points of the curved faces. */
#include "design/profile.h"

#include "base/vec3.h"

#include <string.h>

/* The segments into which a face of a 2D mesh is divided, and the same along each edge of a face
 * of a 3D mesh. */
enum { CURVE_STEPS = 32, SURFACE_STEPS = 12 };

/* Round-off leaves gaps between faces, and makes a cut along their edges ragged. So a line meets
 * a segment if it passes within this fraction of the chord, and the cutting plane is moved into
 * the body by this fraction of the body's size. */
static const double GAP_TOLERANCE = 1e-10;

static ProfilePoint point_between(ProfilePoint a, ProfilePoint b, double fraction)
{
    for (int d = 0; d < 3; d++) {
        a.at[d] += fraction * (b.at[d] - a.at[d]);
        a.position[d] += fraction * (b.position[d] - a.position[d]);
    }
    return a;
}

/* The face's nodal basis at the point. */
static Tabulation point_basis(Pool *pool, const Mesh *mesh, ProfilePoint point)
{
    Points points = points_new(pool, 1);
    memcpy(points.at[0], point.at, sizeof point.at);
    return basis_nodal(pool, mesh_face_shape(mesh, point.face), mesh->order, points);
}

static void add_segment(Pool *pool, Profile *profile, ProfilePoint a, ProfilePoint b)
{
    ProfilePoint *ends = *APPEND(pool, profile->segments, profile->count);
    ends[0] = a;
    ends[1] = b;
}

/* Adds the segment, if any, in which a flat triangle meets the plane x[axis] = level. */
static void cut_triangle(Pool *pool, Profile *profile, const ProfilePoint corners[3], int axis,
                         double level)
{
    ProfilePoint ends[2];
    int count = 0;
    for (int k = 0; k < 3; k++) {
        double a = corners[k].position[axis] - level,
               b = corners[(k + 1) % 3].position[axis] - level;
        if ((a < 0) != (b < 0))
            ends[count++ % 2] = point_between(corners[k], corners[(k + 1) % 3], a / (a - b));
    }
    if (count)
        add_segment(pool, profile, ends[0], ends[1]);
}

/* Cuts a face as a set of flat triangles. `samples` are the points of the face's lattice of
 * order SURFACE_STEPS. */
static void cut_face(Pool *pool, Profile *profile, Shape shape, const ProfilePoint samples[],
                     int axis, double level)
{
    static const int halves[2][3][2] = {{{0, 0}, {1, 0}, {0, 1}}, {{1, 1}, {0, 1}, {1, 0}}};
    for (int k = 0; k < 2 * SURFACE_STEPS * SURFACE_STEPS; k++) {
        int half = k % 2, i = k / 2 % SURFACE_STEPS, j = k / 2 / SURFACE_STEPS;
        if (shape == SHAPE_TRIANGLE && i + j + half >= SURFACE_STEPS)
            continue;
        ProfilePoint corners[3];
        for (int c = 0; c < 3; c++)
            corners[c] = samples[lattice_position(
                shape, SURFACE_STEPS, (int[3]){i + halves[half][c][0], j + halves[half][c][1]})];
        cut_triangle(pool, profile, corners, axis, level);
    }
}

static void add_faces(Pool *pool, Profile *profile, const Group *faces, int axis, double level)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = profile->mesh;
    Points points[SHAPE_COUNT] = {{0}};
    Tabulation tables[SHAPE_COUNT];
    ProfilePoint samples[(SURFACE_STEPS + 1) * (SURFACE_STEPS + 1)] = {{0}};
    for (const int *face = faces->members; face < faces->members + faces->count; face++) {
        Shape shape = mesh_face_shape(mesh, *face);
        if (!points[shape].count) {
            points[shape] =
                points_lattice(scratch, shape, shape == SHAPE_LINE ? CURVE_STEPS : SURFACE_STEPS);
            tables[shape] = basis_nodal(scratch, shape, mesh->order, points[shape]);
        }
        for (int p = 0; p < points[shape].count; p++) {
            Mapping map = mesh_face_map(mesh, *face, &tables[shape], p, (double[3]){0});
            samples[p].face = *face;
            memcpy(samples[p].at, points[shape].at[p], sizeof samples[p].at);
            memcpy(samples[p].position, map.position, sizeof map.position);
        }
        if (shape == SHAPE_LINE)
            for (int p = 0; p < CURVE_STEPS; p++)
                add_segment(pool, profile, samples[p], samples[p + 1]);
        else
            cut_face(pool, profile, shape, samples, axis, level);
    }
}

/* The position of the curved face at a fraction of a segment. */
static void position_on_face(const Profile *profile, const ProfilePoint ends[2], double fraction,
                             double x[3])
{
    SCRATCH_POOL(scratch);
    Tabulation table =
        point_basis(scratch, profile->mesh, point_between(ends[0], ends[1], fraction));
    Mapping map = mesh_face_map(profile->mesh, ends->face, &table, 0, (double[3]){0});
    memcpy(x, map.position, sizeof map.position);
}

/* Finds the point of the curved faces that is furthest from x, and returns its distance. The
 * distance is interpolated by a parabola on each segment that ends at the furthest vertex. */
static double find_furthest(const Profile *profile, const double x[3], double found[3])
{
    double vertex_distance = -1, best = -1;
    for (int k = 0; k < 2 * profile->count; k++)
        vertex_distance =
            fmax(vertex_distance, vec3_distance(profile->segments[k / 2][k % 2].position, x));
    for (int k = 0; k < profile->count; k++) {
        const ProfilePoint *ends = profile->segments[k];
        double a = vec3_distance(ends[0].position, x), b = vec3_distance(ends[1].position, x);
        if (fmax(a, b) < (1 - 1e-14) * vertex_distance)
            continue;
        double position[3];
        position_on_face(profile, ends, 0.5, position);
        double concavity = 2 * vec3_distance(position, x) - a - b;
        double peak = concavity > 0 ? fmax(0, fmin(1, 0.5 + (b - a) / (4 * concavity))) : b > a;
        position_on_face(profile, ends, peak, position);
        double distance = vec3_distance(position, x);
        if (distance > best) {
            best = distance;
            memcpy(found, position, sizeof position);
        }
    }
    return best;
}

/* Finds two points at which the line through x along `direction` crosses the profile: the
 * outermost two if `outermost`, and else the nearest to x on either side. found[0] lies further
 * along the direction. Returns false unless there are two distinct points. */
static bool find_crossings(const Profile *profile, const double x[3], const double direction[3],
                           bool outermost, ProfilePoint found[2])
{
    double line_normal[3];
    double heights[2] = {NAN, NAN}; /* the negated comparisons below are true for NaN */
    vec3_cross(direction, profile->normal, line_normal);
    for (int k = 0; k < profile->count; k++) {
        const ProfilePoint *ends = profile->segments[k];
        double a = vec3_dot(ends[0].position, line_normal) - vec3_dot(x, line_normal),
               b = vec3_dot(ends[1].position, line_normal) - vec3_dot(x, line_normal);
        if (fmin(a, b) > GAP_TOLERANCE * profile->length ||
            fmax(a, b) < -GAP_TOLERANCE * profile->length || a == b)
            continue;
        ProfilePoint point = point_between(ends[0], ends[1], fmax(0, fmin(1, a / (a - b))));
        double height = vec3_dot(point.position, direction) - vec3_dot(x, direction);
        for (int side = 0; side < 2; side++, height = -height)
            if (outermost ? !(height <= heights[side]) : height > 0 && !(height >= heights[side])) {
                heights[side] = height;
                found[side] = point;
            }
    }
    return heights[0] + heights[1] > 1e3 * GAP_TOLERANCE * profile->length;
}

/* Returns the thickness normal to the chord at a fraction of the chord, and sets `middle` to the
 * point halfway between the two sides. Where the profile has no two sides, the thickness is 0
 * and `middle` is on the chord. */
static double thickness_normal_to_chord(const Profile *profile, double fraction, double middle[3])
{
    ProfilePoint ends[2] = {{0}};
    memcpy(middle, profile->leading_edge, sizeof profile->leading_edge);
    vec3_add(middle, fraction * profile->length, profile->along);
    if (!find_crossings(profile, middle, profile->across, true, ends))
        return 0;
    memcpy(middle, point_between(ends[0], ends[1], 0.5).position, sizeof profile->leading_edge);
    return vec3_distance(ends[0].position, ends[1].position);
}

static void set_chord(Profile *profile, const double leading_edge[3], const double trailing_edge[3])
{
    profile->length = vec3_distance(leading_edge, trailing_edge);
    for (int d = 0; d < 3; d++) {
        profile->leading_edge[d] = leading_edge[d];
        profile->trailing_edge[d] = trailing_edge[d];
        profile->along[d] = (trailing_edge[d] - leading_edge[d]) / profile->length;
    }
    vec3_add(profile->along, -vec3_dot(profile->along, profile->normal), profile->normal);
    vec3_cross(profile->normal, profile->along, profile->across);
}

/* Finds the two points that lie furthest apart, by going to the furthest point from each end in
 * turn. The search starts at the largest x, and on a circle it stays there. That point is also
 * the trailing edge of a body whose two ends are equally thick. */
static void find_chord(Profile *profile)
{
    double ends[2][3] = {{0}, {-INFINITY}}, other[3] = {0}, unused[3];
    for (int k = 0; k < 2 * profile->count; k++)
        if (profile->segments[k / 2][k % 2].position[0] > ends[1][0])
            memcpy(ends[1], profile->segments[k / 2][k % 2].position, sizeof ends[1]);
    double length = find_furthest(profile, ends[1], ends[0]);
    for (int k = 1; find_furthest(profile, ends[!(k % 2)], other) > (1 + 1e-5) * length; k++) {
        memcpy(ends[k % 2], other, sizeof other);
        length = vec3_distance(ends[0], ends[1]);
    }
    set_chord(profile, ends[0], ends[1]);
    if (thickness_normal_to_chord(profile, 0.9, unused) >
        1.01 * thickness_normal_to_chord(profile, 0.1, unused))
        set_chord(profile, ends[1], ends[0]);
}

Profile profile_new(Pool *pool, const Mesh *mesh, const Group *faces, int axis, double level)
{
    Profile profile = {.mesh = mesh};
    profile.normal[mesh->dim == 2 ? 2 : axis] = 1;
    double inwards = 0, center[3];
    for (int k = 0; k < faces->count; k++) {
        mesh_face_center(mesh, faces->members[k], center);
        if (fabs(center[axis] - level) > fabs(inwards))
            inwards = center[axis] - level;
    }
    add_faces(pool, &profile, faces, axis, level + GAP_TOLERANCE * inwards);
    if (profile.count)
        find_chord(&profile);
    return profile;
}

bool profile_thickness(const Profile *profile, double fraction, Thickness *thickness)
{
    SCRATCH_POOL(scratch);
    double middle[3], before[3], after[3], camber_tangent[3], camber_normal[3];
    double step = fmin(0.01, fmin(fraction, 1 - fraction) / 2);
    ProfilePoint ends[2] = {{0}};
    *thickness = (Thickness){0};
    if (thickness_normal_to_chord(profile, fraction, middle) == 0)
        return false;
    thickness_normal_to_chord(profile, fraction - step, before);
    thickness_normal_to_chord(profile, fraction + step, after);
    vec3_between(before, after, camber_tangent);
    vec3_cross(profile->normal, camber_tangent, camber_normal);
    vec3_add(thickness->direction, 1 / vec3_length(camber_normal), camber_normal);
    if (!find_crossings(profile, middle, thickness->direction, false, ends))
        return false;
    for (int side = 0; side < 2; side++) {
        Tabulation table = point_basis(scratch, profile->mesh, ends[side]);
        mesh_face_nodes(profile->mesh, ends[side].face, thickness->nodes + thickness->count);
        for (int n = 0; n < table.functions; n++)
            thickness->weights[thickness->count++] = side ? -table.value[n] : table.value[n];
    }
    return true;
}

void thickness_align(Thickness *thickness, const double nodes[][3])
{
    memset(thickness->direction, 0, sizeof thickness->direction);
    for (int n = 0; n < thickness->count; n++)
        vec3_add(thickness->direction, thickness->weights[n], nodes[thickness->nodes[n]]);
    vec3_normalize(thickness->direction);
}

double thickness_value(const Thickness *thickness, const double nodes[][3])
{
    double sum = 0;
    for (int n = 0; n < thickness->count; n++)
        sum += thickness->weights[n] * vec3_dot(thickness->direction, nodes[thickness->nodes[n]]);
    return sum;
}

void thickness_reverse(const Thickness *thickness, double factor, double nodes_adjoint[][3])
{
    for (int n = 0; n < thickness->count; n++)
        vec3_add(nodes_adjoint[thickness->nodes[n]], factor * thickness->weights[n],
                 thickness->direction);
}
