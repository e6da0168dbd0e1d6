/* Cutting a mesh at a station into facets, and the facets into rings. */
#include "station_rings.h"

#include "element_cut.h"
#include "meridional_plane.h"
#include "rectangle.h"

#include "model/channel.h"

#include <string.h>
#include <strings.h>

enum { SUBDIVISIONS = 12 };

/* A CutVertex has AXIAL, RADIAL and PITCHWISE, and from REFERENCE on its reference coordinates in
 * the element or the side. */
enum { REFERENCE = PITCHWISE + 1 };

/* One of the station's polygons. */
typedef struct {
    int element, side;
    CutPolygon polygon;
} Facet;

typedef struct {
    Pool *pool;
    const Case *setup;
    const Meridian *meridian;
    const Subdivisions *subdivisions;
    int count;
    Facet *facets; /* an element's facets are consecutive */
} Cutter;

static CutVertex *lattice_vertices(Pool *pool, const Cutter *cutter, int element, int side)
{
    const Mesh *mesh = cutter->setup->mesh;
    Shape shape = mesh->shapes[element];
    const Subdivision *solid = &cutter->subdivisions->of[shape];
    const Subdivision *part =
        side == NONE ? solid : &cutter->subdivisions->of[shapes[shape].sides[side].shape];
    CutVertex *vertices = NEW(pool, CutVertex, part->points.count);
    double nodes[MAX_ELEMENT_NODES][3];
    double reference_angle = meridian_element_pitchwise(cutter->meridian, cutter->setup, element);
    mesh_gather(mesh, element, mesh->nodes, nodes);
    for (int p = 0; p < part->points.count; p++) {
        int point = side == NONE ? p : subdivision_side_point(cutter->subdivisions, shape, side, p);
        meridian_coordinates(cutter->meridian, basis_map(&solid->geometry, point, nodes).position,
                             reference_angle, vertices[p].of);
        memcpy(&vertices[p].of[REFERENCE], part->points.at[p], sizeof(double[3]));
    }
    return vertices;
}

/* Adds the cells of a side; or, if the side is NONE, the element's cut at a level of the
 * coordinate. */
static void add_facets(Cutter *cutter, int element, int side, int coordinate, double level)
{
    SCRATCH_POOL(scratch);
    Shape shape = cutter->setup->mesh->shapes[element];
    const Subdivision *subdivision =
        &cutter->subdivisions->of[side == NONE ? shape : shapes[shape].sides[side].shape];
    const CutVertex *vertices = lattice_vertices(scratch, cutter, element, side);
    for (int c = 0; c < subdivision->count; c++) {
        CutPolygon polygon;
        if (side == NONE)
            cut_cell(subdivision, c, vertices, coordinate, level, &polygon);
        else
            polygon_of_cell(subdivision, c, vertices, &polygon);
        if (polygon.count)
            *APPEND(cutter->pool, cutter->facets, cutter->count) = (Facet){element, side, polygon};
    }
}

static Status cut_boundary(Cutter *cutter, const char *name, Error *error)
{
    const Case *setup = cutter->setup;
    const Group *group;
    if (mesh_find_boundary(setup->mesh, name, &group, error) != STATUS_OK)
        return FAIL_AT(error, "a station is a boundary, or a level such as axial=0.1");
    for (const int *f = group->members; f < group->members + group->count; f++) {
        const Boundary *boundary = setup->face_boundaries[*f];
        if ((boundary && !boundary->type->is_permeable) ||
            !faces_are_pitchwise_tangent(setup, &(Group){.count = 1, .members = (int[]){*f}}))
            return FAIL(error,
                        "'%s' does not lie across the flow from hub to shroud; name an inlet, an "
                        "outlet, a side of an interface, or a level such as axial=0.1",
                        name);
        add_facets(cutter, setup->mesh->faces[*f].element[0], setup->mesh->faces[*f].side[0], 0, 0);
    }
    return cutter->facets ? STATUS_OK
                          : FAIL(error, "'%s' has no faces; name another station", name);
}

/* Finds AXIAL or RADIAL by its name. x, y or z names the coordinate that runs along that axis. */
static Status find_coordinate(const Cutter *cutter, const char *name, int *coordinate, Error *error)
{
    const Meridian *meridian = cutter->meridian;
    NameSearch search = {.wanted = name};
    for (*coordinate = AXIAL; *coordinate <= RADIAL; ++*coordinate) {
        const double *along = *coordinate == AXIAL ? meridian->axial : meridian->upward;
        if (name_search_offer(&search,
                              meridional_column(cutter->pool, cutter->setup, *coordinate).name))
            return STATUS_OK;
        for (int d = 0; d < 3; d++)
            if (along[d] > 1 - 1e-9 &&
                name_search_offer(&search, (const char *[]){"x", "y", "z"}[d]))
                return STATUS_OK;
    }
    return name_search_fail(&search, "coordinate", error);
}

static bool may_be_cut(const Cutter *cutter, int element, int coordinate, double level)
{
    const Mesh *mesh = cutter->setup->mesh;
    Interval range = INTERVAL_EMPTY;
    for (int n = lattice_count(mesh->shapes[element], mesh->order); n--;) {
        double position[3];
        meridian_coordinates(cutter->meridian, mesh->nodes[mesh_element_nodes(mesh, element)[n]], 0,
                             position);
        interval_add(&range, position[coordinate]);
    }
    range = interval_widen(range, interval_length(range) / 2);
    return range.low <= level && level <= range.high;
}

/* The level is moved slightly into the mesh, so that no face lies exactly on the level. */
static Status cut_level(Cutter *cutter, const char *text, Error *error)
{
    const double OFFSET = 1e-7;
    const Meridian *meridian = cutter->meridian;
    char **parts;
    int coordinate;
    double level;
    if (text_split(cutter->pool, text, '=', &parts) != 2)
        return FAIL(error, "a level is written as in axial=0.1");
    TRY(find_coordinate(cutter, parts[0], &coordinate, error));
    TRY(formula_number(parts[1], &level, error));
    Interval extent = {meridian->low[coordinate], meridian->high[coordinate]};
    level += copysign(OFFSET * meridian->size, extent.low + extent.high - 2 * level);
    for (int e = 0; e < cutter->setup->mesh->element_count; e++)
        if (may_be_cut(cutter, e, coordinate, level))
            add_facets(cutter, e, NONE, coordinate, level);
    return cutter->count
               ? STATUS_OK
               : FAIL(error,
                      "it misses the mesh, whose %s runs from %g to %g; give a level between",
                      coordinate == AXIAL
                          ? "axial coordinate"
                          : meridional_column(cutter->pool, cutter->setup, coordinate).name,
                      extent.low, extent.high);
}

static void find_furthest(const Cutter *cutter, const double from[2], double furthest[2])
{
    double largest = -1;
    for (const Facet *f = cutter->facets; f < cutter->facets + cutter->count; f++)
        for (int k = 0; k < 2 * f->polygon.count; k++) {
            const double *position = f->polygon.ends[k / 2][k % 2].of;
            double distance = hypot(position[AXIAL] - from[AXIAL], position[RADIAL] - from[RADIAL]);
            if (distance > largest)
                memcpy(furthest, position, sizeof(double[2]));
            largest = fmax(largest, distance);
        }
}

/* Finds the two ends of the station in the meridional plane, the hub's end first. Without a hub,
 * the first end is the one of smaller radius, or else of smaller axial coordinate. */
static void find_ends(const Cutter *cutter, double ends[2][2])
{
    SCRATCH_POOL(scratch);
    const Case *setup = cutter->setup;
    find_furthest(cutter, cutter->facets->polygon.ends[0][0].of, ends[0]);
    find_furthest(cutter, ends[0], ends[1]);
    double rise = ends[1][RADIAL] - ends[0][RADIAL], run = ends[1][AXIAL] - ends[0][AXIAL];
    bool is_upright = fabs(rise) > 0.05 * fabs(run);
    if (!is_upright) {
        Channel channel = channel_new(scratch, setup, setup->mesh);
        int row = setup->element_rows[cutter->facets->element];
        if (channel.hub.count)
            run = channel_span(&channel, row, ends[1]) - channel_span(&channel, row, ends[0]);
    }
    if ((is_upright ? rise : run) < 0) {
        memcpy(ends[0], ends[1], sizeof ends[0]);
        find_furthest(cutter, ends[0], ends[1]);
    }
}

/* Replaces each vertex's AXIAL and RADIAL by its distances across and along the line between the
 * station's ends, both divided by the line's length. */
static void transform_to_line(const Cutter *cutter, const double start[2], const double line[2])
{
    double squared = line[0] * line[0] + line[1] * line[1];
    for (Facet *f = cutter->facets; f < cutter->facets + cutter->count; f++)
        for (int k = 0; k < 2 * f->polygon.count; k++) {
            double *position = f->polygon.ends[k / 2][k % 2].of;
            double run = position[AXIAL] - start[AXIAL], rise = position[RADIAL] - start[RADIAL];
            position[AXIAL] = (run * line[RADIAL] - rise * line[AXIAL]) / squared;
            position[RADIAL] = (run * line[AXIAL] + rise * line[RADIAL]) / squared;
        }
}

/* Adds the two Gauss points of a segment. `offsets` accumulates the weights, and the weights times
 * the distance across the line. */
static void add_segment(Pool *pool, const CutVertex ends[2], int ring, RingArcs *arcs,
                        double offsets[2])
{
    for (int g = -1; g <= 1; g += 2) {
        CutVertex at = cut_vertex_between(&ends[0], &ends[1], 0.5 + g / sqrt(12));
        double weight = (ends[1].of[PITCHWISE] - ends[0].of[PITCHWISE]) / 2;
        int counts[2] = {arcs->points.count, arcs->points.count};
        *APPEND(pool, arcs->rings, counts[0]) = ring;
        *APPEND(pool, arcs->points.weights, counts[1]) = weight;
        memcpy(APPEND(pool, arcs->points.at, arcs->points.count), &at.of[REFERENCE],
               sizeof(double[3]));
        offsets[0] += weight;
        offsets[1] += weight * at.of[AXIAL];
    }
}

static RingArcs *arcs_of(Pool *pool, const Facet *facet, StationRings *rings)
{
    RingArcs *last = rings->arcs_count ? &rings->arcs[rings->arcs_count - 1] : NULL;
    if (last && last->element == facet->element && last->side == facet->side)
        return last;
    last = APPEND(pool, rings->arcs, rings->arcs_count);
    *last = (RingArcs){facet->element, .side = facet->side};
    return last;
}

static void add_arcs(Pool *pool, const Facet *facet, StationRings *rings, double offsets[][2])
{
    CutVertex ends[2 * MAX_SIDES];
    for (int r = 0; r < rings->count; r++)
        for (int k = cut_polygon(&facet->polygon, RADIAL, rings->spans[r], PITCHWISE, ends); k;
             k -= 2)
            add_segment(pool, &ends[k - 2], r, arcs_of(pool, facet, rings), offsets[r]);
}

Status station_rings_find(Pool *pool, const Case *setup, const Meridian *meridian,
                          const char *station, int count, StationRings *rings, Error *error)
{
    SCRATCH_POOL(scratch);
    Cutter cutter = {.pool = scratch,
                     .setup = setup,
                     .meridian = meridian,
                     .subdivisions = subdivisions_new(scratch, SUBDIVISIONS, setup->mesh->order)};
    if (!strchr(station, '='))
        TRY(cut_boundary(&cutter, station, error));
    else if (cut_level(&cutter, station, error) != STATUS_OK)
        return FAIL_AT(error, "%.100s", station);
    double ends[2][2] = {{0}};
    double(*offsets)[2] = pool_allocate(scratch, (size_t)count, sizeof *offsets);
    find_ends(&cutter, ends);
    double line[2] = {ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]};
    double across[2] = {line[1], -line[0]};
    transform_to_line(&cutter, ends[0], line);
    *rings = (StationRings){
        .count = count,
        .positions = pool_allocate(pool, (size_t)count, sizeof *rings->positions),
        .spans = NEW(pool, double, count),
        .normal = {across[0] / hypot(line[0], line[1]), across[1] / hypot(line[0], line[1])}};
    for (int r = 0; r < count; r++)
        rings->spans[r] = (r + 0.5) / count;
    for (int k = 0; k < cutter.count; k++)
        add_arcs(pool, &cutter.facets[k], rings, offsets);
    for (int r = 0; r < count; r++)
        for (int d = 0; d < 2; d++)
            rings->positions[r][d] =
                ends[0][d] + rings->spans[r] * line[d] + offsets[r][1] / offsets[r][0] * across[d];
    return STATUS_OK;
}
