/* A dataset at the points of VTK's Lagrange cells, one element after another. */
#pragma once

#include "layout.h"

/* Point data beyond the model's outputs. */
typedef struct {
    const char *name;
    int width;
    double *values; /* [points][width] */
} Extra;

typedef struct {
    const Mesh *mesh;
    const Physics *physics; /* null for a bare mesh */
    int order, output_count;
    int cell_count;
    Copy *cells;
    int64_t count;
    double (*positions)[3];
    double *fields; /* [count][the model's outputs] */
    int extra_count;
    Extra *extras;
} Grid;

Status grid_sample(Pool *pool, const Request *request, View *view, double time, Grid *grid,
                   Error *error);
