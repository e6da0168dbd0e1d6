/* Finding the end walls among a case's boundaries, and tracing them in the meridional plane. */
#include "model/channel.h"

#include "base/disjoint_sets.h"
#include "base/vec3.h"
#include "model/rows.h"

#include <string.h>

enum { SAMPLES_ALONG_CHANNEL = 400, SAMPLES_PER_FACE = 6 };

typedef enum { FACE_CLOSED, FACE_OPEN, FACE_PITCHWISE } FaceKind;

/* Classifies the faces, [faces]. The flow enters and leaves a row through inlets, outlets and
 * interfaces. A case that has none of those is open at its second pair of periodic sides; in any
 * other case that pair bounds the span. */
static FaceKind *classify_faces(Pool *pool, const Case *setup)
{
    FaceKind *kinds = NEW(pool, FaceKind, setup->mesh->face_count);
    bool has_open_boundary = setup->interface_count;
    for (int f = 0; f < setup->mesh->face_count; f++)
        if (setup->face_boundaries[f] && setup->face_boundaries[f]->type->is_permeable) {
            kinds[f] = FACE_OPEN;
            has_open_boundary = true;
        }
    for (int k = 0; k < 2 * setup->interface_count; k++) {
        const Group *side = setup->interfaces[k / 2].sides[k % 2].group;
        for (int f = 0; f < side->count; f++)
            kinds[side->members[f]] = FACE_OPEN;
    }
    FaceKind spanwise_kind = has_open_boundary ? FACE_CLOSED : FACE_OPEN;
    for (const FacePair *pair = setup->pairs; pair < setup->pairs + setup->pair_count; pair++)
        kinds[pair->face] = kinds[pair->image] =
            pair_is_pitchwise(setup, pair) ? FACE_PITCHWISE : spanwise_kind;
    return kinds;
}

/* The faces of the end walls: closed faces that are tangent to the pitchwise direction, and whose
 * wall reaches an open boundary, as a blade's tip does not. `walls` are disjoint sets that unite
 * the nodes of each wall. */
static Group find_end_faces(Pool *pool, const Case *setup, int walls[])
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh;
    const FaceKind *kinds = classify_faces(scratch, setup);
    bool *is_tangent = NEW(scratch, bool, mesh->face_count),
         *reaches_open_boundary = NEW(scratch, bool, mesh->node_count);
    int vertices[MAX_SIDE_VERTICES];
    for (const Group *g = mesh->boundaries.items;
         g < mesh->boundaries.items + mesh->boundaries.count; g++)
        if (faces_are_pitchwise_tangent(setup, g))
            for (int k = 0; k < g->count; k++)
                is_tangent[g->members[k]] =
                    kinds[g->members[k]] == FACE_CLOSED && mesh_face_is_outer(mesh, g->members[k]);
    for (int f = 0; f < mesh->face_count; f++)
        if (is_tangent[f])
            for (int v = mesh_face_vertices(mesh, f, vertices); v--;)
                disjoint_sets_unite(walls, vertices[v], vertices[0]);
    for (int f = 0; f < mesh->face_count; f++)
        if (kinds[f] == FACE_OPEN)
            for (int v = mesh_face_vertices(mesh, f, vertices); v--;)
                reaches_open_boundary[disjoint_sets_find(walls, vertices[v])] = true;
    Group faces = {0};
    for (int f = 0; f < mesh->face_count; f++)
        if (is_tangent[f] && mesh_face_vertices(mesh, f, vertices) &&
            reaches_open_boundary[disjoint_sets_find(walls, *vertices)])
            *APPEND(pool, faces.members, faces.count) = f;
    return faces;
}

/* Samples the end walls at points of which no two are close. Walls that come close are united, as
 * are the walls of two rows at their interface. */
static void sample_end_walls(Pool *pool, const Case *setup, const Mesh *mesh, int walls[],
                             Channel *channel)
{
    SCRATCH_POOL(scratch);
    const Group *faces = &channel->faces;
    Tabulation nodal[SHAPE_COUNT] = {0};
    int vertices[MAX_SIDE_VERTICES];
    for (const int *face = faces->members; face < faces->members + faces->count; face++) {
        Shape shape = mesh_face_shape(mesh, *face);
        if (!nodal[shape].value)
            nodal[shape] = basis_nodal(scratch, shape, mesh->order,
                                       points_lattice(scratch, shape, SAMPLES_PER_FACE));
        mesh_face_vertices(mesh, *face, vertices);
        for (int p = 0; p < nodal[shape].points; p++) {
            EndWallPoint point = {.row = case_face_row(setup, *face), .node = *vertices};
            meridian_coordinates(
                &channel->meridian,
                mesh_face_map(mesh, *face, &nodal[shape], p, (double[3]){0}).position, 0,
                point.coordinates);
            int k = 0;
            while (k < channel->wall_point_count &&
                   point2_distance(channel->wall_points[k].coordinates, point.coordinates) >
                       channel->meridian.size / SAMPLES_ALONG_CHANNEL)
                k++;
            if (k < channel->wall_point_count)
                disjoint_sets_unite(walls, point.node, channel->wall_points[k].node);
            else
                *APPEND(pool, channel->wall_points, channel->wall_point_count) = point;
        }
    }
}

int channel_leading_coordinate(Polyline line)
{
    return fabs(polyline_end(line)[AXIAL] - line.points[0][AXIAL]) >
                   0.05 * point2_distance(polyline_end(line), *line.points)
               ? AXIAL
               : RADIAL;
}

/* The hub is nearer to the axis. Between two discs, it has the lesser axial coordinate. */
static void orient(Polyline a, Polyline b, Channel *channel)
{
    int leading = channel_leading_coordinate(a);
    if (polyline_end(a)[leading] < a.points[0][leading])
        polyline_reverse(a);
    if (point2_distance(*a.points, *b.points) + point2_distance(polyline_end(a), polyline_end(b)) >
        point2_distance(*a.points, polyline_end(b)) + point2_distance(polyline_end(a), *b.points))
        polyline_reverse(b);
    int across = leading == AXIAL ? RADIAL : AXIAL;
    bool is_hub = a.points[0][across] + polyline_end(a)[across] <
                  b.points[0][across] + polyline_end(b)[across];
    channel->hub = is_hub ? a : b;
    channel->shroud = is_hub ? b : a;
}

static void trace_walls(Pool *pool, int walls[], Channel *channel)
{
    int roots[3], count = 0;
    Polyline lines[3] = {{0}};
    for (int k = channel->wall_point_count; k-- && count < 3;) {
        int own = 0;
        roots[count] = disjoint_sets_find(walls, channel->wall_points[k].node);
        while (roots[own] != roots[count])
            own++;
        count += own == count;
        memcpy(APPEND(pool, lines[own].points, lines[own].count),
               channel->wall_points[k].coordinates, sizeof(double[2]));
    }
    channel->wall_count = count;
    if (count != 2 || lines[0].count < 2 || lines[1].count < 2)
        return;
    polyline_put_in_order(lines[0]);
    polyline_put_in_order(lines[1]);
    orient(lines[0], lines[1], channel);
}

/* A mesh round an axis is a passage only if it has a pitch, or a hub and a shroud. */
static PassageCoordinates fit_passage_coordinates(Pool *pool, const Case *setup, const Mesh *mesh,
                                                  const Group *faces, int row)
{
    SCRATCH_POOL(scratch);
    Group axisymmetric = {0};
    for (const int *face = faces->members; face < faces->members + faces->count; face++)
        if (case_face_row(setup, *face) == row && case_face_is_axisymmetric(setup, *face))
            *APPEND(scratch, axisymmetric.members, axisymmetric.count) = *face;
    PassageCoordinates coordinates =
        passage_coordinates_fit(pool, mesh, &setup->periodicity, &axisymmetric);
    return coordinates.end_walls[0] || setup->rows[row].pitch > 0 ? coordinates
                                                                  : (PassageCoordinates){0};
}

static double distance_fraction(const Channel *channel, const double meridional[2])
{
    double hub = polyline_nearest(channel->hub, meridional).distance;
    return hub / (hub + polyline_nearest(channel->shroud, meridional).distance);
}

/* A row alone cannot tell its hub from its shroud: behind an impeller, the hub is the second of two
 * discs. So the whole channel decides. */
static void orient_passage_coordinates(Channel *channel, int row)
{
    PassageCoordinates *coordinates = &channel->row_coordinates[row];
    const EndWallPoint *point = channel->wall_points;
    while (point < channel->wall_points + channel->wall_point_count && point->row != row)
        point++;
    if (point < channel->wall_points + channel->wall_point_count && coordinates->end_walls[0] &&
        (channel_span(channel, row, point->coordinates) > 0.5) !=
            (distance_fraction(channel, point->coordinates) > 0.5))
        passage_swap_end_walls(coordinates);
}

Channel channel_new(Pool *pool, const Case *setup, const Mesh *mesh)
{
    SCRATCH_POOL(scratch);
    Channel channel = {meridian_of(setup, mesh),
                       .row_coordinates = NEW(pool, PassageCoordinates, setup->row_count)};
    if (mesh->dim == 3) {
        int *walls = disjoint_sets_new(scratch, mesh->node_count);
        channel.faces = find_end_faces(pool, setup, walls);
        sample_end_walls(pool, setup, mesh, walls, &channel);
        trace_walls(pool, walls, &channel);
    }
    if (!setup->periodicity.is_rotational)
        return channel;
    for (int r = 0; r < setup->row_count; r++) {
        channel.row_coordinates[r] = fit_passage_coordinates(pool, setup, mesh, &channel.faces, r);
        if (channel.hub.count)
            orient_passage_coordinates(&channel, r);
    }
    return channel;
}

Status channel_check(const Channel *channel, Error *error)
{
    if (channel->hub.count)
        return STATUS_OK;
    return FAIL(error,
                "the span runs from a hub to a shroud, and the case has %s such walls from its "
                "inlet to its outlet; give them boundaries apart from the blades'",
                channel->wall_count > 2 ? "more than two" : "fewer than two");
}

double channel_span(const Channel *channel, int row, const double meridional[2])
{
    const PassageCoordinates *coordinates = &channel->row_coordinates[row];
    double sense = vec3_dot(channel->meridian.axial, coordinates->axis.direction);
    return coordinates->end_walls[0]
               ? passage_span(coordinates, sense * meridional[AXIAL], meridional[RADIAL])
               : distance_fraction(channel, meridional);
}

int channel_row_near(const Channel *channel, const double meridional[2])
{
    const EndWallPoint *best = channel->wall_points;
    for (const EndWallPoint *point = best; point < channel->wall_points + channel->wall_point_count;
         point++)
        if (point2_distance(point->coordinates, meridional) <
            point2_distance(best->coordinates, meridional))
            best = point;
    return best->row;
}
