/* The matrices of a subsystem's knots. */
#pragma once

#include "interface/interface_jacobian.h"
#include "precond/row_system.h"

/* A link by which a mortar ties a seam to its own row, or null. */
const CouplingTerm *interface_inner_mortar(const InterfaceConditions *ties, int tie);

/* The run of faces that a knot has on either side. */
typedef struct {
    const CoupledBoundary *target, *source;
    int first_target, first_source, faces;
} CouplingBlockFaces;

CouplingBlockFaces coupling_block_faces(const InterfaceConditions *ties, CouplingBlock knot);

/* At one line, with the slopes of an instant, or with their mean if that is NONE. The unknowns are
 * the source's traces, then its fluxes if the knot has them, and for an overlap then the target's.
 */
double complex *coupling_block_matrix(Pool *pool, const InterfaceJacobian *coupling,
                                      CouplingBlock knot, int line, int instant);
