/* Cutting the elements at a fraction of the span. */
#include "blade_to_blade.h"

#include "meridional_plane.h"

#include <string.h>

void blade_to_blade_map(const BladeToBlade *blade_to_blade, const double x[3],
                        double reference_angle, CutVertex *vertex)
{
    double coordinates[3];
    meridian_coordinates(&blade_to_blade->meridian, x, reference_angle, coordinates);
    vertex->of[MAP_X] = span_surface_distance(&blade_to_blade->surface, coordinates);
    vertex->of[MAP_Y] = blade_to_blade->surface.radius * coordinates[PITCHWISE];
}

static double span_at(const BladeToBlade *blade_to_blade, int element, const double x[3])
{
    double coordinates[3];
    meridian_coordinates(&blade_to_blade->meridian, x, 0, coordinates);
    return channel_span(&blade_to_blade->surface.channel,
                        blade_to_blade->setup->element_rows[element], coordinates);
}

static bool may_be_cut(const BladeToBlade *blade_to_blade, int element)
{
    const Mesh *mesh = blade_to_blade->setup->mesh;
    Interval range = INTERVAL_EMPTY;
    for (int n = lattice_count(mesh->shapes[element], mesh->order); n--;)
        interval_add(&range, span_at(blade_to_blade, element,
                                     mesh->nodes[mesh_element_nodes(mesh, element)[n]]));
    range = interval_widen(range, interval_length(range) / 4);
    return range.low <= blade_to_blade->surface.level &&
           blade_to_blade->surface.level <= range.high;
}

bool blade_to_blade_cuts_cell(const BladeToBlade *blade_to_blade, const CutVertex vertices[],
                              int count, const int cell[])
{
    int above = 0;
    for (int v = 0; v < count; v++)
        above += vertices[cell[v]].of[MAP_SPAN] > blade_to_blade->surface.level;
    return above > 0 && above < count;
}

static ElementCut element_cut_new(Pool *pool, const BladeToBlade *blade_to_blade, int element)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = blade_to_blade->setup->mesh;
    const Subdivision *subdivision = &blade_to_blade->subdivisions->of[mesh->shapes[element]];
    int count = subdivision->points.count;
    int vertex_count = shapes[subdivision->shape].vertex_count;
    CutVertex *vertices = NEW(scratch, CutVertex, count);
    ElementCut cut = {.reference_angle = meridian_element_pitchwise(&blade_to_blade->meridian,
                                                                    blade_to_blade->setup, element),
                      .box = RECTANGLE_EMPTY};
    double nodes[MAX_ELEMENT_NODES][3];
    mesh_gather(mesh, element, mesh->nodes, nodes);
    for (int p = 0; p < count; p++) {
        Mapping map = basis_map(&subdivision->geometry, p, nodes);
        vertices[p].of[MAP_SPAN] = span_at(blade_to_blade, element, map.position);
        blade_to_blade_map(blade_to_blade, map.position, cut.reference_angle, &vertices[p]);
    }
    for (int c = 0; c < subdivision->count; c++)
        if (blade_to_blade_cuts_cell(blade_to_blade, vertices, vertex_count, subdivision->cells[c]))
            for (int v = 0; v < vertex_count; v++)
                rectangle_add(&cut.box, &vertices[subdivision->cells[c][v]].of[MAP_X]);
    if (rectangle_has_area(cut.box))
        cut.vertices = pool_copy(pool, vertices, (size_t)count, sizeof *vertices);
    return cut;
}

Status blade_to_blade_new(Pool *pool, const Request *request, BladeToBlade **result, Error *error)
{
    const Mesh *mesh = request->dataset->mesh;
    BladeToBlade *blade_to_blade = *result = NEW(pool, BladeToBlade, 1);
    *blade_to_blade = (BladeToBlade){
        .setup = request->dataset->setup,
        .subdivisions = subdivisions_new(pool, 1 << BLADE_TO_BLADE_LEVEL, mesh->order),
        .cuts = NEW(pool, ElementCut, mesh->element_count),
        .box = RECTANGLE_EMPTY};
    TRY(meridional_plane_find(request, "--span", &blade_to_blade->meridian, error));
    if (span_surface_find(pool, blade_to_blade->setup, request->span, &blade_to_blade->surface,
                          error) != STATUS_OK)
        return FAIL_AT(error, "%s", request->dataset->name);
    for (int e = 0; e < mesh->element_count; e++) {
        ElementCut *cut = &blade_to_blade->cuts[e];
        if (may_be_cut(blade_to_blade, e))
            *cut = element_cut_new(pool, blade_to_blade, e);
        if (cut->vertices)
            blade_to_blade->box = rectangle_union(blade_to_blade->box, cut->box);
    }
    return rectangle_has_area(blade_to_blade->box)
               ? STATUS_OK
               : FAIL(error, "the mesh has no elements at a span of %g; change --span",
                      request->span);
}

int blade_to_blade_side_segments(Pool *pool, const BladeToBlade *blade_to_blade,
                                 const CutVertex lattice[], int element, int side, CutVertex **ends)
{
    *ends = NULL;
    if (!lattice)
        return 0;
    Shape shape = blade_to_blade->setup->mesh->shapes[element];
    const Subdivision *face = &blade_to_blade->subdivisions->of[shapes[shape].sides[side].shape];
    CutVertex *vertices = NEW(pool, CutVertex, face->points.count);
    for (int p = 0; p < face->points.count; p++) {
        vertices[p] = lattice[subdivision_side_point(blade_to_blade->subdivisions, shape, side, p)];
        memcpy(&vertices[p].of[MAP_VALUE], face->points.at[p], sizeof(double[3]));
    }
    int count = 0;
    for (int c = 0; c < face->count; c++) {
        CutVertex found[2 * MAX_SIDES];
        CutPolygon polygon;
        polygon_of_cell(face, c, vertices, &polygon);
        for (int k = cut_polygon(&polygon, MAP_SPAN, blade_to_blade->surface.level, MAP_X, found);
             k--;)
            *APPEND(pool, *ends, count) = found[k];
    }
    return count;
}
