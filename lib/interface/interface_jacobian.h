/* What the coupling terms add to the residual, and its linearisation: L and C of hdg/coupling.h. */
#pragma once

#include "interface/coupling_terms.h"

/* On entry, `residual` holds the assembled fluxes. */
void interface_add_residual(const InterfaceConditions *interfaces, const double state[],
                            double residual[]);

/* Returns the field of a state's primitive variables W, and sets the mean state of each
 * condition. */
const double *interface_primitives(Pool *pool, const InterfaceConditions *interfaces,
                                   const double state[], RealPoint means[]);

/* The coupling terms, linearised about a state. */
struct InterfaceJacobian {
    const InterfaceConditions *interfaces;
    double complex *matrices; /* of the characteristic operators */
    /* [conditions]: see interface_jacobian_derivatives. Null for a condition that takes no derived
     * field. */
    double **field_derivatives;
    /* The derivatives of the equations with respect to their mean state, which the operators
     * depend on: [components][instants][width]. */
    double *mean_derivatives;
};

InterfaceJacobian *interface_jacobian_new(Pool *pool, const InterfaceConditions *interfaces,
                                          const double state[]);

/* The derivatives of a face's derived fields with respect to its trace, [derived
 * fields][components][modes][components][modes]. The instant after the last holds their mean. */
double *interface_jacobian_derivatives(const InterfaceJacobian *linearized, int condition,
                                       int instant, int face);

/* y += factor (L fluxes + dC/du x), for vectors of the problem. y may be `fluxes`. If x is null,
 * only the member `interfaces` need be set. A selection of one row serves a preconditioner, and
 * leaves out the change of the operators with the mean state. */
void interface_jacobian_add(const InterfaceJacobian *linearized, TermSelection selection,
                            double factor, const double x[], const double fluxes[], double y[]);

/* The transpose, which adds to x and to `fluxes`. Either may be null, and `fluxes` may be y. */
void interface_jacobian_add_transposed(const InterfaceJacobian *linearized, TermSelection selection,
                                       double factor, const double y[], double x[],
                                       double fluxes[]);
