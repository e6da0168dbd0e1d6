/* Sampling curved elements and edges as finely as a picture shows them. */
#include "renderer.h"

#include "blade_to_blade_render.h"
#include "passages.h"

#include "base/vec3.h"

enum { PIXELS_PER_STEP = 5, STEPS_PER_DEGREE = 6 };

/* The bounding box of an element's nodes, widened by this fraction of its size, holds the curved
 * element. */
static const double CURVATURE_MARGIN = 0.25;

static int choose_level(const Raster *raster, Rectangle box)
{
    double pixels = rectangle_size(box) * raster->width / interval_length(raster->view.x);
    return (int)fmin(FINEST_LEVEL, fmax(1, ceil(log2(pixels / PIXELS_PER_STEP))));
}

static void paint_copy(FieldSampler *field_sampler, const ElementCopy *copy, double time, int level,
                       const Raster *raster)
{
    SCRATCH_POOL(scratch);
    const Case *setup = field_sampler->solution.space->setup;
    field_sampler_select(field_sampler, copy->element, 0, level);
    RasterVertex *vertices = NEW(scratch, RasterVertex, field_sampler->sampler->points.count);
    for (int p = 0; p < field_sampler->sampler->points.count; p++) {
        double x[3];
        double value =
            field_sampler_value(field_sampler, p, element_copy_transform(setup, copy, time), x);
        vertices[p] = (RasterVertex){x[0], x[1], value};
    }
    raster_paint(raster, setup->mesh->shapes[copy->element], 1 << level, vertices);
}

static const Tabulation *side_table(Renderer *renderer, Shape shape, int side)
{
    Pool *cache_pool = renderer->request->pool;
    int order = renderer->request->dataset->mesh->order;
    Tabulation *table = &renderer->sides[shape][side];
    if (table->value)
        return table;
    Points line = points_lattice(cache_pool, SHAPE_LINE, order > 1 ? STEPS_PER_DEGREE * order : 1);
    Points points = points_new(cache_pool, line.count);
    for (int p = 0; p < line.count; p++)
        shape_side_point(shape, side, line.at[p], points.at[p]);
    *table = basis_nodal(cache_pool, shape, order, points);
    return table;
}

/* Adds only as many points as keep the polyline within `tolerance` of the curved side. */
static void trace_side(Pool *pool, const Tabulation *table, const double nodes[][3],
                       double tolerance, LineSet *lines)
{
    double curve[STEPS_PER_DEGREE * MAX_GEOMETRIC_ORDER + 1][3] = {{0}};
    for (int p = 0; p < table->points; p++)
        for (int n = 0; n < table->functions; n++)
            vec3_add(curve[p], table->value[n * table->points + p], nodes[n]);
    line_set_add_point(pool, lines, curve[0]);
    for (int p = 1, last = 0; p + 1 < table->points; p++) {
        const double *a = curve[last], *b = curve[p + 1], *c = curve[(last + p + 1) / 2];
        if (fabs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) >
            tolerance * vec3_distance(a, b)) {
            line_set_add_point(pool, lines, curve[p]);
            last = p;
        }
    }
    line_set_add_point(pool, lines, curve[table->points - 1]);
    line_set_add_point(pool, lines, (double[]){NAN, NAN});
}

/* A face between two elements is drawn by the first of them, and by both if they lie in different
 * passages. */
static void trace_copy(Pool *pool, Renderer *renderer, int element, const double nodes[][3],
                       LineSet lines[])
{
    const Mesh *mesh = renderer->request->dataset->mesh;
    Shape shape = mesh->shapes[element];
    for (int s = 0; s < shapes[shape].side_count; s++) {
        int face = mesh->element_faces[element][s];
        int first = mesh->faces[face].element[0];
        if (renderer->face_line_sets[face] != NONE &&
            (first == element ||
             (mesh->origins && mesh->origins[first].copy != mesh->origins[element].copy)))
            trace_side(pool, side_table(renderer, shape, s), nodes,
                       1e-4 * rectangle_size(renderer->view),
                       &lines[renderer->face_line_sets[face]]);
    }
}

static Status render_sector(Pool *pool, Renderer *renderer, const SectorCopy *sector, double time,
                            const Raster *raster, LineSet lines[], Error *error)
{
    SCRATCH_POOL(scratch);
    const Dataset *dataset = renderer->request->dataset;
    const Mesh *mesh = dataset->mesh;
    Solution solution = renderer->solution;
    if (dataset->setup)
        TRY(solution_shift(renderer->request, scratch, sector->offset, &solution, error));
    FieldSampler field_sampler = raster
                                     ? field_sampler_new(scratch, renderer->request,
                                                         renderer->field, &solution, sector->offset)
                                     : (FieldSampler){0};
    for (const ElementCopy *copy = sector->copies; copy < sector->copies + sector->count; copy++) {
        if (renderer->blade_to_blade) {
            blade_to_blade_render(pool, renderer->blade_to_blade, &field_sampler, copy, time,
                                  raster, renderer->walls, lines);
            continue;
        }
        double nodes[MAX_ELEMENT_NODES][3];
        element_copy_nodes(dataset, copy,
                           dataset->setup ? solution.problem->placements->positions : mesh->nodes,
                           time, nodes);
        Rectangle box = RECTANGLE_EMPTY;
        for (int n = lattice_count(mesh->shapes[copy->element], mesh->order); n--;)
            rectangle_add(&box, nodes[n]);
        if (!rectangle_has_area(rectangle_intersection(
                renderer->view, rectangle_widen(box, CURVATURE_MARGIN * rectangle_size(box)))))
            continue;
        if (raster)
            paint_copy(&field_sampler, copy, time, choose_level(raster, box), raster);
        if (lines)
            trace_copy(pool, renderer, copy->element, nodes, lines);
    }
    return STATUS_OK;
}

/* Lays out the passages that lie in the view. A 2D annulus is shown whole. */
static Status fill_view(Pool *pool, const Renderer *renderer, double time, PassageLayout *layout,
                        Error *error)
{
    const Dataset *dataset = renderer->request->dataset;
    const Periodicity *periodicity = &dataset->setup->periodicity;
    Rectangle view = renderer->view;
    if (renderer->blade_to_blade) {
        double radius = renderer->blade_to_blade->surface.radius;
        return passages_in_range(pool, dataset,
                                 (Interval){view.y.low / radius, view.y.high / radius}, time,
                                 layout, error);
    }
    if (periodicity->is_rotational)
        return passages_by_count(pool, dataset, FULL_ANNULUS, time, layout, error);
    Interval range = INTERVAL_EMPTY;
    for (int corner = 0; corner < 4; corner++)
        interval_add(&range, vec3_dot(periodicity->direction,
                                      (double[3]){corner % 2 ? view.x.low : view.x.high,
                                                  corner / 2 ? view.y.low : view.y.high}));
    return passages_in_range(pool, dataset, range, time, layout, error);
}

Status render_frame(Pool *pool, Renderer *renderer, double time, const Raster *raster,
                    LineSet lines[], Error *error)
{
    SCRATCH_POOL(scratch);
    const Request *request = renderer->request;
    if (renderer->meridional) {
        meridional_mean_render(pool, renderer->meridional, raster, renderer->walls, lines);
        return STATUS_OK;
    }
    PassageLayout layout;
    TRY(renderer->fills_view ? fill_view(scratch, renderer, time, &layout, error)
                             : passages_by_count(scratch, request->dataset, request->passages, time,
                                                 &layout, error));
    if (request->dataset->setup)
        TRY(solution_load(request, scratch, time, &renderer->solution, error));
    for (const SectorCopy *sector = layout.sectors; sector < layout.sectors + layout.count;
         sector++)
        TRY(render_sector(pool, renderer, sector, time, raster, lines, error));
    return STATUS_OK;
}
