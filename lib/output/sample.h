/* A flow at points other than those of the quadrature. */
#pragma once

#include "hdg/adjoint_variables.h"

/* The same reference points in every element of a shape. */
typedef struct {
    Points points;
    Tabulation basis, geometry;
    Tabulation trace; /* for points on a side; else it has no functions */
    int side;
    bool skips_mesh_data; /* leaves out the wall distance and the metric tensor, which are slow */
} Sampler;

Sampler sampler_new(Pool *pool, const Space *space, Shape shape, Points points);

/* A sampler for points in the coordinates of one side of one cell. They have the trace as their
 * state. */
Sampler sampler_on_side(Pool *pool, const Space *space, int cell, int side, Points points);

/* Sets the state, gradient and position of point `index`, and returns its quadrature weight. The
 * element must have been interpolated with all its gradients. */
double sampler_point(const Sampler *sampler, const Local *local, int index, RealPoint *point);

/* Reverse mode of sampler_point. Call it between reverse_to_modes and reverse_finish. */
void sampler_reverse(const Sampler *sampler, ReverseSweep *sweep, int index,
                     const RealPoint *adjoint, const AdjointVariables *sums);

double output_value(const Physics *physics, const OutputType *output, const RealPoint *point);

/* The output's value at a periodic image of the point: a vector rotates with the transform. */
double output_transformed_value(const Physics *physics, const OutputType *output,
                                const RealPoint *point, PeriodicTransform transform);

/* Reverse mode of output_value: adds to those members of `adjoint`, for the adjoint `seed` of the
 * value. */
void output_reverse(const Physics *physics, const OutputType *output, const RealPoint *point,
                    unsigned members, double seed, RealPoint *adjoint);

/* Adds for each conserved variable the squared L2 norm of its difference from the case's exact
 * state to `errors`, and that of the exact state to `norms`. It covers this rank's part of one row,
 * or of all rows if `row` is NONE. */
Status sample_add_errors(const Problem *problem, const double vector[], int instant, int row,
                         double errors[], double norms[], Error *error);
