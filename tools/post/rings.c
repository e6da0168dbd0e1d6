/* Cutting a mesh at a station, and that cut into rings. */
#include "rings.h"

#include "cut.h"
#include "model/channel.h"

#include <string.h>
#include <strings.h>

enum { STEPS = 12 };

/* A corner has its place, and then its coordinates in the element or the side. */
enum { REFERENCE = PITCHWISE + 1 };

/* One of the station's polygons. */
typedef struct {
    int element, side;
    Outline outline;
} Facet;

typedef struct {
    Pool *pool;
    const Case *setup;
    const Meridian *meridian;
    const Dicings *dicings;
    int count;
    Facet *facets; /* those of an element come together */
} Cutter;

static Corner *place_corners(Pool *pool, const Cutter *cutter, int element, int side)
{
    const Mesh *mesh = cutter->setup->mesh;
    Shape shape = mesh->shapes[element];
    const Dicing *solid = &cutter->dicings->of[shape],
                 *own =
                     side == NONE ? solid : &cutter->dicings->of[shapes[shape].sides[side].shape];
    Corner *corners = NEW(pool, Corner, own->points.count);
    double nodes[MAX_ELEMENT_NODES][3],
        near = meridian_near(cutter->meridian, cutter->setup, element);
    mesh_gather(mesh, element, mesh->nodes, nodes);
    for (int p = 0; p < own->points.count; p++) {
        int point = side == NONE ? p : dicing_side_point(cutter->dicings, shape, side, p);
        meridian_place(cutter->meridian, basis_map(&solid->geometry, point, nodes).position, near,
                       corners[p].of);
        memcpy(&corners[p].of[REFERENCE], own->points.at[p], sizeof(double[3]));
    }
    return corners;
}

/* A side as a whole; or, if that is NONE, the element where a coordinate has a level. */
static void add_facets(Cutter *cutter, int element, int side, int key, double level)
{
    SCRATCH_POOL(scratch);
    Shape shape = cutter->setup->mesh->shapes[element];
    const Dicing *dicing =
        &cutter->dicings->of[side == NONE ? shape : shapes[shape].sides[side].shape];
    const Corner *all = place_corners(scratch, cutter, element, side);
    for (int c = 0; c < dicing->count; c++) {
        Outline outline;
        if (side == NONE)
            cut_cell(dicing, c, all, key, level, &outline);
        else
            outline_of_cell(dicing, c, all, &outline);
        if (outline.count)
            *APPEND(cutter->pool, cutter->facets, cutter->count) = (Facet){element, side, outline};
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
        if ((boundary && !boundary->type->removes_null_space) ||
            !meridian_follows(setup, &(Group){.count = 1, .members = (int[]){*f}}))
            return FAIL(error,
                        "'%s' does not lie across the flow from hub to shroud; name an inlet, an "
                        "outlet, a side of an interface, or a level such as axial=0.1",
                        name);
        add_facets(cutter, setup->mesh->faces[*f].element[0], setup->mesh->faces[*f].side[0], 0, 0);
    }
    return cutter->facets ? STATUS_OK
                          : FAIL(error, "'%s' has no faces; name another station", name);
}

/* The mesh's own axis may name a coordinate that runs along it. */
static Status find_key(const Cutter *cutter, const char *name, int *key, Error *error)
{
    const Meridian *meridian = cutter->meridian;
    Guess guess = {.wanted = name};
    for (*key = AXIAL; *key <= RADIAL; ++*key) {
        const double *along = *key == AXIAL ? meridian->axial : meridian->upward;
        if (guess_offer(&guess, meridian_column(cutter->pool, cutter->setup, *key).name))
            return STATUS_OK;
        for (int d = 0; d < 3; d++)
            if (along[d] > 1 - 1e-9 && guess_offer(&guess, (const char *[]){"x", "y", "z"}[d]))
                return STATUS_OK;
    }
    return guess_fail(&guess, "coordinate", error);
}

static bool may_reach(const Cutter *cutter, int element, int key, double level)
{
    const Mesh *mesh = cutter->setup->mesh;
    Interval own = INTERVAL_EMPTY;
    for (int n = lattice_count(mesh->shapes[element], mesh->order); n--;) {
        double place[3];
        meridian_place(cutter->meridian, mesh->nodes[mesh_element_nodes(mesh, element)[n]], 0,
                       place);
        interval_add(&own, place[key]);
    }
    own = interval_widen(own, interval_length(own) / 2);
    return own.low <= level && level <= own.high;
}

/* The level is moved a little into the mesh, and so off any faces that lie on it. */
static Status cut_level(Cutter *cutter, const char *text, Error *error)
{
    const double NUDGE = 1e-7;
    const Meridian *meridian = cutter->meridian;
    char **parts;
    int key;
    double level;
    if (text_split(cutter->pool, text, '=', &parts) != 2)
        return FAIL(error, "a level is written as in axial=0.1");
    TRY(find_key(cutter, parts[0], &key, error));
    TRY(formula_number(parts[1], &level, error));
    Interval reach = {meridian->low[key], meridian->high[key]};
    level += copysign(NUDGE * meridian->size, reach.low + reach.high - 2 * level);
    for (int e = 0; e < cutter->setup->mesh->element_count; e++)
        if (may_reach(cutter, e, key, level))
            add_facets(cutter, e, NONE, key, level);
    return cutter->count
               ? STATUS_OK
               : FAIL(error,
                      "it misses the mesh, whose %s runs from %g to %g; give a level between",
                      key == AXIAL ? "axial coordinate"
                                   : meridian_column(cutter->pool, cutter->setup, key).name,
                      reach.low, reach.high);
}

static void find_furthest(const Cutter *cutter, const double from[2], double furthest[2])
{
    double most = -1;
    for (const Facet *f = cutter->facets; f < cutter->facets + cutter->count; f++)
        for (int k = 0; k < 2 * f->outline.count; k++) {
            const double *place = f->outline.ends[k / 2][k % 2].of;
            double gap = hypot(place[AXIAL] - from[AXIAL], place[RADIAL] - from[RADIAL]);
            if (gap > most)
                memcpy(furthest, place, sizeof(double[2]));
            most = fmax(most, gap);
        }
}

/* The hub's end comes first. Without a hub, that is the one nearer to the axis, or to its start. */
static void find_ends(const Cutter *cutter, double ends[2][2])
{
    SCRATCH_POOL(scratch);
    const Case *setup = cutter->setup;
    find_furthest(cutter, cutter->facets->outline.ends[0][0].of, ends[0]);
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

/* A corner's axial and radial coordinates become those across and along the line between the ends,
 * over its length. */
static void turn_to_line(const Cutter *cutter, const double start[2], const double line[2])
{
    double squared = line[0] * line[0] + line[1] * line[1];
    for (Facet *f = cutter->facets; f < cutter->facets + cutter->count; f++)
        for (int k = 0; k < 2 * f->outline.count; k++) {
            double *place = f->outline.ends[k / 2][k % 2].of;
            double run = place[AXIAL] - start[AXIAL], rise = place[RADIAL] - start[RADIAL];
            place[AXIAL] = (run * line[RADIAL] - rise * line[AXIAL]) / squared;
            place[RADIAL] = (run * line[AXIAL] + rise * line[RADIAL]) / squared;
        }
}

/* Gauss's rule of two points. `offsets` sums the weights, and those times the distance across. */
static void add_chord(Pool *pool, const Corner ends[2], int ring, Arcs *arcs, double offsets[2])
{
    for (int g = -1; g <= 1; g += 2) {
        Corner at = corner_between(&ends[0], &ends[1], 0.5 + g / sqrt(12));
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

static Arcs *arcs_of(Pool *pool, const Facet *facet, Rings *rings)
{
    Arcs *last = rings->arcs_count ? &rings->arcs[rings->arcs_count - 1] : NULL;
    if (last && last->element == facet->element && last->side == facet->side)
        return last;
    last = APPEND(pool, rings->arcs, rings->arcs_count);
    *last = (Arcs){facet->element, .side = facet->side};
    return last;
}

static void add_arcs(Pool *pool, const Facet *facet, Rings *rings, double offsets[][2])
{
    Corner ends[2 * MAX_SIDES];
    for (int r = 0; r < rings->count; r++)
        for (int k = cut_outline(&facet->outline, RADIAL, rings->spans[r], PITCHWISE, ends); k;
             k -= 2)
            add_chord(pool, &ends[k - 2], r, arcs_of(pool, facet, rings), offsets[r]);
}

Status rings_find(Pool *pool, const Case *setup, const Meridian *meridian, const char *station,
                  int count, Rings *rings, Error *error)
{
    SCRATCH_POOL(scratch);
    Cutter cutter = {scratch, setup, meridian,
                     .dicings = dicings_new(scratch, STEPS, setup->mesh->order)};
    if (!strchr(station, '='))
        TRY(cut_boundary(&cutter, station, error));
    else if (cut_level(&cutter, station, error) != STATUS_OK)
        return FAIL_AT(error, "%.100s", station);
    double ends[2][2] = {{0}},
           (*offsets)[2] = pool_allocate(scratch, (size_t)count, sizeof *offsets);
    find_ends(&cutter, ends);
    double line[2] = {ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]},
           across[2] = {line[1], -line[0]};
    turn_to_line(&cutter, ends[0], line);
    *rings = (Rings){
        count, pool_allocate(pool, (size_t)count, sizeof *rings->places), NEW(pool, double, count),
        .normal = {across[0] / hypot(line[0], line[1]), across[1] / hypot(line[0], line[1])}};
    for (int r = 0; r < count; r++)
        rings->spans[r] = (r + 0.5) / count;
    for (int k = 0; k < cutter.count; k++)
        add_arcs(pool, &cutter.facets[k], rings, offsets);
    for (int r = 0; r < count; r++)
        for (int d = 0; d < 2; d++)
            rings->places[r][d] =
                ends[0][d] + rings->spans[r] * line[d] + offsets[r][1] / offsets[r][0] * across[d];
    return STATUS_OK;
}
