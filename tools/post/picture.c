/* The commands plot field and plot mesh. */
#include "framing.h"
#include "scene.h"

#include "base/report.h"

#include <string.h>

/* The colour range is judged by about this many pixels, of all frames together. */
enum { JUDGED_PIXELS = 150000, LONGEST_KEY = 40 };

/* In sizes of the window. It keeps the boundaries of a mesh clear of the axes. */
static const double RIM = 0.02;

/* Reads pairs of bounds, such as LO,HI. */
static Status parse_intervals(const char *option, const char *form, const char *text, int count,
                              Interval *const intervals[], Error *error)
{
    SCRATCH_POOL(scratch);
    char **parts;
    bool is_good = text_split(scratch, text, ',', &parts) == 2 * count;
    for (int k = 0; is_good && k < count; k++) {
        Interval *own = intervals[k];
        is_good = formula_number(parts[2 * k], &own->low, error) == STATUS_OK &&
                  formula_number(parts[2 * k + 1], &own->high, error) == STATUS_OK &&
                  isfinite(interval_length(*own)) &&
                  interval_length(*own) > 1e-12 * fabs(own->low) + 1e-100;
    }
    return is_good ? STATUS_OK
                   : FAIL_AS(STATUS_USAGE, error,
                             "%s takes %s, with each lower bound below its upper one; not '%.80s'",
                             option, form, text);
}

Status picture_read_options(const char *view, const char *range, Request *request, Error *error)
{
    if (request->span < 0 || request->span > 1)
        return FAIL_AS(STATUS_USAGE, error,
                       "--span takes a share from 0 at the hub to 1 at the shroud; not %g",
                       request->span);
    if (request->meridional && (!isnan(request->span) || request->passages || request->samples))
        return FAIL_AS(STATUS_USAGE, error,
                       "--meridional shows the mean over the pitch and over time; leave out "
                       "--span, --passages and --samples");
    if (view)
        TRY(parse_intervals("--view", "X0,X1,Y0,Y1", view, 2,
                            (Interval *[]){&request->window.x, &request->window.y}, error));
    if (range)
        TRY(parse_intervals("--range", "LO,HI", range, 1, (Interval *[]){&request->range}, error));
    return STATUS_OK;
}

static void choose_walls(Pool *pool, Scene *scene)
{
    const Dataset *dataset = scene->request->dataset;
    scene->walls = mark_walls(pool, dataset);
    *APPEND(pool, scene->strokes, scene->stroke_count) = (Strokes){.pen = PEN_WALL};
    for (int f = 0; f < dataset->mesh->face_count; f++)
        scene->face_strokes[f] = scene->walls[f] ? 0 : NONE;
}

/* A face belongs to the first boundary that has it. Returns the length of the longest name. */
static int choose_edges(Pool *pool, Scene *scene)
{
    const Groups *groups = &scene->request->dataset->mesh->boundaries;
    int longest = 0;
    *APPEND(pool, scene->strokes, scene->stroke_count) = (Strokes){.pen = PEN_EDGE};
    for (const Group *group = groups->items; group < groups->items + groups->count; group++) {
        bool has_own = false;
        for (const int *face = group->members; face < group->members + group->count; face++)
            if (!scene->face_strokes[*face]) {
                scene->face_strokes[*face] = scene->stroke_count;
                has_own = true;
            }
        if (!has_own)
            continue;
        *APPEND(pool, scene->strokes, scene->stroke_count) =
            (Strokes){PEN_BOUNDARY, .name = group->name};
        longest = (int)fmin(LONGEST_KEY, fmax(longest, (double)strlen(group->name)));
    }
    return longest;
}

static Status refuse_empty(const Scene *scene, Error *error)
{
    const Dataset *dataset = scene->request->dataset;
    if (scene->field && fluid_has_refused(&dataset->setup->physics.fluid))
        return fluid_refuse(&dataset->setup->physics.fluid, error);
    return FAIL(error, "there is nothing to show from x = %g to %g and y = %g to %g; change --view",
                scene->window.x.low, scene->window.x.high, scene->window.y.low,
                scene->window.y.high);
}

/* From coarse pictures of all frames, in which a value counts by the area that has it. */
static Status find_range(Scene *scene, int count, const double times[], Interval *range,
                         Error *error)
{
    SCRATCH_POOL(scratch);
    int width, height;
    canvas_pixels(scene->window, &width, &height);
    double coarseness = fmin(8, fmax(1, sqrt((double)count * width * height / JUDGED_PIXELS)));
    width = (int)ceil(width / coarseness);
    height = (int)ceil(height / coarseness);
    double *values = NEW(scratch, double, ((size_t)count * width * height));
    size_t known = 0;
    for (int k = 0; k < count; k++) {
        SCRATCH_POOL(own);
        Raster raster = raster_new(own, scene->window, width, height);
        TRY(scene_draw(own, scene, times[k], &raster, NULL, error));
        for (int p = 0; p < width * height; p++)
            if (isfinite(raster.values[p]))
                values[known++] = raster.values[p];
    }
    if (!known)
        return refuse_empty(scene, error);
    *range = colour_range(known, values);
    return STATUS_OK;
}

static const char *frame_title(Pool *pool, const Request *request, int frames, double time)
{
    const Dataset *dataset = request->dataset;
    const char *cut = request->meridional ? "mean over the pitch"
                      : isnan(request->span)
                          ? ""
                          : pool_format(pool, "%.4g%% of the span", 100 * request->span);
    if (!dataset->setup ||
        (isnan(request->time) &&
         (request->meridional || (dataset->state->time_grid->time_scale == 0 && frames == 1))))
        return cut;
    return pool_format(pool, "%s%st = %.5g%s", cut, *cut ? ", " : "", time,
                       dataset->setup->is_dimensional ? " s" : "");
}

static Status add_frame(Scene *scene, const Canvas *canvas, double time, bool *has_any,
                        Error *error)
{
    SCRATCH_POOL(scratch);
    Raster pixels = {0}, *raster = scene->field ? &pixels : NULL;
    if (raster)
        pixels = raster_new(scratch, scene->window, canvas->width, canvas->height);
    Strokes *strokes =
        pool_copy(scratch, scene->strokes, (size_t)scene->stroke_count, sizeof *strokes);
    TRY(scene_draw(scratch, scene, time, raster, strokes, error));
    for (int p = 0; p < pixels.width * pixels.height && !*has_any; p++)
        *has_any = isfinite(pixels.values[p]);
    for (int k = 0; k < scene->stroke_count; k++)
        *has_any |= strokes[k].count > 0;
    canvas_add_frame(canvas, frame_title(scratch, scene->request, canvas->frames, time), raster,
                     scene->stroke_count, strokes);
    return STATUS_OK;
}

static Status choose_times(const Request *request, bool wraps, int *count, double **times,
                           Error *error)
{
    if (text_ends_with(request->output, ".gif") && !request->meridional) {
        *count = scene_frames(request, wraps, times);
        return STATUS_OK;
    }
    if (request->samples > 1)
        return FAIL_AS(STATUS_USAGE, error,
                       "a .png or .svg holds one moment; give -o NAME.gif for a series");
    *count = 1;
    *times = NEW(request->pool, double, 1);
    **times = scene_moment(request, wraps);
    return STATUS_OK;
}

static void doubt_gaps(const Scene *scene)
{
    Error reason;
    const Fluid *fluid = scene->field ? &scene->request->dataset->setup->physics.fluid : NULL;
    if (fluid && fluid_has_refused(fluid) && fluid_refuse(fluid, &reason) != STATUS_OK)
        report_warning("%s is left white where it has no value: %s", scene->field->column.name,
                       reason.message);
}

/* Chooses how a mesh comes to lie in the plane, and names the axes of that. */
static Status flatten(Scene *scene, Column axes[2], Error *error)
{
    const Request *request = scene->request;
    const Dataset *dataset = request->dataset;
    const char *units = shown_units(request->pool, dataset->setup, "m");
    if (request->meridional) {
        TRY(meridional_new(request->pool, request, scene->field, &scene->meridional, error));
        for (int d = AXIAL; d <= RADIAL; d++)
            axes[d] = meridian_column(request->pool, dataset->setup, d);
        return STATUS_OK;
    }
    bool unrolls = !isnan(request->span);
    axes[0] = (Column){unrolls ? "meridional" : "x", units, ""};
    axes[1] = (Column){unrolls ? "pitchwise" : "y", units, ""};
    scene->fills = unrolls ? largest_pitch(dataset) > 0 : !request->passages && shows_rows(dataset);
    if (unrolls)
        return unrolled_new(request->pool, request, &scene->unrolled, error);
    if (dataset->mesh->dim == 2)
        return STATUS_OK;
    return FAIL(
        error,
        scene->field
            ? "%s is 3D; give --span or --meridional for a blade row, or use post vtk and ParaView"
            : "%s is 3D, and plot mesh draws only 2D; use post vtk and ParaView",
        dataset->name);
}

static Status choose_window(Scene *scene, int count, const double times[], Error *error)
{
    const Meridian *side = scene->meridional ? &scene->meridional->meridian : NULL;
    if (side)
        scene->window = (Window){{side->low[AXIAL], side->high[AXIAL]},
                                 {side->low[RADIAL], side->high[RADIAL]}};
    else if (scene->unrolled)
        scene->window = unrolled_window(scene->unrolled, scene->request, scene->walls);
    else
        TRY(frame_window(scene->request, count, times, &scene->window, error));
    scene->window =
        window_widen(scene->window, scene->field ? 0 : RIM * window_size(scene->window));
    return STATUS_OK;
}

static Status draw(const Request *request, Field *field, Error *error)
{
    Pool *pool = request->pool;
    Scene scene = {request, request->window, .field = field,
                   .face_strokes = NEW(pool, int, request->dataset->mesh->face_count)};
    Canvas canvas = {.field = field ? &field->column : NULL,
                     .range = request->range,
                     .contours = request->contours};
    double *times;
    TRY(flatten(&scene, canvas.axes, error));
    TRY(choose_times(request, scene.fills || request->passages, &canvas.frames, &times, error));
    if (field)
        choose_walls(pool, &scene);
    else
        canvas.key_width = choose_edges(pool, &scene);
    if (!window_has_area(scene.window))
        TRY(choose_window(&scene, canvas.frames, times, error));
    canvas.window = scene.window;
    if (field && interval_length(canvas.range) == 0)
        TRY(find_range(&scene, canvas.frames, times, &canvas.range, error));
    TRY(canvas_open(pool, request->output, &canvas, error));
    if (canvas.frames > 1)
        report_progress("drawing %d frames, from t = %g to %g", canvas.frames, times[0],
                        times[canvas.frames - 1]);
    bool has_any = false;
    for (int k = 0; k < canvas.frames; k++)
        TRY(add_frame(&scene, &canvas, times[k], &has_any, error));
    if (!has_any)
        return refuse_empty(&scene, error);
    doubt_gaps(&scene);
    return canvas_close(&canvas, error);
}

Status draw_field(const Request *request, Error *error)
{
    Field field;
    TRY(field_find(request, &field, error));
    return draw(request, &field, error);
}

Status draw_mesh(const Request *request, Error *error)
{
    return draw(request, NULL, error);
}
