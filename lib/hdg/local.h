/* One element at one instant: from modes to points, and from points back to equations.
 *
 * Between the two stands something pointwise: the physics for a residual, or its stored derivatives
 * for a product with the Jacobian. Arrays have the points last, so that their loops vectorise. */
#pragma once

#include "hdg/quadrature_block.h"

/* One thread's view of the element at hand, and its work space. */
typedef struct {
    const Problem *problem;
    const Space *space;
    const Physics *physics;
    int components, gradients;
    /* Set by local_select: */
    int element, instant;
    const Cell *cell;
    const Reference *reference;
    const ElementInstant *frame;
    const Geometry *geometry;
    int integrand_count; /* the rows of the reference's tests */
    /* Set by local_interpolate: */
    double *unknowns;   /* [components][modes + trace modes] */
    double *modes;      /* [1 + gradients][components][modes] */
    double *values;     /* [2 + gradients][components][points]: the groups of a kernel's inputs */
    double *results;    /* room for those of a kernel at all points of a patch */
                        /* For local_integrate, already weighted: */
    double *integrands; /* [components][load_count] */
    double *equations;  /* [components][side points], of the traces */
} Local;

/* `gradients` is 0 or the dimension. */
Local local_new(Pool *pool, const Problem *problem, int gradients);
void local_select(Local *local, int element, int instant);

/* These take a vector of the whole problem. The first sets only the unknowns and their modes. */
void local_gather(Local *local, const double vector[]);
void local_interpolate(Local *local, const double vector[]);

/* Sets the element's equations, [components][modes], and its shares in those of its links. */
void local_integrate(const Local *local, double interior[], double trace_rows[]);

/* The whole of point `index`, which lies in the patch, in the case's units. */
void local_point(const Local *local, const QuadratureBlock *block, int index, RealPoint *point);

/* How many results a patch's kernel gives, and how many weighted rows local_weigh makes of them. */
int local_outputs(const Local *local, const QuadratureBlock *block);

/* Turns a kernel's results, [count][stride] from the patch's first point, into scaled and weighted
 * ones, in place and times a factor. In the volume these are the flux along each reference axis,
 * then the source, both negated. */
void local_apply_weights(const Local *local, const QuadratureBlock *block, double factor,
                         double results[], int stride);

/* The transpose of local_integrate, but for the defect: gives the pulls of a kernel's weighted
 * results, [outputs][points], from an adjoint vector. On all sides these are the flux and then the
 * trace's equation. */
void local_integrate_transposed(Local *local, const double adjoint[], double seeds[]);

/* The transpose of local_interpolate, in two steps. The first turns pulls of the values into those
 * of the modes, and sets the traces' part of those of the unknowns. The second gives the pulls of
 * the interior unknowns and of the links. */
void local_values_transposed(Local *adjoints);
void local_modes_transposed(Local *adjoints, double interior[], double trace_rows[]);
