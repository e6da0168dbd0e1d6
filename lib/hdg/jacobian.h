/* The linearised problem, kept as the derivatives of the physics at every point. They take a third
 * of the room of element matrices, and give both the product with a vector and those matrices. */
#pragma once

#include "hdg/problem.h"

typedef struct {
    const Problem *problem;
    double **derivatives;        /* [elements], each for all instants; see Derivatives */
    double *shift;               /* [elements]: the inverse of each one's pseudo-time step */
    InterfaceJacobian *coupling; /* null without ties */
    Pool *pool;                  /* of that */
    double *work;                /* a vector of work space, for those */
} Jacobian;

/* Of weighted outputs with respect to a kernel's scaled inputs, [outputs][inputs][points]. */
typedef struct {
    int outputs, inputs, points;
    double *values;
} DerivativeTable;

/* The outputs on the sides are the flux, and on a boundary element also the traces' equations. */
typedef struct {
    DerivativeTable volume, sides;
} Derivatives;

size_t derivatives_length(Derivatives derivatives); /* in numbers */

Jacobian *jacobian_new(Pool *pool, const Problem *problem);
double jacobian_memory(const Space *space, const TimeGrid *time_grid);
Derivatives jacobian_derivatives(const Jacobian *jacobian, int element, int instant);

void jacobian_linearize(Jacobian *jacobian, const double state[]);

/* The pseudo-time terms are shift M in the elements, and a damping of the traces. The traces have
 * no time derivative of their own; without one, a short pseudo-time step would not be small. */
double jacobian_trace_damping(const Jacobian *jacobian, int element, int side);
void jacobian_add_pseudo_time(const Jacobian *jacobian, const double x[], double y[]);

/* y = (D x I) M x + J x, and the pseudo-time terms */
void jacobian_multiply(const Jacobian *jacobian, const double x[], double y[]);

/* y += factor times the part of that product which some links add. */
void jacobian_add_coupling_terms(const Jacobian *jacobian, TermSelection selection, double factor,
                                 const double x[], double y[]);

/* Whether J or M differs between the instants. */
bool jacobian_varies_in_time(const Jacobian *jacobian);
