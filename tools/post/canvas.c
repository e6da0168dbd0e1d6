/* The gnuplot script of a picture. Its margins are fixed, so that an image keeps its pixels. */
#include "canvas.h"

#include "base/text.h"
#include "gnuplot.h"

/* In pixels. */
enum { WIDEST = 840, TALLEST = 660, SHORTEST_BAR = 240, CHARACTER = 10 };
enum { TICK_SPACING = 70, BAR_SPACING = 40 };
enum { LABEL = 65, BOTTOM = 70, TOP = 45, BAR_GAP = 20, BAR = 22, KEY_SAMPLE = 80 };

/* A loop takes about this many hundredths of a second. */
enum { LOOP = 240, SHORTEST_DELAY = 4, LONGEST_DELAY = 40 };

void strokes_add_point(Pool *pool, Strokes *strokes, const double point[2])
{
    double *own = *APPEND(pool, strokes->points, strokes->count);
    own[0] = point[0];
    own[1] = point[1];
}

void strokes_add_line(Pool *pool, Strokes *strokes, const double from[2], const double to[2])
{
    strokes_add_point(pool, strokes, from);
    strokes_add_point(pool, strokes, to);
    strokes_add_point(pool, strokes, (double[]){NAN, NAN});
}

void canvas_pixels(Window window, int *width, int *height)
{
    double scale = fmin(WIDEST / interval_length(window.x), TALLEST / interval_length(window.y));
    *width = (int)fmax(2, round(scale * interval_length(window.x)));
    *height = (int)fmax(2, round(scale * interval_length(window.y)));
}

/* 1, 2 or 5 times a power of ten. */
static double tick_step(double least)
{
    double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

typedef struct {
    Interval range;
    double step; /* between ticks */
} Axis;

static int tick_digits(Axis axis)
{
    double size = fmax(fabs(axis.range.low), fabs(axis.range.high));
    return (int)fmin(15, fmax(6, ceil(log10(size / axis.step)) + 1));
}

/* The pixels that the numbers and the name of an upright axis take beside it. */
static int axis_width(Axis axis)
{
    double first = ceil(axis.range.low / axis.step), longest = 4;
    for (int k = 0; k <= interval_length(axis.range) / axis.step; k++)
        longest =
            fmax(longest, snprintf(NULL, 0, "%.*g", tick_digits(axis), (first + k) * axis.step));
    return LABEL + CHARACTER * (int)longest;
}

static void print_axis(FILE *script, const char *name, Column column, Axis axis)
{
    gnuplot_label(script, name, column);
    fprintf(script, "set %srange [%.17g:%.17g]\nset %stics %.17g out nomirror format '%%.%dg'\n",
            name, axis.range.low, axis.range.high, name, axis.step, tick_digits(axis));
}

static void print_palette(FILE *script)
{
    Palette palette = palette_new();
    fprintf(script, "set palette maxcolors %d\nset palette defined (", SHADES);
    for (int k = 0; k < SHADES; k++)
        fprintf(script, "%d '#%02x%02x%02x'%s", k, palette.rgb[k][0], palette.rgb[k][1],
                palette.rgb[k][2], k + 1 < SHADES ? ", " : ")\n");
}

/* From the left: the axis, the window, and then the colour bar or the key. */
static void print_page(const Canvas *canvas, const char *terminal, int left, int right, int inside)
{
    FILE *script = canvas->script.stream;
    double beside = left + canvas->width + BAR_GAP, width = beside + right,
           height = BOTTOM + inside + TOP, bottom = BOTTOM + floor((inside - canvas->height) / 2.0);
    fprintf(script, "set encoding utf8\nset terminal %s noenhanced size %.0f,%.0f", terminal, width,
            height);
    if (canvas->frames > 1)
        fprintf(script, " animate loop 0 delay %.0f",
                fmin(LONGEST_DELAY, fmax(SHORTEST_DELAY, (double)LOOP / canvas->frames)));
    fprintf(script,
            "\nset lmargin at screen %.9f\nset rmargin at screen %.9f\n"
            "set bmargin at screen %.9f\nset tmargin at screen %.9f\n",
            left / width, (left + canvas->width) / width, bottom / height,
            (bottom + canvas->height) / height);
    fprintf(script, "set key at screen %.9f, %.9f left top Left reverse samplen 2\n",
            beside / width, 1 - TOP / height);
    fprintf(script, "set colorbox user origin screen %.9f, %.9f size screen %.9f, %.9f\n",
            beside / width, BOTTOM / height, BAR / width, inside / height);
    fputs("set cblabel offset 1, 0\nset border front\nset clip two\n", script);
}

Status canvas_open(Pool *pool, const char *path, Canvas *canvas, Error *error)
{
    TRY(output_open(pool, NULL, &canvas->script, error)); /* it is never committed */
    TRY(output_open(pool, path, &canvas->picture, error));
    FILE *script = canvas->script.stream;
    Window window = canvas->window;
    canvas_pixels(window, &canvas->width, &canvas->height);
    int inside = canvas->height > SHORTEST_BAR ? canvas->height : SHORTEST_BAR;
    double step =
        tick_step(window_size(window) * TICK_SPACING / fmax(canvas->width, canvas->height));
    Axis x = {window.x, step},
         y = {window.y, fmin(step, tick_step(fmax(interval_length(window.y), step) / 4))},
         bar = {canvas->range, tick_step(interval_length(canvas->range) * BAR_SPACING / inside)};
    print_page(canvas, gnuplot_terminal(path), axis_width(y),
               canvas->field ? BAR + BAR_GAP + axis_width(bar)
                             : KEY_SAMPLE + CHARACTER * canvas->key_width,
               inside);
    print_axis(script, "x", canvas->axes[0], x);
    print_axis(script, "y", canvas->axes[1], y);
    if (canvas->field) {
        print_axis(script, "cb", *canvas->field, bar);
        print_palette(script);
    }
    return STATUS_OK;
}

/* Whether a contour passes between a pixel and the next one to its right or above it. */
static bool is_on_contour(const Canvas *canvas, const Raster *raster, int pixel)
{
    int others[] = {pixel, pixel + ((pixel + 1) % raster->width > 0),
                    pixel + raster->width * (pixel / raster->width + 1 < raster->height)};
    double bands[LENGTH(others)];
    for (int k = 0; k < LENGTH(others); k++) {
        double share =
            (raster->values[others[k]] - canvas->range.low) / interval_length(canvas->range);
        bands[k] = isfinite(share)
                       ? fmin(canvas->contours, fmax(0, floor(share * (canvas->contours + 1))))
                       : NAN;
    }
    return fabs(bands[1] - bands[0]) > 0 || fabs(bands[2] - bands[0]) > 0;
}

static void print_pixels(const Canvas *canvas, const Raster *raster)
{
    static const unsigned char white[3] = {255, 255, 255}, black[3] = {0};
    Palette palette = palette_new();
    for (int k = 0; k < raster->width * raster->height; k++)
        fwrite_unlocked(!isfinite(raster->values[k]) ? white
                        : canvas->contours && is_on_contour(canvas, raster, k)
                            ? black
                            : palette.rgb[shade_of(canvas->range, raster->values[k])],
                        1, 3, canvas->script.stream);
}

static void print_pen(FILE *script, const Strokes *strokes, int boundary)
{
    static const char *const colours[] = {"#d1342f", "#1f62c4", "#1d9a48", "#e88a00", "#8e44ad",
                                          "#00a6b8", "#8a5a2b", "#e055a8", "#8f9a00", "#000000"};
    fputs("'-' with lines ", script);
    if (strokes->pen == PEN_BOUNDARY)
        fprintf(script, "lw 2.5 lc '%s' dt %d", colours[boundary % LENGTH(colours)],
                1 + boundary / LENGTH(colours));
    else
        fputs(strokes->pen == PEN_WALL ? "lw 2 lc 'black'" : "lw 0.7 lc '#707070'", script);
    fputs(" title ", script);
    gnuplot_text(script, strokes->name ? strokes->name : "");
}

static void print_strokes(FILE *script, const Strokes *strokes)
{
    for (int p = 0; p < strokes->count; p++)
        if (isnan(strokes->points[p][0]))
            fputc('\n', script);
        else
            fprintf(script, "%.12g %.12g\n", strokes->points[p][0], strokes->points[p][1]);
    fputs("e\n", script);
}

void canvas_add_frame(const Canvas *canvas, const char *title, const Raster *raster, int count,
                      const Strokes strokes[])
{
    FILE *script = canvas->script.stream;
    fputs("set title ", script);
    gnuplot_text(script, title);
    /* A curve without points calls up the colour bar, and keeps an empty frame valid. */
    fprintf(script, "\nplot NaN notitle%s", raster ? " lc palette frac 0" : "");
    if (raster) {
        Window window = raster->window;
        double dx = interval_length(window.x) / raster->width,
               dy = interval_length(window.y) / raster->height;
        fprintf(script,
                ", '-' binary array=(%d,%d) format='%%uchar%%uchar%%uchar' dx=%.17g dy=%.17g "
                "origin=(%.17g,%.17g) with rgbimage notitle",
                raster->width, raster->height, dx, dy, window.x.low + dx / 2,
                window.y.low + dy / 2);
    }
    for (int k = 0, boundaries = 0; k < count; boundaries += strokes[k++].pen == PEN_BOUNDARY)
        if (strokes[k].count) {
            fputs(", ", script);
            print_pen(script, &strokes[k], boundaries);
        }
    fputc('\n', script);
    if (raster)
        print_pixels(canvas, raster);
    for (int k = 0; k < count; k++)
        if (strokes[k].count)
            print_strokes(script, &strokes[k]);
}

Status canvas_close(Canvas *canvas, Error *error)
{
    fputs("unset output\n", canvas->script.stream);
    return gnuplot_run(&canvas->script, &canvas->picture, error);
}
