/* A profile as short straight segments between marks. */
#include "design/profile.h"

#include "base/vec3.h"

#include <string.h>

enum { CURVE_STEPS = 32, SURFACE_STEPS = 12 };

/* Round-off leaves gaps between faces, and makes ragged a cut along their edges. So a line that
 * passes this near to a segment meets it, and a plane is moved by this share of the body's size. */
static const double SEAM = 1e-10;

static Mark mark_between(Mark a, Mark b, double share)
{
    for (int d = 0; d < 3; d++) {
        a.at[d] += share * (b.at[d] - a.at[d]);
        a.position[d] += share * (b.position[d] - a.position[d]);
    }
    return a;
}

static Tabulation mark_basis(Pool *pool, const Mesh *mesh, Mark mark)
{
    Points point = points_new(pool, 1);
    memcpy(point.at[0], mark.at, sizeof mark.at);
    return basis_nodal(pool, mesh_face_shape(mesh, mark.face), mesh->order, point);
}

static void add_segment(Pool *pool, Profile *profile, Mark a, Mark b)
{
    Mark *ends = *APPEND(pool, profile->segments, profile->count);
    ends[0] = a;
    ends[1] = b;
}

static void cut_triangle(Pool *pool, Profile *profile, const Mark corners[3], int axis,
                         double level)
{
    Mark ends[2];
    int count = 0;
    for (int k = 0; k < 3; k++) {
        double a = corners[k].position[axis] - level,
               b = corners[(k + 1) % 3].position[axis] - level;
        if ((a < 0) != (b < 0))
            ends[count++ % 2] = mark_between(corners[k], corners[(k + 1) % 3], a / (a - b));
    }
    if (count)
        add_segment(pool, profile, ends[0], ends[1]);
}

/* `marks` are at a lattice of the face. */
static void cut_face(Pool *pool, Profile *profile, Shape shape, const Mark marks[], int axis,
                     double level)
{
    static const int halves[2][3][2] = {{{0, 0}, {1, 0}, {0, 1}}, {{1, 1}, {0, 1}, {1, 0}}};
    for (int k = 0; k < 2 * SURFACE_STEPS * SURFACE_STEPS; k++) {
        int half = k % 2, i = k / 2 % SURFACE_STEPS, j = k / 2 / SURFACE_STEPS;
        if (shape == SHAPE_TRIANGLE && i + j + half >= SURFACE_STEPS)
            continue;
        Mark corners[3];
        for (int c = 0; c < 3; c++)
            corners[c] = marks[lattice_position(
                shape, SURFACE_STEPS, (int[3]){i + halves[half][c][0], j + halves[half][c][1]})];
        cut_triangle(pool, profile, corners, axis, level);
    }
}

static void trace_faces(Pool *pool, Profile *profile, const Group *faces, int axis, double level)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = profile->mesh;
    Points points[SHAPE_COUNT] = {{0}};
    Tabulation tables[SHAPE_COUNT];
    Mark marks[(SURFACE_STEPS + 1) * (SURFACE_STEPS + 1)] = {{0}};
    for (const int *face = faces->members; face < faces->members + faces->count; face++) {
        Shape shape = mesh_face_shape(mesh, *face);
        if (!points[shape].count) {
            points[shape] =
                points_lattice(scratch, shape, shape == SHAPE_LINE ? CURVE_STEPS : SURFACE_STEPS);
            tables[shape] = basis_nodal(scratch, shape, mesh->order, points[shape]);
        }
        for (int p = 0; p < points[shape].count; p++) {
            Mapping map = mesh_face_map(mesh, *face, &tables[shape], p, (double[3]){0});
            marks[p].face = *face;
            memcpy(marks[p].at, points[shape].at[p], sizeof marks[p].at);
            memcpy(marks[p].position, map.position, sizeof map.position);
        }
        for (int p = 0; shape == SHAPE_LINE && p < CURVE_STEPS; p++)
            add_segment(pool, profile, marks[p], marks[p + 1]);
        if (shape != SHAPE_LINE)
            cut_face(pool, profile, shape, marks, axis, level);
    }
}

/* The point of the faces themselves that is furthest from x, by a parabola on each segment that
 * ends at the furthest mark. */
static double find_furthest(const Profile *profile, const double x[3], double found[3])
{
    SCRATCH_POOL(scratch);
    double reach = -1, best = -1;
    for (int k = 0; k < 2 * profile->count; k++)
        reach = fmax(reach, vec3_distance(profile->segments[k / 2][k % 2].position, x));
    for (int k = 0; k < profile->count; k++) {
        const Mark *ends = profile->segments[k];
        double a = vec3_distance(ends[0].position, x), b = vec3_distance(ends[1].position, x),
               share = 0.5;
        for (int pass = 0; pass < 2 && fmax(a, b) >= (1 - 1e-14) * reach; pass++) {
            Tabulation table =
                mark_basis(scratch, profile->mesh, mark_between(ends[0], ends[1], share));
            Mapping map = mesh_face_map(profile->mesh, ends->face, &table, 0, (double[3]){0});
            double distance = vec3_distance(map.position, x), bend = 2 * distance - a - b;
            share = bend > 0 ? fmax(0, fmin(1, 0.5 + (b - a) / (4 * bend))) : b > a;
            if (pass && distance > best) {
                best = distance;
                memcpy(found, map.position, sizeof map.position);
            }
        }
    }
    return best;
}

/* The crossings of the line through x that are the nearest to x on either side; or else the
 * outermost ones. The first lies further along the direction. */
static bool find_crossings(const Profile *profile, const double x[3], const double direction[3],
                           bool outermost, Mark found[2])
{
    double square[3], heights[2] = {NAN, NAN};
    vec3_cross(direction, profile->normal, square);
    for (int k = 0; k < profile->count; k++) {
        const Mark *ends = profile->segments[k];
        double a = vec3_dot(ends[0].position, square) - vec3_dot(x, square),
               b = vec3_dot(ends[1].position, square) - vec3_dot(x, square);
        if (fmin(a, b) > SEAM * profile->length || fmax(a, b) < -SEAM * profile->length || a == b)
            continue;
        Mark mark = mark_between(ends[0], ends[1], fmax(0, fmin(1, a / (a - b))));
        double height = vec3_dot(mark.position, direction) - vec3_dot(x, direction);
        for (int side = 0; side < 2; side++, height = -height)
            if (outermost ? !(height <= heights[side]) : height > 0 && !(height >= heights[side])) {
                heights[side] = height;
                found[side] = mark;
            }
    }
    return heights[0] + heights[1] > 1e3 * SEAM * profile->length;
}

/* Square to the chord: the thickness, or 0, and the middle. */
static double span_chord(const Profile *profile, double share, double middle[3])
{
    Mark ends[2] = {{0}};
    memcpy(middle, profile->leading_edge, sizeof profile->leading_edge);
    vec3_add(middle, share * profile->length, profile->along);
    if (!find_crossings(profile, middle, profile->across, true, ends))
        return 0;
    memcpy(middle, mark_between(ends[0], ends[1], 0.5).position, sizeof profile->leading_edge);
    return vec3_distance(ends[0].position, ends[1].position);
}

static void set_chord(Profile *profile, const double nose[3], const double tail[3])
{
    profile->length = vec3_distance(nose, tail);
    for (int d = 0; d < 3; d++) {
        profile->leading_edge[d] = nose[d];
        profile->trailing_edge[d] = tail[d];
        profile->along[d] = (tail[d] - nose[d]) / profile->length;
    }
    vec3_add(profile->along, -vec3_dot(profile->along, profile->normal), profile->normal);
    vec3_cross(profile->normal, profile->along, profile->across);
}

/* The search starts furthest along x, and stays there on a circle. That is also the tail of a body
 * whose ends are alike. */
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
    if (span_chord(profile, 0.9, unused) > 1.01 * span_chord(profile, 0.1, unused))
        set_chord(profile, ends[1], ends[0]);
}

Profile profile_new(Pool *pool, const Mesh *mesh, const Group *faces, int axis, double level)
{
    Profile profile = {.mesh = mesh};
    profile.normal[mesh->dim == 2 ? 2 : axis] = 1;
    double inwards = 0, center[3];
    for (int k = 0; k < faces->count; k++) {
        mesh_face_center(mesh, faces->members[k], center);
        inwards = fabs(center[axis] - level) > fabs(inwards) ? center[axis] - level : inwards;
    }
    trace_faces(pool, &profile, faces, axis, level + SEAM * inwards);
    if (profile.count)
        find_chord(&profile);
    return profile;
}

bool profile_gauge(const Profile *profile, double share, Gauge *gauge)
{
    SCRATCH_POOL(scratch);
    double middle[3], ahead[3], camber[3], step = fmin(0.01, fmin(share, 1 - share) / 2);
    Mark ends[2] = {{0}};
    *gauge = (Gauge){0};
    if (span_chord(profile, share, middle) == 0)
        return false;
    span_chord(profile, share - step, ahead);
    span_chord(profile, share + step, camber);
    vec3_add(camber, -1, ahead);
    vec3_cross(profile->normal, camber, ahead);
    vec3_add(gauge->direction, 1 / vec3_length(ahead), ahead);
    if (!find_crossings(profile, middle, gauge->direction, false, ends))
        return false;
    for (int side = 0; side < 2; side++) {
        Tabulation table = mark_basis(scratch, profile->mesh, ends[side]);
        mesh_face_nodes(profile->mesh, ends[side].face, gauge->nodes + gauge->count);
        for (int n = 0; n < table.functions; n++)
            gauge->weights[gauge->count++] = side ? -table.value[n] : table.value[n];
    }
    return true;
}

void gauge_aim(Gauge *gauge, const double nodes[][3])
{
    memset(gauge->direction, 0, sizeof gauge->direction);
    for (int n = 0; n < gauge->count; n++)
        vec3_add(gauge->direction, gauge->weights[n], nodes[gauge->nodes[n]]);
    vec3_normalize(gauge->direction);
}

double gauge_read(const Gauge *gauge, const double nodes[][3])
{
    double sum = 0;
    for (int n = 0; n < gauge->count; n++)
        sum += gauge->weights[n] * vec3_dot(gauge->direction, nodes[gauge->nodes[n]]);
    return sum;
}

void gauge_reverse(const Gauge *gauge, double factor, double nodes[][3])
{
    for (int n = 0; n < gauge->count; n++)
        vec3_add(nodes[gauge->nodes[n]], factor * gauge->weights[n], gauge->direction);
}
