/* One element at one instant: interpolation from the modes to the quadrature points, integration
 * from the points back to the equations, and the transposes of both.
 *
 * Between the two stands something pointwise: the physics for a residual, or its stored derivatives
 * for a product with the Jacobian. Arrays have the points last, so that their loops vectorise. */
#pragma once

#include "hdg/quadrature_block.h"

/* One thread's current element, and its work space. */
typedef struct {
    const Problem *problem;
    const Space *space;
    const Physics *physics;
    int components, gradients;
    /* Set by local_select: */
    int element, instant;
    const Cell *cell;
    const Reference *reference;
    const ElementInstant *data;
    const Geometry *geometry;
    int integrand_count; /* the rows of reference->test */
    /* Set by local_interpolate: */
    double *unknowns; /* [components][modes + trace modes] */
    double *modes;    /* [1 + gradients][components][modes] */
    double *values;   /* a kernel's inputs u, q and uhat: [2 + gradients][components][points] */
    double *results;  /* room for a kernel's results at all points of a quadrature block */

    /* The input of local_integrate, already weighted: */
    double *integrands; /* of the element equations, [components][integrand_count] */
    double *equations;  /* of the trace equations, [components][side points] */
} Local;

/* `gradients` is the number of gradient directions to interpolate: 0 or the dimension. */
Local local_new(Pool *pool, const Problem *problem, int gradients);
void local_select(Local *local, int element, int instant);

/* Copies the element's unknowns from a vector of the problem, into `unknowns` and the first group
 * of `modes`. */
void local_gather(Local *local, const double vector[]);
/* local_gather, and then the gradient's modes and the values at all points. */
void local_interpolate(Local *local, const double vector[]);

/* Multiplies the integrands by the test functions. Sets the element's equations,
 * [components][modes], with the GCL source, and its contributions to its traces' equations,
 * [components][trace modes]. */
void local_integrate(const Local *local, double interior[], double trace_rows[]);

/* Sets all that a kernel sees at point `index` of the element, in the case's units. The point must
 * lie in the block. */
void local_point(const Local *local, const QuadratureBlock *block, int index, RealPoint *point);

/* The number of results that a block's kernel gives, which is also the number of weighted rows. */
int local_outputs(const Local *local, const QuadratureBlock *block);

/* Multiplies a kernel's results in place by the quadrature weights and a factor, and divides them
 * by the scales. They are [count][stride], from the block's first point on. In the volume they
 * become the flux along each reference axis and then the source, both negated. */
void local_apply_weights(const Local *local, const QuadratureBlock *block, double factor,
                         double results[], int stride);

/* The transpose of local_integrate, without the GCL source. From an adjoint vector of the problem
 * it gives the adjoints of a kernel's weighted results, [outputs][points]. On every side these are
 * the flux and then the trace equation. */
void local_integrate_transposed(Local *local, const double adjoint[], double seeds[]);

/* The transpose of local_interpolate, in two steps. This first step takes the adjoints in `values`
 * to `modes`, and to the traces' part of `unknowns`. */
void local_values_transposed(Local *adjoints);
/* The second step gives the adjoints of the element's unknowns and of its traces' unknowns. It
 * overwrites `values` and `integrands`. */
void local_modes_transposed(Local *adjoints, double interior[], double trace_rows[]);
