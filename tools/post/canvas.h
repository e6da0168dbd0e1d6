/* Pictures of the plane, to scale, with one frame or many. gnuplot draws them. */
#pragma once

#include "base/file.h"
#include "base/table.h"
#include "colours.h"
#include "raster.h"

typedef enum { PEN_EDGE, PEN_WALL, PEN_BOUNDARY } Pen;

/* Lines that look alike. A point with a NaN ends each. */
typedef struct {
    Pen pen;
    const char *name; /* of a boundary, for the key */
    int count;
    double (*points)[2];
} Strokes;

void strokes_add_point(Pool *pool, Strokes *strokes, const double point[2]);
void strokes_add_line(Pool *pool, Strokes *strokes, const double from[2], const double to[2]);

typedef struct {
    Window window;
    Column axes[2];
    const Column *field; /* null for lines alone */
    Interval range;      /* of its colours */
    int contours;        /* lines at that many levels, which divide the range evenly */
    int key_width;       /* in characters */
    int frames;
    /* Set by canvas_open: */
    int width, height; /* of the window, in pixels */
    Output script, picture;
} Canvas;

void canvas_pixels(Window window, int *width, int *height);

Status canvas_open(Pool *pool, const char *path, Canvas *canvas, Error *error);

/* `raster` is null without a field. */
void canvas_add_frame(const Canvas *canvas, const char *title, const Raster *raster, int count,
                      const Strokes strokes[]);

Status canvas_close(Canvas *canvas, Error *error);
