/* Finding the end walls among a case's boundaries, and tracing them in the meridional plane. */
#include "channel.h"

#include "base/sets.h"

#include <string.h>

enum { STEPS_ALONG = 400, STEPS_A_FACE = 6, SLICE_POINTS = 65, HALVINGS = 30 };

static double distance(const double a[2], const double b[2])
{
    return sqrt((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]));
}

static void point_between(const double a[2], const double b[2], double share, double point[2])
{
    for (int d = 0; d < 2; d++)
        point[d] = a[d] + share * (b[d] - a[d]);
}

typedef struct {
    int segment;
    double share, distance;
} Nearest;

/* The line goes on a little beyond its ends. */
static Nearest line_nearest(Line line, const double x[2])
{
    Nearest best = {.distance = INFINITY};
    for (int k = 0; k + 1 < line.count; k++) {
        const double *a = line.points[k], *b = line.points[k + 1];
        double step[2] = {b[0] - a[0], b[1] - a[1]}, foot[2];
        double share = ((x[0] - a[0]) * step[0] + (x[1] - a[1]) * step[1]) /
                       (step[0] * step[0] + step[1] * step[1]);
        double least = k ? 0 : -4, most = k + 2 < line.count ? 1 : 5;
        share = share < least ? least : share > most ? most : share;
        point_between(a, b, share, foot);
        if (distance(foot, x) < best.distance)
            best = (Nearest){k, share, distance(foot, x)};
    }
    return best;
}

double channel_span(const Channel *channel, const double place[2])
{
    double hub = line_nearest(channel->hub, place).distance;
    return hub / (hub + line_nearest(channel->shroud, place).distance);
}

/* Where the flow enters and leaves the rows, [faces]. */
static bool *mark_openings(Pool *pool, const Case *setup)
{
    bool *open = NEW(pool, bool, setup->mesh->face_count);
    for (int f = 0; f < setup->mesh->face_count; f++)
        open[f] = setup->face_boundaries[f] && setup->face_boundaries[f]->type->anchors;
    for (int k = 0; k < 2 * setup->interface_count; k++) {
        const Group *side = setup->interfaces[k / 2].sides[k % 2].group;
        for (int f = 0; f < side->count; f++)
            open[side->members[f]] = true;
    }
    return open;
}

/* The shut faces that the track runs along, and that reach an opening, as a blade's tip does not.
 * `walls` joins the nodes of those that touch. */
static Group find_end_faces(Pool *pool, const Case *setup, const Meridian *meridian, int walls[])
{
    const Mesh *mesh = setup->mesh;
    const bool *open = mark_openings(pool, setup);
    bool *follows = NEW(pool, bool, mesh->face_count), *reaches = NEW(pool, bool, mesh->node_count);
    int vertices[MAX_SIDE_VERTICES];
    for (const Group *g = mesh->boundaries.items;
         g < mesh->boundaries.items + mesh->boundaries.count; g++)
        for (int k = meridian_follows(meridian, mesh, g) ? g->count : 0; k--;)
            follows[g->members[k]] =
                !open[g->members[k]] && mesh_face_is_outer(mesh, g->members[k]);
    for (int f = 0; f < mesh->face_count; f++)
        for (int v = follows[f] ? mesh_face_vertices(mesh, f, vertices) : 0; v--;)
            sets_unite(walls, vertices[v], vertices[0]);
    for (int f = 0; f < mesh->face_count; f++)
        for (int v = open[f] ? mesh_face_vertices(mesh, f, vertices) : 0; v--;)
            reaches[sets_root(walls, vertices[v])] = true;
    Group faces = {0};
    for (int f = 0; f < mesh->face_count; f++)
        if (follows[f] && mesh_face_vertices(mesh, f, vertices) &&
            reaches[sets_root(walls, *vertices)])
            *APPEND(pool, faces.members, faces.count) = f;
    return faces;
}

typedef struct {
    double place[3];
    int node; /* of its wall */
} Spot;

/* Points of the faces, no two of which are close. Walls that come close are joined, as are those of
 * two rows at their interface. */
static int find_spots(Pool *pool, const Mesh *mesh, const Meridian *meridian, const Group *faces,
                      int walls[], Spot **spots)
{
    Tabulation nodal[SHAPE_COUNT] = {0};
    int count = 0, vertices[MAX_SIDE_VERTICES];
    *spots = NULL;
    for (const int *face = faces->members; face < faces->members + faces->count; face++) {
        Shape shape = mesh_face_shape(mesh, *face);
        if (!nodal[shape].value)
            nodal[shape] =
                basis_nodal(pool, shape, mesh->order, points_lattice(pool, shape, STEPS_A_FACE));
        mesh_face_vertices(mesh, *face, vertices);
        for (int p = 0; p < nodal[shape].points; p++) {
            Spot spot = {.node = *vertices};
            meridian_place(meridian,
                           mesh_face_map(mesh, *face, &nodal[shape], p, (double[3]){0}).position, 0,
                           spot.place);
            int k = 0;
            while (k < count &&
                   distance((*spots)[k].place, spot.place) > meridian->size / STEPS_ALONG)
                k++;
            if (k < count)
                sets_unite(walls, spot.node, (*spots)[k].node);
            else
                *APPEND(pool, *spots, count) = spot;
        }
    }
    return count;
}

static void swap_points(Line line, int a, int b)
{
    for (int d = 0; d < 2; d++) {
        double kept = line.points[a][d];
        line.points[a][d] = line.points[b][d];
        line.points[b][d] = kept;
    }
}

static void reverse(Line line)
{
    for (int k = 0; k < line.count / 2; k++)
        swap_points(line, k, line.count - 1 - k);
}

/* A chain grows by the point that is nearest to either of its ends. */
static void put_in_order(Line line)
{
    for (int done = 1; done < line.count; done++) {
        int best = done;
        bool at_start = false;
        double least = INFINITY;
        for (int k = 2 * done; k < 2 * line.count; k++) {
            double gap = distance(line.points[k / 2], line.points[k % 2 ? 0 : done - 1]);
            if (gap < least)
                least = gap, best = k / 2, at_start = k % 2;
        }
        if (at_start)
            reverse((Line){done, line.points});
        swap_points(line, done, best);
    }
}

static const double *line_end(Line line)
{
    return line.points[line.count - 1];
}

/* The axial coordinate, unless the line hardly changes it. */
static int leading_coordinate(Line line)
{
    return fabs(line_end(line)[AXIAL] - line.points[0][AXIAL]) >
                   0.05 * distance(line_end(line), *line.points)
               ? AXIAL
               : RADIAL;
}

/* The hub is nearer to the axis. Between two discs, it has the lesser axial coordinate. */
static Channel orient(Line a, Line b)
{
    int leading = leading_coordinate(a);
    if (line_end(a)[leading] < a.points[0][leading])
        reverse(a);
    if (distance(*a.points, *b.points) + distance(line_end(a), line_end(b)) >
        distance(*a.points, line_end(b)) + distance(line_end(a), *b.points))
        reverse(b);
    int across = leading == AXIAL ? RADIAL : AXIAL;
    return a.points[0][across] + line_end(a)[across] < b.points[0][across] + line_end(b)[across]
               ? (Channel){a, b}
               : (Channel){b, a};
}

Status channel_find(Pool *pool, const Case *setup, const Meridian *meridian, Channel *channel,
                    Error *error)
{
    SCRATCH_POOL(scratch);
    int *walls = sets_new(scratch, setup->mesh->node_count), roots[3], count = 0;
    Group faces = find_end_faces(scratch, setup, meridian, walls);
    Spot *spots;
    Line lines[3] = {{0}};
    for (int k = find_spots(scratch, setup->mesh, meridian, &faces, walls, &spots);
         k-- && count < 3;) {
        int own = 0;
        roots[count] = sets_root(walls, spots[k].node);
        while (roots[own] != roots[count])
            own++;
        count += own == count;
        memcpy(APPEND(pool, lines[own].points, lines[own].count), spots[k].place,
               sizeof(double[2]));
    }
    if (count != 2 || lines[0].count < 2 || lines[1].count < 2)
        return FAIL(error,
                    "the span runs from a hub to a shroud, and the case has %s such walls from its "
                    "inlet to its "
                    "outlet; give them boundaries apart from the blades'",
                    count > 2 ? "more than two" : "fewer than two");
    put_in_order(lines[0]);
    put_in_order(lines[1]);
    *channel = orient(lines[0], lines[1]);
    return STATUS_OK;
}

/* At a share of its length. */
static void line_point(Line line, double share, double point[2])
{
    double left = 0;
    for (int k = 1; k < line.count; k++)
        left += share * distance(line.points[k - 1], line.points[k]);
    int k = 1;
    for (; k + 1 < line.count && left > distance(line.points[k - 1], line.points[k]); k++)
        left -= distance(line.points[k - 1], line.points[k]);
    point_between(line.points[k - 1], line.points[k],
                  left / distance(line.points[k - 1], line.points[k]), point);
}

static void find_slice_point(const Slice *slice, double share, double point[2])
{
    double hub[2], shroud[2], across = 0.5;
    line_point(slice->channel.hub, share, hub);
    line_point(slice->channel.shroud, share, shroud);
    for (int k = 0; k < HALVINGS; k++) {
        point_between(hub, shroud, across, point);
        across += ldexp(channel_span(&slice->channel, point) < slice->level ? 1 : -1, -k - 2);
    }
}

Status slice_find(Pool *pool, const Case *setup, const Meridian *meridian, double span,
                  Slice *slice, Error *error)
{
    const double CLEARANCE = 1e-3, NUDGE = 1e-5, NEAREST_AXIS = 0.05;
    bool turns = meridian->track.turns;
    *slice = (Slice){.level = fmax(CLEARANCE, fmin(1 - CLEARANCE, span + NUDGE)),
                     .line = {SLICE_POINTS, pool_allocate(pool, SLICE_POINTS, sizeof(double[2]))},
                     .distances = NEW(pool, double, SLICE_POINTS)};
    TRY(channel_find(pool, setup, meridian, &slice->channel, error));
    double(*points)[2] = slice->line.points;
    for (int k = 0; k < SLICE_POINTS; k++) {
        find_slice_point(slice, k / (SLICE_POINTS - 1.0), points[k]);
        slice->radius += (turns ? points[k][RADIAL] : 1) / SLICE_POINTS;
    }
    slice->distances[0] = points[0][leading_coordinate(slice->line)];
    for (int k = 1; k < SLICE_POINTS; k++) {
        double radius = turns ? (points[k - 1][RADIAL] + points[k][RADIAL]) / 2 : 1;
        slice->distances[k] =
            slice->distances[k - 1] +
            distance(points[k - 1], points[k]) / fmax(NEAREST_AXIS, radius / slice->radius);
    }
    return STATUS_OK;
}

double slice_distance(const Slice *slice, const double place[2])
{
    Nearest nearest = line_nearest(slice->line, place);
    const double *ends = &slice->distances[nearest.segment];
    return ends[0] + nearest.share * (ends[1] - ends[0]);
}
