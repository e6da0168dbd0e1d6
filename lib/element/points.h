/* Sets of points in a reference shape. */
#pragma once

#include "element/shape.h"

typedef struct {
    int count;
    double (*at)[3];
    double *weights;
} Points;

/* At the origin, with no weight. */
Points points_new(Pool *pool, int count);

/* The evenly spaced points of a lattice. */
Points points_lattice(Pool *pool, Shape shape, int order);

/* A Gauss rule, exact for the modes of order `degree`. */
Points points_quadrature(Pool *pool, Shape shape, int degree);
