/* What the links add to a problem's residual, and to products with its Jacobian. */
#pragma once

#include "interface/coupling_terms.h"

/* `residual` holds a sweep's fluxes. */
void interface_add_residual(const InterfaceConditions *interfaces, const double state[],
                            double residual[]);

/* The field of a state's wave variables, and the mean state of each tie. */
const double *interface_characteristics(Pool *pool, const InterfaceConditions *interfaces,
                                        const double state[], RealPoint means[]);

/* The links, linearised about a state. */
struct InterfaceJacobian {
    const InterfaceConditions *ties;
    double complex *matrices; /* of the rules */
    /* For each plane, the derivatives of a face's crossing fields with respect to its trace,
     * at each instant and lastly their mean: see interface_jacobian_derivatives. */
    double **field_derivatives;
    double *
        mean_derivatives; /* [components][instants][width]: of the equations, by their mean state */
};

InterfaceJacobian *interface_jacobian_new(Pool *pool, const InterfaceConditions *interfaces,
                                          const double state[]);

/* [crossing fields][components][modes][components][modes] */
double *interface_jacobian_derivatives(const InterfaceJacobian *linearized, int condition,
                                       int instant, int face);

/* y += factor times the links of x and of its fluxes, all vectors of the problem. y may be the
 * fluxes. With a null x, only the ties need be set. One row's share serves a preconditioner, and
 * leaves out the change of the rules. */
void interface_jacobian_add(const InterfaceJacobian *linearized, TermSelection selection,
                            double factor, const double x[], const double fluxes[], double y[]);

/* Adds to the pulls of x and of the fluxes. Either may be null, and the latter may be y. */
void interface_jacobian_add_transposed(const InterfaceJacobian *linearized, TermSelection selection,
                                       double factor, const double y[], double x[],
                                       double fluxes[]);
