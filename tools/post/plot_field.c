/* post plot field and post plot mesh: pictures and animations of the plane. */
#include "blade_to_blade.h"
#include "blade_to_blade_render.h"
#include "colormap.h"
#include "commands.h"
#include "default_view.h"
#include "field_sampler.h"
#include "meridional_mean.h"
#include "meridional_plane.h"
#include "output_times.h"
#include "passages.h"
#include "picture.h"
#include "raster.h"
#include "rectangle.h"
#include "renderer.h"
#include "units.h"

#include "base/report.h"

#include <string.h>

/* The colour range is chosen from about this many pixels, of all frames together. */
enum { RANGE_SAMPLE_PIXELS = 150000, MAX_LEGEND_WIDTH = 40 };

/* In units of the view's size. The margin keeps the boundaries of a mesh clear of the axes. */
static const double MESH_MARGIN = 0.02;

static void select_wall_lines(Pool *pool, Renderer *renderer)
{
    const Dataset *dataset = renderer->request->dataset;
    renderer->walls = mark_walls(pool, dataset);
    *APPEND(pool, renderer->lines, renderer->line_set_count) = (LineSet){.kind = LINE_WALL};
    for (int f = 0; f < dataset->mesh->face_count; f++)
        renderer->face_line_sets[f] = renderer->walls[f] ? 0 : NONE;
}

/* A face belongs to the first boundary that has it. Returns the length of the longest name. */
static int select_mesh_lines(Pool *pool, Renderer *renderer)
{
    const Groups *groups = &renderer->request->dataset->mesh->boundaries;
    int longest = 0;
    *APPEND(pool, renderer->lines, renderer->line_set_count) = (LineSet){.kind = LINE_MESH_EDGE};
    for (const Group *group = groups->items; group < groups->items + groups->count; group++) {
        bool has_faces = false;
        for (const int *face = group->members; face < group->members + group->count; face++)
            if (!renderer->face_line_sets[*face]) {
                renderer->face_line_sets[*face] = renderer->line_set_count;
                has_faces = true;
            }
        if (!has_faces)
            continue;
        *APPEND(pool, renderer->lines, renderer->line_set_count) =
            (LineSet){LINE_BOUNDARY, .name = group->name};
        longest = (int)fmin(MAX_LEGEND_WIDTH, fmax(longest, (double)strlen(group->name)));
    }
    return longest;
}

static Status fail_as_empty(const Renderer *renderer, Error *error)
{
    const Dataset *dataset = renderer->request->dataset;
    if (renderer->field && fluid_has_failed(&dataset->setup->physics.fluid))
        return fluid_explain_failure(&dataset->setup->physics.fluid, error);
    return FAIL(error, "there is nothing to show from x = %g to %g and y = %g to %g; change --view",
                renderer->view.x.low, renderer->view.x.high, renderer->view.y.low,
                renderer->view.y.high);
}

/* Chooses the colour range from coarse rasters of all frames, so that each value counts by its
 * area. */
static Status find_range(Renderer *renderer, int count, const double times[], Interval *range,
                         Error *error)
{
    SCRATCH_POOL(scratch);
    int width, height;
    picture_size(renderer->view, &width, &height);
    double coarseness =
        fmin(8, fmax(1, sqrt((double)count * width * height / RANGE_SAMPLE_PIXELS)));
    width = (int)ceil(width / coarseness);
    height = (int)ceil(height / coarseness);
    double *values = NEW(scratch, double, ((size_t)count * width * height));
    size_t finite_count = 0;
    for (int k = 0; k < count; k++) {
        SCRATCH_POOL(frame_pool);
        Raster raster = raster_new(frame_pool, renderer->view, width, height);
        TRY(render_frame(frame_pool, renderer, times[k], &raster, NULL, error));
        for (int p = 0; p < width * height; p++)
            if (isfinite(raster.values[p]))
                values[finite_count++] = raster.values[p];
    }
    if (!finite_count)
        return fail_as_empty(renderer, error);
    *range = colormap_range(finite_count, values);
    return STATUS_OK;
}

static const char *frame_title(Pool *pool, const Request *request, int frames, double time)
{
    const Dataset *dataset = request->dataset;
    const char *cut = "";
    if (request->meridional)
        cut = "mean over the pitch";
    else if (!isnan(request->span))
        cut = pool_format(pool, "%.4g%% of the span", 100 * request->span);
    if (!dataset->setup)
        return cut;
    bool is_steady = dataset->state->time_grid->time_scale == 0 && frames == 1;
    if (isnan(request->time) && (request->meridional || is_steady))
        return cut;
    return pool_format(pool, "%s%st = %.5g%s", cut, *cut ? ", " : "", time,
                       dataset->setup->is_dimensional ? " s" : "");
}

static Status add_frame(Renderer *renderer, const Picture *picture, double time, bool *has_any,
                        Error *error)
{
    SCRATCH_POOL(scratch);
    Raster pixels = {0};
    Raster *raster = renderer->field ? &pixels : NULL;
    if (raster)
        pixels = raster_new(scratch, renderer->view, picture->width, picture->height);
    LineSet *lines =
        pool_copy(scratch, renderer->lines, (size_t)renderer->line_set_count, sizeof *lines);
    TRY(render_frame(scratch, renderer, time, raster, lines, error));
    for (int p = 0; p < pixels.width * pixels.height && !*has_any; p++)
        *has_any = isfinite(pixels.values[p]);
    for (int k = 0; k < renderer->line_set_count; k++)
        *has_any |= lines[k].count > 0;
    picture_add_frame(picture, frame_title(scratch, renderer->request, picture->frames, time),
                      raster, renderer->line_set_count, lines);
    return STATUS_OK;
}

static Status choose_times(const Request *request, bool from_rest, int *count, double **times,
                           Error *error)
{
    if (text_ends_with(request->output, ".gif") && !request->meridional) {
        *count = animation_times(request, from_rest, times);
        return STATUS_OK;
    }
    if (request->samples > 1)
        return FAIL_AS(STATUS_USAGE, error,
                       "a .png or .svg holds one time; give -o NAME.gif for a series");
    *count = 1;
    *times = NEW(request->pool, double, 1);
    **times = dataset_output_time(request, from_rest);
    return STATUS_OK;
}

static void warn_of_missing_states(const Renderer *renderer)
{
    Error reason;
    const Fluid *fluid = renderer->field ? &renderer->request->dataset->setup->physics.fluid : NULL;
    if (fluid && fluid_has_failed(fluid) && fluid_explain_failure(fluid, &reason) != STATUS_OK)
        report_warning("%s is left white where it has no value: %s", renderer->field->column.name,
                       reason.message);
}

/* Chooses how the mesh is mapped to the plane, and names the axes. */
static Status choose_projection(Renderer *renderer, Column axes[2], Error *error)
{
    const Request *request = renderer->request;
    const Dataset *dataset = request->dataset;
    const char *units = display_units(request->pool, dataset->setup, "m");
    if (request->meridional) {
        TRY(meridional_mean_new(request->pool, request, renderer->field, &renderer->meridional,
                                error));
        for (int d = AXIAL; d <= RADIAL; d++)
            axes[d] = meridional_column(request->pool, dataset->setup, d);
        return STATUS_OK;
    }
    bool is_blade_to_blade = !isnan(request->span);
    axes[0] = (Column){is_blade_to_blade ? "meridional" : "x", units, ""};
    axes[1] = (Column){is_blade_to_blade ? "pitchwise" : "y", units, ""};
    renderer->fills_view = is_blade_to_blade ? largest_pitch(dataset) > 0
                                             : !request->passages && has_blade_rows(dataset);
    if (is_blade_to_blade)
        return blade_to_blade_new(request->pool, request, &renderer->blade_to_blade, error);
    if (dataset->mesh->dim == 2)
        return STATUS_OK;
    return FAIL(
        error,
        renderer->field
            ? "%s is 3D; give --span or --meridional for a blade row, or use post vtk and ParaView"
            : "%s is 3D, and plot mesh draws only 2D; use post vtk and ParaView",
        dataset->name);
}

static Status choose_view(Renderer *renderer, int count, const double times[], Error *error)
{
    const Meridian *meridian = renderer->meridional ? &renderer->meridional->meridian : NULL;
    if (meridian)
        renderer->view = (Rectangle){{meridian->low[AXIAL], meridian->high[AXIAL]},
                                     {meridian->low[RADIAL], meridian->high[RADIAL]}};
    else if (renderer->blade_to_blade)
        renderer->view = blade_to_blade_default_view(renderer->blade_to_blade, renderer->request,
                                                     renderer->walls);
    else
        TRY(default_view(renderer->request, count, times, &renderer->view, error));
    renderer->view = rectangle_widen(
        renderer->view, renderer->field ? 0 : MESH_MARGIN * rectangle_size(renderer->view));
    return STATUS_OK;
}

static Status draw(const Request *request, Field *field, Error *error)
{
    Pool *pool = request->pool;
    Renderer renderer = {.request = request,
                         .view = request->view,
                         .field = field,
                         .face_line_sets = NEW(pool, int, request->dataset->mesh->face_count)};
    Picture picture = {.field = field ? &field->column : NULL,
                       .range = request->range,
                       .contours = request->contours};
    double *times;
    TRY(choose_projection(&renderer, picture.axes, error));
    TRY(choose_times(request, renderer.fills_view || request->passages, &picture.frames, &times,
                     error));
    if (field)
        select_wall_lines(pool, &renderer);
    else
        picture.legend_width = select_mesh_lines(pool, &renderer);
    if (!rectangle_has_area(renderer.view))
        TRY(choose_view(&renderer, picture.frames, times, error));
    picture.view = renderer.view;
    if (field && interval_length(picture.range) == 0)
        TRY(find_range(&renderer, picture.frames, times, &picture.range, error));
    TRY(picture_open(pool, request->output, &picture, error));
    if (picture.frames > 1)
        report_progress("drawing %d frames, from t = %g to %g", picture.frames, times[0],
                        times[picture.frames - 1]);
    bool has_any = false;
    for (int k = 0; k < picture.frames; k++)
        TRY(add_frame(&renderer, &picture, times[k], &has_any, error));
    if (!has_any)
        return fail_as_empty(&renderer, error);
    warn_of_missing_states(&renderer);
    return picture_close(&picture, error);
}

Status plot_field(const Request *request, Error *error)
{
    Field field;
    TRY(field_find(request, &field, error));
    return draw(request, &field, error);
}

Status plot_mesh(const Request *request, Error *error)
{
    return draw(request, NULL, error);
}
