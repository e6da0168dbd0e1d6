/* Sampling a field on the blade-to-blade surface, and painting its polygons. */
#include "blade_to_blade_render.h"

#include "default_view.h"
#include "element_cut.h"

Rectangle blade_to_blade_default_view(const BladeToBlade *blade_to_blade, const Request *request,
                                      const bool walls[])
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = blade_to_blade->setup->mesh;
    Rectangle blades = RECTANGLE_EMPTY;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (!walls[face - mesh->faces])
            continue;
        const CutVertex *lattice = blade_to_blade->cuts[*face->element].vertices;
        CutVertex *ends;
        for (int k = blade_to_blade_side_segments(scratch, blade_to_blade, lattice, *face->element,
                                                  *face->side, &ends);
             k--;)
            rectangle_add(&blades, &ends[k].of[MAP_X]);
    }
    Rectangle view = view_near_bodies(blade_to_blade->box, blades);
    Interval along = rectangle_size(blades) > 0 ? blades.y : view.y;
    double length = blade_to_blade->surface.radius * shown_pitchwise_extent(request);
    if (length > 0)
        view.y = interval_widen(along, (length - interval_length(along)) / 2);
    return view;
}

/* Samples the field at the vertices of the cells that are cut, and moves those vertices by the
 * pitchwise `displacement` of the copy and with any deformation of the mesh. */
static CutVertex *sample_cut(Pool *pool, const BladeToBlade *blade_to_blade,
                             FieldSampler *field_sampler, const ElementCopy *copy,
                             PeriodicTransform transform, double displacement)
{
    const ElementCut *cut = &blade_to_blade->cuts[copy->element];
    const Subdivision *subdivision =
        &blade_to_blade->subdivisions->of[blade_to_blade->setup->mesh->shapes[copy->element]];
    CutVertex *vertices =
        pool_copy(pool, cut->vertices, (size_t)subdivision->points.count, sizeof *vertices);
    bool *is_sampled = NEW(pool, bool, subdivision->points.count);
    int vertex_count = shapes[subdivision->shape].vertex_count;
    field_sampler_select(field_sampler, copy->element, 0, BLADE_TO_BLADE_LEVEL);
    for (int c = 0; c < subdivision->count; c++) {
        if (!blade_to_blade_cuts_cell(blade_to_blade, vertices, vertex_count,
                                      subdivision->cells[c]))
            continue;
        for (int v = 0; v < vertex_count; v++) {
            int p = subdivision->cells[c][v];
            if (is_sampled[p])
                continue;
            is_sampled[p] = true;
            double x[3];
            vertices[p].of[MAP_VALUE] = field_sampler_value(field_sampler, p, transform, x);
            vertices[p].of[MAP_Y] += blade_to_blade->surface.radius * displacement;
            if (blade_to_blade->setup->motion_count)
                blade_to_blade_map(blade_to_blade, x, cut->reference_angle + displacement,
                                   &vertices[p]);
        }
    }
    return vertices;
}

static RasterVertex raster_vertex(const CutVertex *vertex)
{
    return (RasterVertex){vertex->of[MAP_X], vertex->of[MAP_Y], vertex->of[MAP_VALUE]};
}

/* Paints a fan of triangles about the mean of the polygon's vertices. */
static void paint_polygon(const Raster *raster, const CutPolygon *polygon)
{
    CutVertex middle = {{0}};
    for (int k = 0; k < 2 * polygon->count; k++)
        middle = cut_vertex_between(&middle, &polygon->ends[k / 2][k % 2], 1.0 / (k + 1));
    for (int e = 0; e < polygon->count; e++)
        raster_paint(raster, SHAPE_TRIANGLE, 1,
                     (RasterVertex[]){raster_vertex(&middle), raster_vertex(&polygon->ends[e][0]),
                                      raster_vertex(&polygon->ends[e][1])});
}

void blade_to_blade_render(Pool *pool, const BladeToBlade *blade_to_blade,
                           FieldSampler *field_sampler, const ElementCopy *copy, double time,
                           const Raster *raster, const bool walls[], LineSet *lines)
{
    SCRATCH_POOL(scratch);
    const Case *setup = blade_to_blade->setup;
    const ElementCut *cut = &blade_to_blade->cuts[copy->element];
    double displacement =
        copy->transform.distance + setup->rows[setup->element_rows[copy->element]].speed * time;
    Rectangle box =
        rectangle_widen(cut->box, setup->motion_count ? rectangle_size(raster->view) : 0);
    box.y = (Interval){box.y.low + blade_to_blade->surface.radius * displacement,
                       box.y.high + blade_to_blade->surface.radius * displacement};
    if (!cut->vertices || !rectangle_has_area(rectangle_intersection(box, raster->view)))
        return;
    const Subdivision *subdivision =
        &blade_to_blade->subdivisions->of[setup->mesh->shapes[copy->element]];
    const CutVertex *vertices = sample_cut(scratch, blade_to_blade, field_sampler, copy,
                                           element_copy_transform(setup, copy, time), displacement);
    for (int c = 0; c < subdivision->count; c++) {
        CutPolygon polygon;
        cut_cell(subdivision, c, vertices, MAP_SPAN, blade_to_blade->surface.level, &polygon);
        paint_polygon(raster, &polygon);
    }
    if (!lines)
        return;
    for (int s = 0; s < shapes[subdivision->shape].side_count; s++) {
        if (!walls[setup->mesh->element_faces[copy->element][s]])
            continue;
        CutVertex *ends;
        int count = blade_to_blade_side_segments(scratch, blade_to_blade, vertices, copy->element,
                                                 s, &ends);
        for (int k = 0; k < count; k += 2)
            line_set_add_segment(pool, lines, &ends[k].of[MAP_X], &ends[k + 1].of[MAP_X]);
    }
}
