/* Sampling curved elements and edges as finely as a picture shows them. */
#include "scene.h"

#include "base/vec3.h"

enum { PIXELS_A_STEP = 5, STEPS_A_DEGREE = 6 };

/* What an element's nodes are widened by to hold its curves, in its own size. */
static const double BULGE = 0.25;

static int choose_level(const Raster *raster, Window box)
{
    double pixels = window_size(box) * raster->width / interval_length(raster->window.x);
    return (int)fmin(FINEST_LEVEL, fmax(1, ceil(log2(pixels / PIXELS_A_STEP))));
}

static void paint_copy(Easel *easel, const Copy *copy, double time, int level, const Raster *raster)
{
    SCRATCH_POOL(scratch);
    const Case *setup = easel->view.space->setup;
    easel_select(easel, copy->element, 0, level);
    Vertex *vertices = NEW(scratch, Vertex, easel->sampler->points.count);
    for (int p = 0; p < easel->sampler->points.count; p++) {
        double x[3], value = easel_value(easel, p, copy_shift(setup, copy, time), x);
        vertices[p] = (Vertex){x[0], x[1], value};
    }
    raster_paint(raster, setup->mesh->shapes[copy->element], 1 << level, vertices);
}

static const Tabulation *side_table(Scene *scene, Shape shape, int side)
{
    Pool *lasting = scene->request->pool;
    int order = scene->request->dataset->mesh->order;
    Tabulation *table = &scene->sides[shape][side];
    if (table->value)
        return table;
    Points line = points_lattice(lasting, SHAPE_LINE, order > 1 ? STEPS_A_DEGREE * order : 1),
           points = points_new(lasting, line.count);
    for (int p = 0; p < line.count; p++)
        shape_side_point(shape, side, line.at[p], points.at[p]);
    *table = basis_nodal(lasting, shape, order, points);
    return table;
}

/* Only as many points as keep the line within `tolerance` of the curve. */
static void trace_side(Pool *pool, const Tabulation *table, const double nodes[][3],
                       double tolerance, Strokes *strokes)
{
    double curve[STEPS_A_DEGREE * MAX_GEOMETRIC_ORDER + 1][3] = {{0}};
    for (int p = 0; p < table->points; p++)
        for (int n = 0; n < table->functions; n++)
            vec3_add(curve[p], table->value[n * table->points + p], nodes[n]);
    strokes_add_point(pool, strokes, curve[0]);
    for (int p = 1, last = 0; p + 1 < table->points; p++) {
        const double *a = curve[last], *b = curve[p + 1], *c = curve[(last + p + 1) / 2];
        if (fabs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) >
            tolerance * vec3_distance(a, b))
            strokes_add_point(pool, strokes, curve[last = p]);
    }
    strokes_add_point(pool, strokes, curve[table->points - 1]);
    strokes_add_point(pool, strokes, (double[]){NAN, NAN});
}

/* A face between elements is drawn by its first, unless that is in another passage. */
static void trace_copy(Pool *pool, Scene *scene, int element, const double nodes[][3],
                       Strokes strokes[])
{
    const Mesh *mesh = scene->request->dataset->mesh;
    Shape shape = mesh->shapes[element];
    for (int s = 0; s < shapes[shape].side_count; s++) {
        int face = mesh->element_faces[element][s], first = mesh->faces[face].element[0];
        if (scene->face_strokes[face] != NONE &&
            (first == element ||
             (mesh->origins && mesh->origins[first].copy != mesh->origins[element].copy)))
            trace_side(pool, side_table(scene, shape, s), nodes, 1e-4 * window_size(scene->window),
                       &strokes[scene->face_strokes[face]]);
    }
}

static Status draw_layer(Pool *pool, Scene *scene, const Layer *layer, double time,
                         const Raster *raster, Strokes strokes[], Error *error)
{
    SCRATCH_POOL(scratch);
    const Dataset *dataset = scene->request->dataset;
    const Mesh *mesh = dataset->mesh;
    View view = scene->view;
    if (dataset->setup)
        TRY(view_shift(scene->request, scratch, layer->spans, &view, error));
    Easel easel =
        raster ? easel_new(scratch, scene->request, scene->field, &view, layer->spans) : (Easel){0};
    for (const Copy *copy = layer->copies; copy < layer->copies + layer->count; copy++) {
        if (scene->unrolled) {
            unrolled_draw(pool, scene->unrolled, &easel, copy, time, raster, scene->walls, strokes);
            continue;
        }
        double nodes[MAX_ELEMENT_NODES][3];
        copy_nodes(dataset, copy,
                   dataset->setup ? view.problem->placements->positions : mesh->nodes, time, nodes);
        Window box = WINDOW_EMPTY;
        for (int n = lattice_count(mesh->shapes[copy->element], mesh->order); n--;)
            window_add(&box, nodes[n]);
        if (!window_has_area(
                window_common(scene->window, window_widen(box, BULGE * window_size(box)))))
            continue;
        if (raster)
            paint_copy(&easel, copy, time, choose_level(raster, box), raster);
        if (strokes)
            trace_copy(pool, scene, copy->element, nodes, strokes);
    }
    return STATUS_OK;
}

/* The stretch of the track that lies in view. A 2D wheel is seen whole. */
static Status fill_window(Pool *pool, const Scene *scene, double time, Layout *layout, Error *error)
{
    const Dataset *dataset = scene->request->dataset;
    const Periodicity *periodicity = &dataset->setup->periodicity;
    Window window = scene->window;
    if (scene->unrolled) {
        double radius = scene->unrolled->slice.radius;
        return layout_fill(pool, dataset, (Interval){window.y.low / radius, window.y.high / radius},
                           time, layout, error);
    }
    if (periodicity->turns)
        return layout_count(pool, dataset, WHOLE_WHEEL, time, layout, error);
    Interval seen = INTERVAL_EMPTY;
    for (int corner = 0; corner < 4; corner++)
        interval_add(&seen, vec3_dot(periodicity->direction,
                                     (double[3]){corner % 2 ? window.x.low : window.x.high,
                                                 corner / 2 ? window.y.low : window.y.high}));
    return layout_fill(pool, dataset, seen, time, layout, error);
}

Status scene_draw(Pool *pool, Scene *scene, double time, const Raster *raster, Strokes strokes[],
                  Error *error)
{
    SCRATCH_POOL(scratch);
    const Request *request = scene->request;
    if (scene->meridional) {
        meridional_draw(pool, scene->meridional, raster, scene->walls, strokes);
        return STATUS_OK;
    }
    Layout layout;
    TRY(scene->fills
            ? fill_window(scratch, scene, time, &layout, error)
            : layout_count(scratch, request->dataset, request->passages, time, &layout, error));
    if (request->dataset->setup)
        TRY(view_open(request, scratch, time, &scene->view, error));
    for (const Layer *layer = layout.layers; layer < layout.layers + layout.count; layer++)
        TRY(draw_layer(pool, scene, layer, time, raster, strokes, error));
    return STATUS_OK;
}
