/* The interface to terms that couple faces beyond their own element, such as a phase lag or a
 * mixing plane. lib/interface implements it, and coupled_problem_new attaches it to a problem.
 *
 * Assembly over the elements leaves a vector f, whose trace rows on such faces hold one side's
 * numerical flux or boundary equation. The coupling terms add to those rows:
 *
 *     R(u) = f(u) + L f(u) + C(u)
 *
 * L is linear and independent of the state, and C depends on the traces alone. Both may couple the
 * instants. Neither depends on the node positions of a design. */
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
