/* The gnuplot script of a picture. Its margins are fixed, so that an image keeps its pixels. */
#include "canvas.h"

#include "base/text.h"
#include "gnuplot.h"

/* In pixels. */
enum { WIDEST = 840, TALLEST = 660, SHORTEST_BAR = 240, TICK_SPACING = 70, CHARACTER = 10 };
enum { LEFT = 110, BOTTOM = 70, TOP = 45, BAR_GAP = 20, BAR = 22, BAR_TEXT = 130, KEY_SAMPLE = 80 };

/* A loop takes about this many hundredths of a second. */
enum { LOOP = 240, SHORTEST_DELAY = 4, LONGEST_DELAY = 40 };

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

static void print_axis(FILE *script, const char *axis, Column column, Interval range, double step)
{
    gnuplot_label(script, axis, column);
    double digits = ceil(log10(fmax(fabs(range.low), fabs(range.high)) / step)) + 1;
    fprintf(script, "set %srange [%.17g:%.17g]\nset %stics %.17g out nomirror format '%%.%dg'\n",
            axis, range.low, range.high, axis, step, (int)fmin(15, fmax(6, digits)));
}

static void print_bar(const Canvas *canvas, double width, double height)
{
    FILE *script = canvas->script.stream;
    Palette palette = palette_new();
    fprintf(script, "set palette maxcolors %d\nset palette defined (", SHADES);
    for (int k = 0; k < SHADES; k++)
        fprintf(script, "%d '#%02x%02x%02x'%s", k, palette.rgb[k][0], palette.rgb[k][1],
                palette.rgb[k][2], k + 1 < SHADES ? ", " : ")\n");
    double length = height - BOTTOM - TOP;
    fprintf(script, "set colorbox user origin screen %.9f, %.9f size screen %.9f, %.9f\n",
            (LEFT + canvas->width + BAR_GAP) / width, BOTTOM / height, BAR / width,
            length / height);
    print_axis(script, "cb", *canvas->field, canvas->range,
               tick_step(interval_length(canvas->range) * TICK_SPACING / 2 / length));
}

Status canvas_open(Pool *pool, const char *path, Canvas *canvas, Error *error)
{
    TRY(output_open(pool, NULL, &canvas->script, error)); /* it is never committed */
    TRY(output_open(pool, path, &canvas->picture, error));
    canvas_pixels(canvas->window, &canvas->width, &canvas->height);
    FILE *script = canvas->script.stream;
    double inside = fmax(canvas->height, SHORTEST_BAR), height = BOTTOM + inside + TOP,
           bottom = BOTTOM + floor((inside - canvas->height) / 2),
           width = LEFT + canvas->width + BAR_GAP +
                   (canvas->field ? BAR + BAR_TEXT : KEY_SAMPLE + CHARACTER * canvas->key_width);
    fprintf(script, "set encoding utf8\nset terminal %s noenhanced size %.0f,%.0f",
            gnuplot_terminal(path), width, height);
    if (canvas->frames > 1)
        fprintf(script, " animate loop 0 delay %.0f",
                fmin(LONGEST_DELAY, fmax(SHORTEST_DELAY, (double)LOOP / canvas->frames)));
    fprintf(script,
            "\nset lmargin at screen %.9f\nset rmargin at screen %.9f\n"
            "set bmargin at screen %.9f\nset tmargin at screen %.9f\n"
            "set key at screen %.9f, %.9f left top Left reverse samplen 2\nset border front\n",
            LEFT / width, (LEFT + canvas->width) / width, bottom / height,
            (bottom + canvas->height) / height, (LEFT + canvas->width + BAR_GAP) / width,
            1 - TOP / height);
    Window window = canvas->window;
    double step =
        tick_step(window_size(window) * TICK_SPACING / fmax(canvas->width, canvas->height));
    print_axis(script, "x", (Column){"x", canvas->units, ""}, window.x, step);
    print_axis(script, "y", (Column){"y", canvas->units, ""}, window.y,
               fmin(step, tick_step(fmax(interval_length(window.y) / 4, step / 4))));
    if (canvas->field)
        print_bar(canvas, width, height);
    return STATUS_OK;
}

static void print_pixels(const Canvas *canvas, const Raster *raster)
{
    static const unsigned char white[3] = {255, 255, 255};
    Palette palette = palette_new();
    for (int k = 0; k < raster->width * raster->height; k++)
        fwrite_unlocked(isfinite(raster->values[k])
                            ? palette.rgb[shade_of(canvas->range, raster->values[k])]
                            : white,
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
        fputs(strokes->pen == PEN_WALL ? "lw 1.5 lc 'black'" : "lw 0.7 lc '#707070'", script);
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
