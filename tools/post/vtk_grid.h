/* A dataset sampled at the points of VTK's Lagrange cells, one element after another. */
#pragma once

#include "passages.h"
#include "request.h"
#include "solution.h"

/* Point data other than the equations' outputs: an adjoint's component, or a sensitivity. */
typedef struct {
    const char *name;
    int width;
    double *values; /* [points][width] */
} PointArray;

typedef struct {
    const Mesh *mesh;
    const Physics *physics; /* null for a bare mesh */
    int order, output_count;
    int cell_count;
    ElementCopy *cells;
    int64_t count; /* of points */
    double (*positions)[3];
    double *fields; /* [count][output_count] */
    int array_count;
    PointArray *arrays;
} VtkGrid;

/* `solution` is passed to solution_load, so a series of calls shares one space. */
Status vtk_grid_sample(Pool *pool, const Request *request, Solution *solution, double time,
                       VtkGrid *grid, Error *error);
