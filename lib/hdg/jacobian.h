/* The Jacobian of the residual of hdg/residual.h. For a change x of the element unknowns and xhat
 * of the traces, the product is
 *
 *     element rows   (D x I)(M x) + (A_ee + M / dtau) x + A_et xhat
 *     trace rows     (I + L) (A_te x + (A_tt + T / dtau) xhat) + dC/du xhat
 *
 * The blocks A act within one instant, and hdg/element_matrix.h defines them. dtau is each
 * element's pseudo-time step, T is diagonal (see jacobian_trace_damping), and L and C are the
 * coupling terms of hdg/coupling.h. An absorbing layer adds its damping to the first term.
 *
 * The blocks are not stored. What is stored is the derivative of the physics at every quadrature
 * point, which takes a third of the memory, and gives both the product and the element matrices. */
#pragma once

#include "hdg/problem.h"

typedef struct {
    const Problem *problem;
    double **derivatives;        /* [elements], each with its Derivatives at all instants */
    double *shift;               /* [elements]: 1 / dtau */
    InterfaceJacobian *coupling; /* null if the problem has no coupling terms */
    Pool *pool;                  /* owns `coupling`, and is cleared by each linearisation */
    double *work;                /* a vector of the problem, for products with the coupling terms */
} Jacobian;

/* The derivatives of a kernel's weighted outputs with respect to its scaled inputs,
 * [outputs][inputs][points]. */
typedef struct {
    int outputs, inputs, points;
    double *values;
} DerivativeTable;

/* The derivatives of one element at one instant. On the sides the outputs are the numerical flux,
 * and in an element on a boundary also the trace equations. */
typedef struct {
    DerivativeTable volume, sides;
} Derivatives;

size_t derivatives_length(Derivatives derivatives); /* in doubles */

Jacobian *jacobian_new(Pool *pool, const Problem *problem);
/* In bytes. */
double jacobian_memory(const Space *space, const TimeGrid *time_grid);
Derivatives jacobian_derivatives(const Jacobian *jacobian, int element, int instant);

void jacobian_linearize(Jacobian *jacobian, const double state[]);

/* The contribution of one side of an element to the diagonal of T / dtau. The traces have no time
 * derivative of their own; without this damping, a short pseudo-time step would not be small. */
double jacobian_trace_damping(const Jacobian *jacobian, int element, int side);
/* y += the terms of the product that have 1 / dtau. */
void jacobian_add_pseudo_time(const Jacobian *jacobian, const double x[], double y[]);

/* y = the whole product above, filtered as the residual is. */
void jacobian_multiply(const Jacobian *jacobian, const double x[], double y[]);

/* y += factor times the terms with L and dC/du that are selected. The selection must name one
 * row. */
void jacobian_add_coupling_terms(const Jacobian *jacobian, TermSelection selection, double factor,
                                 const double x[], double y[]);

/* Whether the blocks A or the mass matrix differ between the instants, on any rank. */
bool jacobian_varies_in_time(const Jacobian *jacobian);
