/* What the boundary conditions of a flow share.
 *
 * On a boundary the condition takes the place of the trace's equation, which between elements is
 * the continuity of the numerical flux. So a boundary kernel sets two arrays:
 *
 *     out[0 .. components)              the flux out of the element, usually numerical_flux;
 *     out[components .. 2 components)   the residuals of the trace's equations.
 *
 * The residuals are scaled to the units of a flux. A kernel needs no derivatives and no adjoint:
 * both come from the complex step. dirichlet.c is the shortest example. */
#pragma once

#include "physics/kernels/numerical_flux.h"

/* DEFINE_KERNEL for a kernel that no header declares. */
#define DEFINE_BOUNDARY_KERNEL(name) \
    DECLARE_KERNEL(name);            \
    DEFINE_KERNEL(name)

/* The prescribed state less the trace, in conserved variables. */
static inline void exterior_jump(int dim, const Physics *physics, const Point *point, scalar jump[])
{
    Flow exterior = prescribed_flow(dim, physics, point);
    flow_conserved(dim, physics, &exterior, jump);
    for (int c = 0; c < physics->components; c++)
        jump[c] -= point->trace[c];
}
