/* The Euler, Navier-Stokes and Reynolds-averaged Navier-Stokes equations,
 *
 *     du/dt + div F(u, grad u) = s.
 *
 * F is the Euler flux of flow.h, plus the viscous flux of viscous_flux.h and the artificial
 * viscosity of artificial_viscosity.h. The source s holds what the case prescribes, the term -rho
 * spin x v of a rotating frame with absolute velocities, a gust's force, and the sources of a
 * turbulence model. */

#include "physics/kernels/gust.h"
#include "physics/kernels/numerical_flux.h"

DEFINE_KERNEL(flow_volume)
{
    Flow flow = flow_from_state(dim, physics, point->state);
    scalar flux[3][MAX_COMPONENTS];
    int m = physics->components;
    Diffusion diffusion = total_flux(dim, physics, point, &flow, point->state, true, flux);
    if (needs_shock_flux(physics, point))
        add_shock_flux(dim, physics, point, &flow, flux);
    for (int c = 0; c < m; c++) {
        for (int d = 0; d < dim; d++)
            out[d * m + c] = flux[d][c];
        out[dim * m + c] = point->prescribed[PRESCRIBED_SOURCE + c];
    }
    if (physics->periodicity.is_rotational) { /* the axes of the momentum rotate */
        scalar rotation[3];
        cross(point->spin, flow.velocity, rotation);
        for (int d = 0; d < dim; d++)
            out[dim * m + 1 + d] -= flow.gas.density * rotation[d];
    }
    if (physics->has_gust)
        add_gust_source(dim, physics, point, &flow, &out[dim * m]);
    for (int k = 0; k < transported_count(physics); k++)
        out[dim * m + dim + 2 + k] += flow.gas.density * diffusion.turbulence.source[k];
}

DEFINE_KERNEL(flow_face)
{
    interior_numerical_flux(dim, physics, point, out);
}

DEFINE_KERNEL(flow_state)
{
    Flow flow = prescribed_flow(dim, physics, point);
    flow_conserved(dim, physics, &flow, out);
}
