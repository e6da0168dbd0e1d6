/* Pictures of the plane, to scale: a coloured field and lines, in one frame or in the many of an
 * animation. gnuplot draws them. Plots of curves are in figure.h. */
#pragma once

#include "raster.h"
#include "rectangle.h"

#include "base/file.h"
#include "base/table.h"

typedef enum { LINE_MESH_EDGE, LINE_WALL, LINE_BOUNDARY } LineKind;

/* Polylines that are drawn in one style. A point whose coordinates are NaN ends each polyline. */
typedef struct {
    LineKind kind;
    const char *name; /* of a boundary, for the legend */
    int count;
    double (*points)[2];
} LineSet;

void line_set_add_point(Pool *pool, LineSet *lines, const double point[2]);
void line_set_add_segment(Pool *pool, LineSet *lines, const double from[2], const double to[2]);

typedef struct {
    Rectangle view;
    Column axes[2];
    const Column *field; /* null for a picture of lines alone */
    Interval range;      /* of the colour bar */
    int contours;        /* the number of contour levels, which divide the range evenly */
    int legend_width;    /* in characters */
    int frames;
    /* Set by picture_open: */
    int width, height; /* of the view, in pixels */
    Output script, file;
} Picture;

/* The size in pixels at which a view is drawn. */
void picture_size(Rectangle view, int *width, int *height);

Status picture_open(Pool *pool, const char *path, Picture *picture, Error *error);

/* `raster` is null without a field. */
void picture_add_frame(const Picture *picture, const char *title, const Raster *raster, int count,
                       const LineSet lines[]);

/* Runs gnuplot, and commits the file. */
Status picture_close(Picture *picture, Error *error);
