/* @ */
#pragma once

#include "mesh/mesh.h"

/* Both are opaque to lib/hdg. The second is the linearisation of the first about a state. */
typedef struct InterfaceConditions InterfaceConditions;
typedef struct InterfaceJacobian InterfaceJacobian;

/* A subset of the coupling terms. */
typedef struct {
    int row;          /* the blade row to whose equations the terms add; NONE for all rows */
    bool skips_local; /* leaves out the terms that stay within one face and one instant */
} TermSelection;

static const TermSelection ALL_COUPLING_TERMS = {.row = NONE};

/* All arrays are vectors of the problem. Every rank must make the same calls. */
typedef struct {
    /* Follows a change of the time grid's times. */
    void (*move)(const InterfaceConditions *interfaces);
    /* residual += L residual + C(state). On entry `residual` holds f. */
    void (*add_residual)(const InterfaceConditions *interfaces, const double state[],
                         double residual[]);
    /* Evaluates dC/du at the state. */
    InterfaceJacobian *(*linearize)(Pool *pool, const InterfaceConditions *interfaces,
                                    const double state[]);
    /* y += factor (L fluxes + dC/du x). A null x counts as zero, and y may be `fluxes`. */
    void (*add_product)(const InterfaceJacobian *jacobian, TermSelection selection, double factor,
                        const double x[], const double fluxes[], double y[]);
    /* x += factor (dC/du)' y and fluxes += factor L' y. Either result may be null. */
    void (*add_transposed)(const InterfaceJacobian *jacobian, TermSelection selection,
                           double factor, const double y[], double x[], double fluxes[]);
    /* fluxes += L' y, which needs no linearisation. */
    void (*add_flux_transposed)(const InterfaceConditions *interfaces, const double y[],
                                double fluxes[]);
    /* The cells whose fluxes L takes into the equations of a blade row. */
    const Group *(*flux_cells)(const InterfaceConditions *interfaces, int row);
} CouplingOperations;
