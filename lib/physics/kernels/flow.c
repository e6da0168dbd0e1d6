/* The Euler and Navier-Stokes equations. */
#include "physics/kernels/face.h"

DEFINE_KERNEL(flow_volume)
{
    Flow flow = flow_of(dim, physics, point->state);
    scalar flux[3][MAX_COMPONENTS];
    total_flux(dim, physics, point, &flow, point->state, flux);
    for (int c = 0; c < dim + 2; c++) {
        for (int d = 0; d < dim; d++)
            out[d * (dim + 2) + c] = flux[d][c];
        out[dim * (dim + 2) + c] = point->given[GIVEN_SOURCE + c];
    }
}

DEFINE_KERNEL(flow_face)
{
    numerical_flux(dim, physics, point, out);
}

DEFINE_KERNEL(flow_state)
{
    Flow flow = flow_given(dim, physics, point);
    flow_conserved(dim, &flow, out);
}
