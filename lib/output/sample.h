/* A flow at points other than those of the quadrature. */
#pragma once

#include "hdg/adjoint_variables.h"

/* The same reference points in every element of a shape. */
typedef struct {
    Points points;
    Tabulation basis, geometry;
    Tabulation trace; /* of points on a side; else it has no functions */
    int side;
    bool skips_measures; /* its points lack the wall distance and the extent, which are slow to find
                          */
} Sampler;

Sampler sampler_new(Pool *pool, const Space *space, Shape shape, Points points);

/* For points in the coordinates of one side of one cell. They have its trace for their state. */
Sampler sampler_on_side(Pool *pool, const Space *space, int cell, int side, Points points);

/* Sets the state, gradient and position of point `index`, and returns the volume that it stands
 * for. The element has been interpolated with all its gradients. */
double sampler_point(const Sampler *sampler, const Local *local, int index, RealPoint *point);

/* Its transpose, for an element whose pulls have been collected. */
void sampler_reverse(const Sampler *sampler, ReverseSweep *sweep, int index,
                     const RealPoint *adjoint, const AdjointVariables *sums);

double output_value(const Physics *physics, const OutputType *output, const RealPoint *point);

/* The same, once the point has been shifted: a vector turns with it. */
double output_shifted_value(const Physics *physics, const OutputType *output,
                            const RealPoint *point, PeriodicTransform transform);

/* physics_reverse, for that value alone. */
void output_reverse(const Physics *physics, const OutputType *output, const RealPoint *point,
                    unsigned members, double seed, RealPoint *adjoint);

/* For each conserved variable, the squared L2 norms of its difference from the case's exact state,
 * and of that state, over one row; or over all, if that is NONE. They are added to the sums. */
Status sample_add_errors(const Problem *problem, const double vector[], int instant, int row,
                         double errors[], double norms[], Error *error);
