/* Cutting the elements at a fraction of the span, and painting the cuts. */
#include "unrolled.h"

#include "framing.h"
#include "model/rows.h"

#include <string.h>

enum { LEVEL = 3 }; /* of the elements' division */

static void map_corner(const Unrolled *unrolled, const double x[3], double near, Corner *corner)
{
    double place[3];
    meridian_place(&unrolled->meridian, x, near, place);
    corner->of[MAP_X] = slice_distance(&unrolled->slice, place);
    corner->of[MAP_Y] = unrolled->slice.radius * place[PITCHWISE];
}

static double span_at(const Unrolled *unrolled, int element, const double x[3])
{
    double place[3];
    meridian_place(&unrolled->meridian, x, 0, place);
    return channel_span(&unrolled->slice.channel, unrolled->setup->element_rows[element], place);
}

static bool may_reach(const Unrolled *unrolled, int element)
{
    const Mesh *mesh = unrolled->setup->mesh;
    Interval own = INTERVAL_EMPTY;
    for (int n = lattice_count(mesh->shapes[element], mesh->order); n--;)
        interval_add(&own,
                     span_at(unrolled, element, mesh->nodes[mesh_element_nodes(mesh, element)[n]]));
    own = interval_widen(own, interval_length(own) / 4);
    return own.low <= unrolled->slice.level && unrolled->slice.level <= own.high;
}

static bool is_cut(const Unrolled *unrolled, const Corner all[], int count, const int cell[])
{
    int above = 0;
    for (int v = 0; v < count; v++)
        above += all[cell[v]].of[MAP_SPAN] > unrolled->slice.level;
    return above % count;
}

static Scrap scrap_new(Pool *pool, const Unrolled *unrolled, int element)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = unrolled->setup->mesh;
    const Dicing *dicing = &unrolled->dicings->of[mesh->shapes[element]];
    int count = dicing->points.count, vertices = shapes[dicing->shape].vertex_count;
    Corner *corners = NEW(scratch, Corner, count);
    Scrap scrap = {NULL, meridian_near(&unrolled->meridian, unrolled->setup, element),
                   WINDOW_EMPTY};
    double nodes[MAX_ELEMENT_NODES][3];
    mesh_gather(mesh, element, mesh->nodes, nodes);
    for (int p = 0; p < count; p++) {
        Mapping map = basis_map(&dicing->geometry, p, nodes);
        corners[p].of[MAP_SPAN] = span_at(unrolled, element, map.position);
        map_corner(unrolled, map.position, scrap.near, &corners[p]);
    }
    for (int c = 0; c < dicing->count; c++)
        for (int v = is_cut(unrolled, corners, vertices, dicing->cells[c]) ? vertices : 0; v--;)
            window_add(&scrap.box, &corners[dicing->cells[c][v]].of[MAP_X]);
    if (window_has_area(scrap.box))
        scrap.corners = pool_copy(pool, corners, (size_t)count, sizeof *corners);
    return scrap;
}

Status unrolled_new(Pool *pool, const Request *request, Unrolled **result, Error *error)
{
    const Mesh *mesh = request->dataset->mesh;
    Unrolled *unrolled = *result = NEW(pool, Unrolled, 1);
    *unrolled =
        (Unrolled){request->dataset->setup, .dicings = dicings_new(pool, 1 << LEVEL, mesh->order),
                   .scraps = NEW(pool, Scrap, mesh->element_count), .reach = WINDOW_EMPTY};
    TRY(meridian_find(request, "--span", &unrolled->meridian, error));
    if (slice_find(pool, unrolled->setup, request->span, &unrolled->slice, error) != STATUS_OK)
        return FAIL_AT(error, "%s", request->dataset->name);
    for (int e = 0; e < mesh->element_count; e++) {
        Scrap *scrap = &unrolled->scraps[e];
        if (may_reach(unrolled, e))
            *scrap = scrap_new(pool, unrolled, e);
        if (scrap->corners)
            unrolled->reach = window_union(unrolled->reach, scrap->box);
    }
    return window_has_area(unrolled->reach)
               ? STATUS_OK
               : FAIL(error, "the mesh has no elements at a span of %g; change --span",
                      request->span);
}

static int cut_side(Pool *pool, const Unrolled *unrolled, const Corner all[], int element, int side,
                    Corner **ends)
{
    Shape shape = unrolled->setup->mesh->shapes[element];
    const Dicing *face = &unrolled->dicings->of[shapes[shape].sides[side].shape];
    Corner *corners = NEW(pool, Corner, face->points.count);
    for (int p = 0; p < face->points.count && all; p++) {
        corners[p] = all[dicing_side_point(unrolled->dicings, shape, side, p)];
        memcpy(&corners[p].of[MAP_VALUE], face->points.at[p], sizeof(double[3]));
    }
    int count = 0;
    *ends = NULL;
    for (int c = 0; c < face->count && all; c++) {
        Corner found[2 * MAX_SIDES];
        Outline outline;
        outline_of_cell(face, c, corners, &outline);
        for (int k = cut_outline(&outline, MAP_SPAN, unrolled->slice.level, MAP_X, found); k--;)
            *APPEND(pool, *ends, count) = found[k];
    }
    return count;
}

int unrolled_chords(Pool *pool, const Unrolled *unrolled, int element, int side, Corner **ends)
{
    return cut_side(pool, unrolled, unrolled->scraps[element].corners, element, side, ends);
}

Window unrolled_window(const Unrolled *unrolled, const Request *request, const bool walls[])
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = unrolled->setup->mesh;
    Window blades = WINDOW_EMPTY;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        Corner *ends;
        for (int k = walls[face - mesh->faces]
                         ? unrolled_chords(scratch, unrolled, *face->element, *face->side, &ends)
                         : 0;
             k--;)
            window_add(&blades, &ends[k].of[MAP_X]);
    }
    Window window = near_bodies(unrolled->reach, blades);
    Interval along = window_size(blades) > 0 ? blades.y : window.y;
    double length = unrolled->slice.radius * shown_stretch(request);
    if (length > 0)
        window.y = interval_widen(along, (length - interval_length(along)) / 2);
    return window;
}

/* Only the corners of the cells that are cut get a value. Those of a mesh that deforms move. */
static Corner *sample_scrap(Pool *pool, const Unrolled *unrolled, Easel *easel, const Copy *copy,
                            PeriodicTransform shift, double travel)
{
    const Scrap *scrap = &unrolled->scraps[copy->element];
    const Dicing *dicing = &unrolled->dicings->of[unrolled->setup->mesh->shapes[copy->element]];
    Corner *all = pool_copy(pool, scrap->corners, (size_t)dicing->points.count, sizeof *all);
    bool *is_known = NEW(pool, bool, dicing->points.count);
    int vertices = shapes[dicing->shape].vertex_count;
    easel_select(easel, copy->element, 0, LEVEL);
    for (int c = 0; c < dicing->count; c++)
        for (int v = is_cut(unrolled, all, vertices, dicing->cells[c]) ? vertices : 0; v--;) {
            int p = dicing->cells[c][v];
            double x[3];
            if (is_known[p])
                continue;
            is_known[p] = true;
            all[p].of[MAP_VALUE] = easel_value(easel, p, shift, x);
            all[p].of[MAP_Y] += unrolled->slice.radius * travel;
            if (unrolled->setup->motion_count)
                map_corner(unrolled, x, scrap->near + travel, &all[p]);
        }
    return all;
}

static Vertex vertex_of(const Corner *corner)
{
    return (Vertex){corner->of[MAP_X], corner->of[MAP_Y], corner->of[MAP_VALUE]};
}

/* As a fan about its middle. */
static void paint_outline(const Raster *raster, const Outline *outline)
{
    Corner middle = {{0}};
    for (int k = 0; k < 2 * outline->count; k++)
        middle = corner_between(&middle, &outline->ends[k / 2][k % 2], 1.0 / (k + 1));
    for (int e = 0; e < outline->count; e++)
        raster_paint(raster, SHAPE_TRIANGLE, 1,
                     (Vertex[]){vertex_of(&middle), vertex_of(&outline->ends[e][0]),
                                vertex_of(&outline->ends[e][1])});
}

void unrolled_draw(Pool *pool, const Unrolled *unrolled, Easel *easel, const Copy *copy,
                   double time, const Raster *raster, const bool walls[], Strokes *strokes)
{
    SCRATCH_POOL(scratch);
    const Case *setup = unrolled->setup;
    const Scrap *scrap = &unrolled->scraps[copy->element];
    double travel =
        copy->shift.distance + setup->rows[setup->element_rows[copy->element]].speed * time;
    Window box = window_widen(scrap->box, setup->motion_count ? window_size(raster->window) : 0);
    box.y = (Interval){box.y.low + unrolled->slice.radius * travel,
                       box.y.high + unrolled->slice.radius * travel};
    if (!scrap->corners || !window_has_area(window_common(box, raster->window)))
        return;
    const Dicing *dicing = &unrolled->dicings->of[setup->mesh->shapes[copy->element]];
    const Corner *all =
        sample_scrap(scratch, unrolled, easel, copy, copy_shift(setup, copy, time), travel);
    for (int c = 0; c < dicing->count; c++) {
        Outline outline;
        cut_cell(dicing, c, all, MAP_SPAN, unrolled->slice.level, &outline);
        paint_outline(raster, &outline);
    }
    for (int s = 0; strokes && s < shapes[dicing->shape].side_count; s++) {
        Corner *ends;
        int count = walls[setup->mesh->element_faces[copy->element][s]]
                        ? cut_side(scratch, unrolled, all, copy->element, s, &ends)
                        : 0;
        for (int k = 0; k < count; k += 2)
            strokes_add_line(pool, strokes, &ends[k].of[MAP_X], &ends[k + 1].of[MAP_X]);
    }
}
