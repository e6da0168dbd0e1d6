/* The HDG numerical flux of a flow, out of an element with the normal n:
 *
 *     flux = F(trace, gradient).n + tau (state - trace).
 *
 * stabilization.h has tau. */
#pragma once

#include "physics/kernels/artificial_viscosity.h"
#include "physics/kernels/stabilization.h"

/* out = flux.n */
static inline void project_flux(int dim, const Physics *physics, scalar flux[3][MAX_COMPONENTS],
                                const scalar normal[], scalar out[])
{
    for (int c = 0; c < physics->components; c++) {
        out[c] = flux[0][c] * normal[0];
        for (int d = 1; d < dim; d++)
            out[c] += flux[d][c] * normal[d];
    }
}

/* Sets out[components] to the numerical flux, and returns the face's state for a boundary condition
 * to use. */
static inline FaceFlow numerical_flux(int dim, const Physics *physics, const Point *point,
                                      scalar out[])
{
    FaceFlow face;
    scalar flux[3][MAX_COMPONENTS];
    face.flow = flow_from_state(dim, physics, point->trace);
    face.diffusion = total_flux(dim, physics, point, &face.flow, point->trace, false, flux);
    for (int c = 0; c < MAX_COMPONENTS; c++)
        face.jump[c] = point->state[c] - point->trace[c];
    set_wave_speeds(dim, physics, point, &face);
    project_flux(dim, physics, flux, point->normal, out);
    add_stabilization(dim, physics, &face, point->normal, face.jump, out);
    return face;
}

/* The numerical flux between two elements. It also has the flux of the artificial viscosity, with a
 * stabilisation of its own. Boundaries lack both, so that none of that flux leaves the domain. */
static inline void interior_numerical_flux(int dim, const Physics *physics, const Point *point,
                                           scalar out[])
{
    FaceFlow face = numerical_flux(dim, physics, point, out);
    if (!needs_shock_flux(physics, point))
        return;
    scalar flux[3][MAX_COMPONENTS] = {{0}}, normal_flux[MAX_COMPONENTS];
    scalar speed = add_shock_flux(dim, physics, point, &face.flow, flux);
    project_flux(dim, physics, flux, point->normal, normal_flux);
    for (int c = 0; c < physics->components; c++)
        out[c] += normal_flux[c] + 3 * speed * face.jump[c];
}
