/* The Euler, Navier-Stokes and Reynolds-averaged equations. */
#include "physics/kernels/artificial_viscosity.h"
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
        out[dim * m + c] = point->given[PRESCRIBED_SOURCE + c];
    }
    if (physics->periodicity.turns) { /* as the axes of the momentum turn */
        scalar turning[3];
        cross(point->spin, flow.velocity, turning);
        for (int d = 0; d < dim; d++)
            out[dim * m + 1 + d] -= flow.gas.density * turning[d];
    }
    if (physics->has_gust)
        add_gust_source(dim, physics, point, &flow, &out[dim * m]);
    for (int k = 0; k < transported_count(physics); k++)
        out[dim * m + dim + 2 + k] += flow.gas.density * diffusion.turbulence.source[k];
}

/* A shock's viscosity acts between elements alone, so that none of its flux leaves the domain. */
DEFINE_KERNEL(flow_face)
{
    FaceFlow face = numerical_flux(dim, physics, point, out);
    if (!needs_shock_flux(physics, point))
        return;
    scalar flux[3][MAX_COMPONENTS] = {{0}}, across[MAX_COMPONENTS];
    scalar speed = add_shock_flux(dim, physics, point, &face.flow, flux);
    project_flux(dim, physics, flux, point->normal, across);
    for (int c = 0; c < physics->components; c++)
        out[c] += across[c] + 3 * speed * face.jump[c];
}

/* The trace's equation is always met, and has the derivative of one that gives its value. */
DEFINE_KERNEL(flow_cut)
{
    flow_face(dim, physics, point, out);
    for (int c = 0; c < physics->components; c++)
        out[physics->components + c] =
            physics->speed * (real_of(point->trace[c]) - point->trace[c]);
}

DEFINE_KERNEL(flow_state)
{
    Flow flow = prescribed_flow(dim, physics, point);
    flow_conserved(dim, physics, &flow, out);
}
