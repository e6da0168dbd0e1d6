/* The gnuplot script of a picture. Its margins are fixed, so that each pixel of a raster is one
 * pixel of the file. */
#include "picture.h"

#include "colormap.h"
#include "gnuplot.h"

#include "base/text.h"

/* In pixels. */
enum { MAX_WIDTH = 840, MAX_HEIGHT = 660, MIN_BAR_HEIGHT = 240, CHARACTER_WIDTH = 10 };
enum { TICK_SPACING = 70, BAR_TICK_SPACING = 40 };
enum {
    LABEL_WIDTH = 65,
    BOTTOM_MARGIN = 70,
    TOP_MARGIN = 45,
    BAR_GAP = 20,
    BAR_WIDTH = 22,
    LEGEND_SAMPLE_WIDTH = 80
};

/* In hundredths of a second: the rough duration of an animation, and the limits of a frame's. */
enum { LOOP_DURATION = 240, MIN_DELAY = 4, MAX_DELAY = 40 };

void line_set_add_point(Pool *pool, LineSet *lines, const double point[2])
{
    double *added = *APPEND(pool, lines->points, lines->count);
    added[0] = point[0];
    added[1] = point[1];
}

void line_set_add_segment(Pool *pool, LineSet *lines, const double from[2], const double to[2])
{
    line_set_add_point(pool, lines, from);
    line_set_add_point(pool, lines, to);
    line_set_add_point(pool, lines, (double[]){NAN, NAN});
}

void picture_size(Rectangle view, int *width, int *height)
{
    double scale = fmin(MAX_WIDTH / interval_length(view.x), MAX_HEIGHT / interval_length(view.y));
    *width = (int)fmax(2, round(scale * interval_length(view.x)));
    *height = (int)fmax(2, round(scale * interval_length(view.y)));
}

/* The smallest step from `least` up that is 1, 2 or 5 times a power of ten. */
static double tick_step(double least)
{
    double power = pow(10, floor(log10(least)));
    if (least <= power)
        return power;
    if (least <= 2 * power)
        return 2 * power;
    return least <= 5 * power ? 5 * power : 10 * power;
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

/* The width in pixels of a vertical axis's tick labels and name. */
static int axis_width(Axis axis)
{
    double first = ceil(axis.range.low / axis.step), longest = 4;
    for (int k = 0; k <= interval_length(axis.range) / axis.step; k++)
        longest =
            fmax(longest, snprintf(NULL, 0, "%.*g", tick_digits(axis), (first + k) * axis.step));
    return LABEL_WIDTH + CHARACTER_WIDTH * (int)longest;
}

static void print_axis(FILE *script, const char *name, Column column, Axis axis)
{
    gnuplot_label(script, name, column);
    fprintf(script, "set %srange [%.17g:%.17g]\nset %stics %.17g out nomirror format '%%.%dg'\n",
            name, axis.range.low, axis.range.high, name, axis.step, tick_digits(axis));
}

static void print_colormap(FILE *script)
{
    Colormap colormap = colormap_new();
    fprintf(script, "set palette maxcolors %d\nset palette defined (", COLORMAP_SIZE);
    for (int k = 0; k < COLORMAP_SIZE; k++)
        fprintf(script, "%d '#%02x%02x%02x'%s", k, colormap.rgb[k][0], colormap.rgb[k][1],
                colormap.rgb[k][2], k + 1 < COLORMAP_SIZE ? ", " : ")\n");
}

/* From left to right, the page has the y axis, the view, and the colour bar or the legend. */
static void print_page(const Picture *picture, const char *terminal, int left, int right,
                       int inner_height)
{
    FILE *script = picture->script.stream;
    double beside = left + picture->width + BAR_GAP;
    double width = beside + right;
    double height = BOTTOM_MARGIN + inner_height + TOP_MARGIN;
    double bottom = BOTTOM_MARGIN + floor((inner_height - picture->height) / 2.0);
    fprintf(script, "set encoding utf8\nset terminal %s noenhanced size %.0f,%.0f", terminal, width,
            height);
    if (picture->frames > 1)
        fprintf(script, " animate loop 0 delay %.0f",
                fmin(MAX_DELAY, fmax(MIN_DELAY, (double)LOOP_DURATION / picture->frames)));
    fprintf(script,
            "\nset lmargin at screen %.9f\nset rmargin at screen %.9f\n"
            "set bmargin at screen %.9f\nset tmargin at screen %.9f\n",
            left / width, (left + picture->width) / width, bottom / height,
            (bottom + picture->height) / height);
    fprintf(script, "set key at screen %.9f, %.9f left top Left reverse samplen 2\n",
            beside / width, 1 - TOP_MARGIN / height);
    fprintf(script, "set colorbox user origin screen %.9f, %.9f size screen %.9f, %.9f\n",
            beside / width, BOTTOM_MARGIN / height, BAR_WIDTH / width, inner_height / height);
    fputs("set cblabel offset 1, 0\nset border front\nset clip two\n", script);
}

Status picture_open(Pool *pool, const char *path, Picture *picture, Error *error)
{
    TRY(output_open(pool, NULL, &picture->script, error)); /* never committed */
    TRY(output_open(pool, path, &picture->file, error));
    FILE *script = picture->script.stream;
    Rectangle view = picture->view;
    picture_size(view, &picture->width, &picture->height);
    int inner_height = picture->height > MIN_BAR_HEIGHT ? picture->height : MIN_BAR_HEIGHT;
    double step =
        tick_step(rectangle_size(view) * TICK_SPACING / fmax(picture->width, picture->height));
    Axis x = {view.x, step};
    Axis y = {view.y, fmin(step, tick_step(fmax(interval_length(view.y), step) / 4))};
    Axis bar = {picture->range,
                tick_step(interval_length(picture->range) * BAR_TICK_SPACING / inner_height)};
    print_page(picture, gnuplot_terminal(path), axis_width(y),
               picture->field ? BAR_WIDTH + BAR_GAP + axis_width(bar)
                              : LEGEND_SAMPLE_WIDTH + CHARACTER_WIDTH * picture->legend_width,
               inner_height);
    print_axis(script, "x", picture->axes[0], x);
    print_axis(script, "y", picture->axes[1], y);
    if (picture->field) {
        print_axis(script, "cb", *picture->field, bar);
        print_colormap(script);
    }
    return STATUS_OK;
}

/* Whether a contour passes between a pixel and the next one to its right or above it. */
static bool is_on_contour(const Picture *picture, const Raster *raster, int pixel)
{
    int neighbors[] = {pixel, pixel + ((pixel + 1) % raster->width > 0),
                       pixel + raster->width * (pixel / raster->width + 1 < raster->height)};
    double bands[LENGTH(neighbors)];
    for (int k = 0; k < LENGTH(neighbors); k++) {
        double fraction =
            (raster->values[neighbors[k]] - picture->range.low) / interval_length(picture->range);
        bands[k] = isfinite(fraction)
                       ? fmin(picture->contours, fmax(0, floor(fraction * (picture->contours + 1))))
                       : NAN;
    }
    return fabs(bands[1] - bands[0]) > 0 || fabs(bands[2] - bands[0]) > 0;
}

static void print_pixels(const Picture *picture, const Raster *raster)
{
    static const unsigned char white[3] = {255, 255, 255}, black[3] = {0};
    Colormap colormap = colormap_new();
    for (int k = 0; k < raster->width * raster->height; k++) {
        const unsigned char *rgb;
        if (!isfinite(raster->values[k]))
            rgb = white;
        else if (picture->contours && is_on_contour(picture, raster, k))
            rgb = black;
        else
            rgb = colormap.rgb[colormap_index(picture->range, raster->values[k])];
        fwrite_unlocked(rgb, 1, 3, picture->script.stream);
    }
}

static void print_line_style(FILE *script, const LineSet *lines, int boundary)
{
    static const char *const colors[] = {"#d1342f", "#1f62c4", "#1d9a48", "#e88a00", "#8e44ad",
                                         "#00a6b8", "#8a5a2b", "#e055a8", "#8f9a00", "#000000"};
    fputs("'-' with lines ", script);
    if (lines->kind == LINE_BOUNDARY)
        fprintf(script, "lw 2.5 lc '%s' dt %d", colors[boundary % LENGTH(colors)],
                1 + boundary / LENGTH(colors));
    else
        fputs(lines->kind == LINE_WALL ? "lw 2 lc 'black'" : "lw 0.7 lc '#707070'", script);
    fputs(" title ", script);
    gnuplot_text(script, lines->name ? lines->name : "");
}

static void print_lines(FILE *script, const LineSet *lines)
{
    for (int p = 0; p < lines->count; p++)
        if (isnan(lines->points[p][0]))
            fputc('\n', script);
        else
            fprintf(script, "%.12g %.12g\n", lines->points[p][0], lines->points[p][1]);
    fputs("e\n", script);
}

void picture_add_frame(const Picture *picture, const char *title, const Raster *raster, int count,
                       const LineSet lines[])
{
    FILE *script = picture->script.stream;
    fputs("set title ", script);
    gnuplot_text(script, title);
    /* A curve without points makes gnuplot draw the colour bar, and keeps an empty frame valid. */
    fprintf(script, "\nplot NaN notitle%s", raster ? " lc palette frac 0" : "");
    if (raster) {
        Rectangle view = raster->view;
        double dx = interval_length(view.x) / raster->width,
               dy = interval_length(view.y) / raster->height;
        fprintf(script,
                ", '-' binary array=(%d,%d) format='%%uchar%%uchar%%uchar' dx=%.17g dy=%.17g "
                "origin=(%.17g,%.17g) with rgbimage notitle",
                raster->width, raster->height, dx, dy, view.x.low + dx / 2, view.y.low + dy / 2);
    }
    int boundaries = 0;
    for (int k = 0; k < count; k++) {
        if (lines[k].count) {
            fputs(", ", script);
            print_line_style(script, &lines[k], boundaries);
        }
        boundaries += lines[k].kind == LINE_BOUNDARY;
    }
    fputc('\n', script);
    if (raster)
        print_pixels(picture, raster);
    for (int k = 0; k < count; k++)
        if (lines[k].count)
            print_lines(script, &lines[k]);
}

Status picture_close(Picture *picture, Error *error)
{
    fputs("unset output\n", picture->script.stream);
    return gnuplot_run(&picture->script, &picture->file, error);
}
