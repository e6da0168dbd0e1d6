/* What the links add to a problem's residual, and to products with its Jacobian. */
#pragma once

#include "interface/coupling_terms.h"

/* `residual` holds a sweep's fluxes. */
void coupling_add_residual(const Ties *ties, const double state[], double residual[]);

/* The field of a state's wave variables, and the mean state of each tie. */
const double *coupling_waves(Pool *pool, const Ties *ties, const double state[], RealPoint means[]);

/* The links, linearised about a state. */
typedef struct {
    const Ties *ties;
    double complex *matrices; /* of the rules */
    /* For each plane, the derivatives of a face's crossing fields with respect to its trace,
     * at each instant and lastly their mean: see coupling_slopes. */
    double **slopes;
    double *drifts; /* [components][instants][width]: of the equations, by their mean state */
} Coupling;

Coupling *coupling_new(Pool *pool, const Ties *ties, const double state[]);

/* [crossing fields][components][modes][components][modes] */
double *coupling_slopes(const Coupling *coupling, int tie, int instant, int face);

/* y += factor times the links of x and of its fluxes, all vectors of the problem. y may be the
 * fluxes. With a null x, only the ties need be set. One row's share serves a preconditioner, and
 * leaves out the change of the rules. */
void coupling_add(const Coupling *coupling, Share share, double factor, const double x[],
                  const double fluxes[], double y[]);

/* Adds to the pulls of x and of the fluxes. Either may be null, and the latter may be y. */
void coupling_add_transposed(const Coupling *coupling, Share share, double factor, const double y[],
                             double x[], double fluxes[]);
