/* Sampling curved elements and edges as finely as a picture shows them. */
#include "scene.h"

#include "base/vector.h"

enum { PIXELS_A_STEP = 5, STEPS_A_DEGREE = 6 };

/* What an element's nodes are widened by to hold its curves, in its own size. */
static const double BULGE = 0.25;

/* The layer at hand. */
typedef struct {
    Scene *scene;
    View view;
    Local local;
    const double *adjoint; /* at the elements' lattice points */
    Vertex *vertices;
} Easel;

static int choose_level(const Raster *raster, Window box)
{
    double pixels = window_size(box) * raster->width / interval_length(raster->window.x);
    return (int)fmin(FINEST_LEVEL, fmax(1, ceil(log2(pixels / PIXELS_A_STEP))));
}

static double adjoint_value(const Easel *easel, int element, const Tabulation *nodal, int point)
{
    const double *values = easel->adjoint + easel->scene->field->adjoint->elements.start[element];
    double sum = 0;
    for (int n = 0; n < nodal->functions; n++)
        sum += nodal->value[n * nodal->points + point] * values[n];
    return sum;
}

static void paint_copy(Easel *easel, const Copy *copy, int level, const Raster *raster)
{
    Scene *scene = easel->scene;
    Pool *lasting = scene->request->pool;
    const Field *field = scene->field;
    const Space *space = scene->view.space;
    Shape shape = space->setup->mesh->shapes[copy->element];
    Sampler *sampler = &scene->samplers[shape][level];
    Tabulation *nodal = &scene->adjoints[shape][level];
    if (!sampler->points.count)
        *sampler = sampler_new(lasting, space, shape, points_lattice(lasting, shape, 1 << level));
    if (field->adjoint && !nodal->value)
        *nodal = basis_nodal(lasting, shape, field->adjoint->order, sampler->points);
    local_select(&easel->local, copy->element, 0);
    local_interpolate(&easel->local, easel->view.vector);
    for (int p = 0; p < sampler->points.count; p++) {
        RealPoint point;
        sampler_point(sampler, &easel->local, p, &point);
        double x[3];
        shift_point(copy->shift, point.position, x);
        easel->vertices[p] =
            (Vertex){x[0], x[1],
                     field->adjoint ? adjoint_value(easel, copy->element, nodal, p)
                                    : output_value(space->physics, field->output, &point)};
    }
    raster_paint(raster, shape, 1 << level, easel->vertices);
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

static void add_point(Pool *pool, Strokes *strokes, const double point[])
{
    double *own = *APPEND(pool, strokes->points, strokes->count);
    own[0] = point[0];
    own[1] = point[1];
}

/* Only as many points as keep the line within `tolerance` of the curve. */
static void trace_side(Pool *pool, const Tabulation *table, const double nodes[][3],
                       double tolerance, Strokes *strokes)
{
    double curve[STEPS_A_DEGREE * MAX_GEOMETRIC_ORDER + 1][3] = {{0}};
    for (int p = 0; p < table->points; p++)
        for (int n = 0; n < table->functions; n++)
            vector_add(curve[p], table->value[n * table->points + p], nodes[n]);
    add_point(pool, strokes, curve[0]);
    for (int p = 1, last = 0; p + 1 < table->points; p++) {
        const double *a = curve[last], *b = curve[p + 1], *c = curve[(last + p + 1) / 2];
        if (fabs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) >
            tolerance * vector_distance(a, b))
            add_point(pool, strokes, curve[last = p]);
    }
    add_point(pool, strokes, curve[table->points - 1]);
    add_point(pool, strokes, (double[]){NAN, NAN});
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
    Easel easel = {scene, .view = scene->view};
    if (dataset->setup)
        TRY(view_shift(scene->request, scratch, layer->spans, &easel.view, error));
    if (raster) {
        const State *adjoint = scene->field->adjoint;
        easel.local = local_new(scratch, easel.view.problem, mesh->dim);
        easel.vertices =
            NEW(scratch, Vertex, lattice_count(SHAPE_QUADRILATERAL, 1 << FINEST_LEVEL));
        if (adjoint) {
            adjoint = state_at(scratch, dataset->setup, adjoint, easel.view.problem->timeline, time,
                               layer->spans);
            easel.adjoint = state_values(adjoint, &adjoint->elements, scene->field->component, 0);
        }
    }
    for (const Copy *copy = layer->copies; copy < layer->copies + layer->count; copy++) {
        double nodes[MAX_ELEMENT_NODES][3];
        copy_nodes(dataset, copy,
                   dataset->setup ? easel.view.problem->placements->positions : mesh->nodes, time,
                   nodes);
        Window box = WINDOW_EMPTY;
        for (int n = lattice_count(mesh->shapes[copy->element], mesh->order); n--;)
            window_add(&box, nodes[n]);
        if (!window_has_area(
                window_common(scene->window, window_widen(box, BULGE * window_size(box)))))
            continue;
        if (raster)
            paint_copy(&easel, copy, choose_level(raster, box), raster);
        if (strokes)
            trace_copy(pool, scene, copy->element, nodes, strokes);
    }
    return STATUS_OK;
}

Status scene_draw(Pool *pool, Scene *scene, double time, const Raster *raster, Strokes strokes[],
                  Error *error)
{
    SCRATCH_POOL(scratch);
    const Request *request = scene->request;
    Layout layout;
    TRY(scene->fills
            ? layout_fill(scratch, request->dataset, scene->window, time, &layout, error)
            : layout_count(scratch, request->dataset, request->passages, time, &layout, error));
    if (request->dataset->setup)
        TRY(view_open(request, scratch, time, &scene->view, error));
    for (const Layer *layer = layout.layers; layer < layout.layers + layout.count; layer++)
        TRY(draw_layer(pool, scene, layer, time, raster, strokes, error));
    return STATUS_OK;
}
