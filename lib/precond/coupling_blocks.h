/* Dense blocks that couple a row's faces through a phase lag or a non-reflecting boundary. */
#pragma once

#include "interface/interface_jacobian.h"
#include "precond/row_system.h"

/* The coupling term by which a mortar joins a condition's boundary to its own blade row, or
 * null. */
const CouplingTerm *interface_inner_mortar(const InterfaceConditions *conditions, int condition);

/* The consecutive faces that a coupling block has on its target and on its source. */
typedef struct {
    const CoupledBoundary *target, *source;
    int first_target, first_source, faces;
} CouplingBlockFaces;

CouplingBlockFaces coupling_block_faces(const InterfaceConditions *conditions, CouplingBlock block);

/* The block's matrix at one frequency index, with the derivatives of an instant, or with their mean
 * over time if `instant` is NONE. The unknowns are the source's traces, then the source's fluxes if
 * the block has fluxes, and for an overlap then the target's fluxes. */
double complex *coupling_block_matrix(Pool *pool, const InterfaceJacobian *coupling,
                                      CouplingBlock block, int frequency, int instant);
