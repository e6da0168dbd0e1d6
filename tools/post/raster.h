/* A field's values at the pixels of a window. */
#pragma once

#include "base/pool.h"
#include "element/shape.h"
#include "window.h"

typedef struct {
    Window window;
    int width, height;
    double *values; /* [height][width], from the bottom up; NaN where nothing is */
} Raster;

typedef struct {
    double x, y, value;
} Vertex;

Raster raster_new(Pool *pool, Window window, int width, int height);

/* Paints an element, linearly between the points of its lattice of that order. */
void raster_paint(const Raster *raster, Shape shape, int order, const Vertex vertices[]);
