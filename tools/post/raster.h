/* A field's values at the pixels of a rectangular view. */
#pragma once

#include "rectangle.h"

#include "base/pool.h"
#include "element/shape.h"

typedef struct {
    Rectangle view;
    int width, height;
    double *values; /* [height][width], from the bottom up; NaN where nothing is painted */
} Raster;

typedef struct {
    double x, y, value;
} RasterVertex;

Raster raster_new(Pool *pool, Rectangle view, int width, int height);

/* Paints a triangle or a quadrilateral. The vertices are at its lattice of that order, and values
 * are interpolated linearly between them. */
void raster_paint(const Raster *raster, Shape shape, int order, const RasterVertex vertices[]);
