/* Integrals along the pitch, one for each pixel: the elements are cut at each column, and each cut
 * at each row. */
#include "meridional.h"

enum { MANY_ELEMENTS = 1000 };
enum { VALUE = PITCHWISE + 1 }; /* of a corner, after its place */

static int choose_level(const Mesh *mesh)
{
    return mesh->element_count > MANY_ELEMENTS ? 2 : 3;
}

typedef struct {
    const Request *request;
    Field *field;
    const Meridional *meridional;
} Averaging;

static void add_view(void *context, const View *view, double share)
{
    SCRATCH_POOL(scratch);
    const Averaging *job = context;
    const Mesh *mesh = job->meridional->setup->mesh;
    Easel easel = easel_new(scratch, job->request, job->field, view, 0);
    for (int e = 0; e < mesh->element_count; e++) {
        const TimeGrid *line = problem_time_grid(view->problem, e);
        for (int n = 0; n < line->count; n++) {
            easel_select(&easel, e, n, choose_level(mesh));
            for (int p = 0; p < easel.sampler->points.count; p++)
                job->meridional->values[e][p] +=
                    share * line->analysis[n] *
                    easel_value(&easel, p, (PeriodicTransform){0}, (double[3]){0});
        }
    }
}

Status meridional_new(Pool *pool, const Request *request, Field *field, Meridional **result,
                      Error *error)
{
    const Case *setup = request->dataset->setup;
    const Mesh *mesh = setup->mesh;
    Meridional *meridional = *result = NEW(pool, Meridional, 1);
    *meridional =
        (Meridional){setup, .dicings = dicings_new(pool, 1 << choose_level(mesh), mesh->order),
                     .values = NEW(pool, double *, mesh->element_count)};
    TRY(meridian_find(request, "--meridional", &meridional->meridian, error));
    OutputType of_adjoint = {.part = field->component <= 3 ? field->component : 0};
    if (check_pitch_mean(setup, field->output ? field->output : &of_adjoint, error) != STATUS_OK)
        return FAIL_AT(error, "%s", field->column.name);
    for (int e = 0; e < mesh->element_count; e++)
        meridional->values[e] =
            NEW(pool, double, meridional->dicings->of[mesh->shapes[e]].points.count);
    return view_average(request, add_view, &(Averaging){request, field, meridional}, error);
}

static Corner *place_corners(Pool *pool, const Meridional *meridional, int element)
{
    const Mesh *mesh = meridional->setup->mesh;
    const Dicing *dicing = &meridional->dicings->of[mesh->shapes[element]];
    Corner *corners = NEW(pool, Corner, dicing->points.count);
    double nodes[MAX_ELEMENT_NODES][3],
        near = meridian_near(&meridional->meridian, meridional->setup, element);
    mesh_gather(mesh, element, mesh->nodes, nodes);
    for (int p = 0; p < dicing->points.count; p++) {
        meridian_place(&meridional->meridian, basis_map(&dicing->geometry, p, nodes).position, near,
                       corners[p].of);
        corners[p].of[VALUE] = meridional->values[element][p];
    }
    return corners;
}

/* The pixels along one axis of a raster. */
typedef struct {
    Interval range;
    int count;
} Ruling;

static double pixel_middle(Ruling ruling, int pixel)
{
    return ruling.range.low + interval_length(ruling.range) * (pixel + 0.5) / ruling.count;
}

/* The first whose middle lies beyond a level; or their count. */
static int pixel_beyond(Ruling ruling, double level)
{
    double pixel =
        ceil((level - ruling.range.low) / interval_length(ruling.range) * ruling.count - 0.5);
    return pixel < 0 ? 0 : pixel > ruling.count ? ruling.count : (int)pixel;
}

/* `sums` has the length along the pitch, and the integral, of each pixel of a column. */
static void add_outline(const Outline *outline, Ruling rows, double sums[][2])
{
    double low = INFINITY, high = -INFINITY;
    for (int k = 0; k < 2 * outline->count; k++) {
        double height = outline->ends[k / 2][k % 2].of[RADIAL];
        low = height < low ? height : low;
        high = height > high ? height : high;
    }
    Corner ends[2 * MAX_SIDES];
    for (int y = pixel_beyond(rows, low), end = pixel_beyond(rows, high); y < end; y++)
        for (int k = cut_outline(outline, RADIAL, pixel_middle(rows, y), PITCHWISE, ends); k;
             k -= 2) {
            double length = ends[k - 1].of[PITCHWISE] - ends[k - 2].of[PITCHWISE];
            double value = (ends[k - 1].of[VALUE] + ends[k - 2].of[VALUE]) / 2;
            if (isnan(value)) /* as at an unphysical corner of an element */
                continue;
            sums[y][0] += length;
            sums[y][1] += length * value;
        }
}

static void add_element(const Dicing *dicing, const Corner all[], const Raster *raster,
                        double sums[][2])
{
    Ruling columns = {raster->window.x, raster->width}, rows = {raster->window.y, raster->height};
    for (int c = 0; c < dicing->count; c++) {
        Interval own = INTERVAL_EMPTY;
        for (int v = 0; v < shapes[dicing->shape].vertex_count; v++)
            interval_add(&own, all[dicing->cells[c][v]].of[AXIAL]);
        for (int x = pixel_beyond(columns, own.low), end = pixel_beyond(columns, own.high); x < end;
             x++) {
            Outline outline;
            cut_cell(dicing, c, all, AXIAL, pixel_middle(columns, x), &outline);
            add_outline(&outline, rows, &sums[x * rows.count]);
        }
    }
}

/* That of a wall which the track runs into, as a blade. */
static void paint_shadow(const Meridional *meridional, const Corner all[], int element, int side,
                         const Raster *shadows)
{
    SCRATCH_POOL(scratch);
    Shape shape = meridional->setup->mesh->shapes[element];
    const Dicing *face = &meridional->dicings->of[shapes[shape].sides[side].shape];
    Vertex *vertices = NEW(scratch, Vertex, face->points.count);
    for (int p = 0; p < face->points.count; p++) {
        const double *place = all[dicing_side_point(meridional->dicings, shape, side, p)].of;
        vertices[p] = (Vertex){place[AXIAL], place[RADIAL], 0};
    }
    raster_paint(shadows, face->shape, face->order, vertices);
}

/* Along the edges of the pixels between a shadow and the rest of the fluid. */
static void trace_shadows(Pool *pool, const Raster *raster, const Raster *shadows, Strokes *strokes)
{
    Ruling columns = {raster->window.x, raster->width}, rows = {raster->window.y, raster->height};
    double half[2] = {interval_length(columns.range) / columns.count / 2,
                      interval_length(rows.range) / rows.count / 2};
    for (int k = 0; k < 2 * columns.count * rows.count; k++) {
        int own = k / 2, x = own % columns.count, y = own / columns.count, up = k % 2,
            next = own + (up ? columns.count : 1);
        if ((up ? y + 1 == rows.count : x + 1 == columns.count) ||
            isnan(raster->values[own] + raster->values[next]) ||
            isnan(shadows->values[own]) == isnan(shadows->values[next]))
            continue;
        double end[2] = {pixel_middle(columns, x) + half[0], pixel_middle(rows, y) + half[1]};
        strokes_add_line(pool, strokes,
                         (double[]){end[0] - 2 * half[0] * up, end[1] - 2 * half[1] * !up}, end);
    }
}

static bool *mark_blades(Pool *pool, const Meridional *meridional, const bool walls[])
{
    const Mesh *mesh = meridional->setup->mesh;
    bool *blades = NEW(pool, bool, mesh->face_count);
    for (const Group *g = mesh->boundaries.items;
         g < mesh->boundaries.items + mesh->boundaries.count; g++)
        for (int k = meridian_follows(meridional->setup, g) ? 0 : g->count; k--;)
            blades[g->members[k]] = walls[g->members[k]];
    return blades;
}

void meridional_draw(Pool *pool, const Meridional *meridional, const Raster *raster,
                     const bool walls[], Strokes *strokes)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = meridional->setup->mesh;
    const bool *blades = mark_blades(scratch, meridional, walls);
    double(*sums)[2] = pool_allocate(scratch, (size_t)raster->width * raster->height, sizeof *sums);
    Raster shadows = raster_new(scratch, raster->window, raster->width, raster->height);
    for (int e = 0; e < mesh->element_count; e++) {
        SCRATCH_POOL(own);
        const Corner *all = place_corners(own, meridional, e);
        add_element(&meridional->dicings->of[mesh->shapes[e]], all, raster, sums);
        for (int s = 0; s < shapes[mesh->shapes[e]].side_count; s++)
            if (blades[mesh->element_faces[e][s]])
                paint_shadow(meridional, all, e, s, &shadows);
    }
    for (int p = 0; p < raster->width * raster->height; p++) {
        const double *sum = sums[p % raster->width * raster->height + p / raster->width];
        raster->values[p] = sum[0] > 0 ? sum[1] / sum[0] : NAN;
    }
    if (strokes)
        trace_shadows(pool, raster, &shadows, strokes);
}
