/* One pitchwise integral for each pixel. The elements are cut at each column of pixels, and the
 * resulting polygons at each row of pixels. */
#include "meridional_mean.h"

#include "meridional_plane.h"
#include "rectangle.h"
#include "solution.h"

enum { MANY_ELEMENTS = 1000 };
enum { VALUE = PITCHWISE + 1 }; /* a CutVertex has AXIAL, RADIAL, PITCHWISE and then this */

static int choose_level(const Mesh *mesh)
{
    return mesh->element_count > MANY_ELEMENTS ? 2 : 3;
}

typedef struct {
    const Request *request;
    Field *field;
    const MeridionalMean *mean;
} Averaging;

static void add_solution(void *context, const Solution *solution, double weight)
{
    SCRATCH_POOL(scratch);
    const Averaging *averaging = context;
    const Mesh *mesh = averaging->mean->setup->mesh;
    FieldSampler field_sampler =
        field_sampler_new(scratch, averaging->request, averaging->field, solution, 0);
    for (int e = 0; e < mesh->element_count; e++) {
        const TimeGrid *time_grid = problem_time_grid(solution->problem, e);
        for (int n = 0; n < time_grid->count; n++) {
            field_sampler_select(&field_sampler, e, n, choose_level(mesh));
            for (int p = 0; p < field_sampler.sampler->points.count; p++)
                averaging->mean->values[e][p] +=
                    weight * time_grid->analysis[n] *
                    field_sampler_value(&field_sampler, p, (PeriodicTransform){0}, (double[3]){0});
        }
    }
}

Status meridional_mean_new(Pool *pool, const Request *request, Field *field,
                           MeridionalMean **result, Error *error)
{
    const Case *setup = request->dataset->setup;
    const Mesh *mesh = setup->mesh;
    MeridionalMean *mean = *result = NEW(pool, MeridionalMean, 1);
    *mean = (MeridionalMean){.setup = setup,
                             .subdivisions =
                                 subdivisions_new(pool, 1 << choose_level(mesh), mesh->order),
                             .values = NEW(pool, double *, mesh->element_count)};
    TRY(meridional_plane_find(request, "--meridional", &mean->meridian, error));
    OutputType of_adjoint = {.vector_component = field->component <= 3 ? field->component : 0};
    if (check_pitchwise_mean(setup, field->output ? field->output : &of_adjoint, error) !=
        STATUS_OK)
        return FAIL_AT(error, "%s", field->column.name);
    for (int e = 0; e < mesh->element_count; e++)
        mean->values[e] = NEW(pool, double, mean->subdivisions->of[mesh->shapes[e]].points.count);
    return solution_time_average(request, add_solution, &(Averaging){request, field, mean}, error);
}

static CutVertex *element_vertices(Pool *pool, const MeridionalMean *mean, int element)
{
    const Mesh *mesh = mean->setup->mesh;
    const Subdivision *subdivision = &mean->subdivisions->of[mesh->shapes[element]];
    CutVertex *vertices = NEW(pool, CutVertex, subdivision->points.count);
    double nodes[MAX_ELEMENT_NODES][3];
    double reference_angle = meridian_element_pitchwise(&mean->meridian, mean->setup, element);
    mesh_gather(mesh, element, mesh->nodes, nodes);
    for (int p = 0; p < subdivision->points.count; p++) {
        meridian_coordinates(&mean->meridian, basis_map(&subdivision->geometry, p, nodes).position,
                             reference_angle, vertices[p].of);
        vertices[p].of[VALUE] = mean->values[element][p];
    }
    return vertices;
}

/* The pixels along one axis of a raster. */
typedef struct {
    Interval range;
    int count;
} PixelAxis;

static double pixel_center(PixelAxis axis, int pixel)
{
    return axis.range.low + interval_length(axis.range) * (pixel + 0.5) / axis.count;
}

/* The first pixel whose centre lies beyond a level; the number of pixels if there is none. */
static int pixel_beyond(PixelAxis axis, double level)
{
    double pixel = ceil((level - axis.range.low) / interval_length(axis.range) * axis.count - 0.5);
    if (pixel < 0)
        return 0;
    return pixel > axis.count ? axis.count : (int)pixel;
}

/* For each pixel of a column, `sums` accumulates the pitchwise length and the integral of the
 * field. */
static void add_polygon(const CutPolygon *polygon, PixelAxis rows, double sums[][2])
{
    double low = INFINITY, high = -INFINITY;
    for (int k = 0; k < 2 * polygon->count; k++) {
        double height = polygon->ends[k / 2][k % 2].of[RADIAL];
        low = height < low ? height : low;
        high = height > high ? height : high;
    }
    CutVertex ends[2 * MAX_SIDES];
    for (int y = pixel_beyond(rows, low), end = pixel_beyond(rows, high); y < end; y++)
        for (int k = cut_polygon(polygon, RADIAL, pixel_center(rows, y), PITCHWISE, ends); k;
             k -= 2) {
            double length = ends[k - 1].of[PITCHWISE] - ends[k - 2].of[PITCHWISE];
            double value = (ends[k - 1].of[VALUE] + ends[k - 2].of[VALUE]) / 2;
            if (isnan(value)) /* as at an unphysical corner of an element */
                continue;
            sums[y][0] += length;
            sums[y][1] += length * value;
        }
}

static void add_element(const Subdivision *subdivision, const CutVertex lattice[],
                        const Raster *raster, double sums[][2])
{
    PixelAxis columns = {raster->view.x, raster->width}, rows = {raster->view.y, raster->height};
    for (int c = 0; c < subdivision->count; c++) {
        Interval axial = INTERVAL_EMPTY;
        for (int v = 0; v < shapes[subdivision->shape].vertex_count; v++)
            interval_add(&axial, lattice[subdivision->cells[c][v]].of[AXIAL]);
        for (int x = pixel_beyond(columns, axial.low), end = pixel_beyond(columns, axial.high);
             x < end; x++) {
            CutPolygon polygon;
            cut_cell(subdivision, c, lattice, AXIAL, pixel_center(columns, x), &polygon);
            add_polygon(&polygon, rows, &sums[x * rows.count]);
        }
    }
}

/* Paints the projection of a blade's face on the meridional plane. */
static void paint_silhouette(const MeridionalMean *mean, const CutVertex lattice[], int element,
                             int side, const Raster *silhouettes)
{
    SCRATCH_POOL(scratch);
    Shape shape = mean->setup->mesh->shapes[element];
    const Subdivision *face = &mean->subdivisions->of[shapes[shape].sides[side].shape];
    RasterVertex *vertices = NEW(scratch, RasterVertex, face->points.count);
    for (int p = 0; p < face->points.count; p++) {
        const double *coordinates =
            lattice[subdivision_side_point(mean->subdivisions, shape, side, p)].of;
        vertices[p] = (RasterVertex){coordinates[AXIAL], coordinates[RADIAL], 0};
    }
    raster_paint(silhouettes, face->shape, face->order, vertices);
}

/* Outlines the silhouettes along the edges of pixels, where both pixels show fluid. */
static void trace_silhouettes(Pool *pool, const Raster *raster, const Raster *silhouettes,
                              LineSet *lines)
{
    PixelAxis columns = {raster->view.x, raster->width}, rows = {raster->view.y, raster->height};
    double half[2] = {interval_length(columns.range) / columns.count / 2,
                      interval_length(rows.range) / rows.count / 2};
    for (int k = 0; k < 2 * columns.count * rows.count; k++) {
        int pixel = k / 2;
        int x = pixel % columns.count, y = pixel / columns.count;
        bool up = k % 2; /* whether the neighbour is above, or to the right */
        int next = pixel + (up ? columns.count : 1);
        if ((up ? y + 1 == rows.count : x + 1 == columns.count) ||
            isnan(raster->values[pixel] + raster->values[next]) ||
            isnan(silhouettes->values[pixel]) == isnan(silhouettes->values[next]))
            continue;
        double end[2] = {pixel_center(columns, x) + half[0], pixel_center(rows, y) + half[1]};
        line_set_add_segment(
            pool, lines, (double[]){end[0] - 2 * half[0] * up, end[1] - 2 * half[1] * !up}, end);
    }
}

/* A blade is a wall that the pitchwise direction runs into, unlike the hub and the shroud. */
static bool *mark_blades(Pool *pool, const MeridionalMean *mean, const bool walls[])
{
    const Mesh *mesh = mean->setup->mesh;
    bool *blades = NEW(pool, bool, mesh->face_count);
    for (const Group *g = mesh->boundaries.items;
         g < mesh->boundaries.items + mesh->boundaries.count; g++)
        if (!faces_are_pitchwise_tangent(mean->setup, g))
            for (int k = 0; k < g->count; k++)
                blades[g->members[k]] = walls[g->members[k]];
    return blades;
}

void meridional_mean_render(Pool *pool, const MeridionalMean *mean, const Raster *raster,
                            const bool walls[], LineSet *lines)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = mean->setup->mesh;
    const bool *blades = mark_blades(scratch, mean, walls);
    double(*sums)[2] = pool_allocate(scratch, (size_t)raster->width * raster->height, sizeof *sums);
    Raster silhouettes = raster_new(scratch, raster->view, raster->width, raster->height);
    for (int e = 0; e < mesh->element_count; e++) {
        SCRATCH_POOL(element_pool);
        const CutVertex *lattice = element_vertices(element_pool, mean, e);
        add_element(&mean->subdivisions->of[mesh->shapes[e]], lattice, raster, sums);
        for (int s = 0; s < shapes[mesh->shapes[e]].side_count; s++)
            if (blades[mesh->element_faces[e][s]])
                paint_silhouette(mean, lattice, e, s, &silhouettes);
    }
    for (int p = 0; p < raster->width * raster->height; p++) {
        const double *sum = sums[p % raster->width * raster->height + p / raster->width];
        raster->values[p] = sum[0] > 0 ? sum[1] / sum[0] : NAN;
    }
    if (lines)
        trace_silhouettes(pool, raster, &silhouettes, lines);
}
