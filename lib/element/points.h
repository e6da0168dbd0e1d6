/* Sets of points in a reference shape. */
#pragma once

#include "element/shape.h"

typedef struct {
    int count;
    double (*at)[3];
    double *weights;
} Points;

/* Points at the origin, with zero weights. */
Points points_new(Pool *pool, int count);

/* The evenly spaced points of a lattice. */
Points points_lattice(Pool *pool, Shape shape, int order);

/* A Gauss quadrature rule that integrates the modes of order `degree` exactly. */
Points points_quadrature(Pool *pool, Shape shape, int degree);
