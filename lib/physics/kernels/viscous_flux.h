/* The viscous flux, molecular and turbulent:
 *
 *     F = -(0, sigma, sigma v + k grad T, rho D),
 *     sigma = mu (grad v + grad v' - 2/3 div v I).
 *
 * By Boussinesq's hypothesis mu includes the eddy viscosity mu_t, and k includes c_p mu_t / Pr_t. D
 * is the diffusion of the transported scalars, from closure.h. */
#pragma once

#include "physics/kernels/flow.h"

/* All zero in an inviscid flow. */
typedef struct {
    scalar viscosity, conductivity; /* mu and k: molecular plus turbulent */
    ClosureTerms turbulence;
} Diffusion;

static inline void primitive_gradients(int dim, const Flow *flow, const Point *point,
                                       PrimitiveChange gradients[3])
{
    for (int d = 0; d < dim; d++)
        gradients[d] = primitive_change(dim, flow, point->gradient[d]);
}

/* `viscosity` is the molecular dynamic viscosity. */
static inline MeanFlow mean_flow_at(int dim, const Physics *physics, const Point *point,
                                    const Flow *flow, const PrimitiveChange gradients[3],
                                    scalar viscosity)
{
    MeanFlow mean = {flow->gas.density, viscosity * flow->specific_volume,
                     .wall_distance = point->prescribed[PRESCRIBED_WALL_DISTANCE]};
    for (int d = 0; d < dim; d++) {
        mean.speed_squared += square(flow->velocity[d] - point->grid_velocity[d]);
        mean.density_gradient[d] = gradients[d].density;
        for (int k = 0; k < d; k++)
            mean.vorticity_squared += square(gradients[d].velocity[k] - gradients[k].velocity[d]);
        for (int k = 0; k < dim; k++)
            mean.strain_squared +=
                0.5 * square(gradients[d].velocity[k] + gradients[k].velocity[d]);
        for (int k = 0; k < transported_count(physics); k++) {
            mean.values[k] = flow->transported[k];
            mean.gradients[k][d] = transported_change(dim, flow, point->gradient[d], k);
        }
    }
    return mean;
}

static inline void add_eddy_viscosity(const Physics *physics, const Flow *flow,
                                      Diffusion *diffusion)
{
    scalar eddy = flow->gas.density * diffusion->turbulence.eddy_viscosity;
    diffusion->viscosity += eddy;
    diffusion->conductivity +=
        eddy * gas_heat_capacity(&flow->gas) * (1 / physics->viscosity.turbulent_prandtl);
}

static inline Diffusion diffusion_at(int dim, const Physics *physics, const Point *point,
                                     const Flow *flow, const PrimitiveChange gradients[3],
                                     bool with_source)
{
    Diffusion diffusion = {.viscosity = viscosity_of(physics, &flow->gas)};
    diffusion.conductivity = conductivity_of(physics, &flow->gas, diffusion.viscosity);
    if (!transported_count(physics))
        return diffusion;
    MeanFlow mean = mean_flow_at(dim, physics, point, flow, gradients, diffusion.viscosity);
    diffusion.turbulence = closure_terms(physics, &mean, with_source);
    if (physics->has_frozen_eddy_viscosity) {
        diffusion.turbulence.eddy_viscosity =
            real_of(flow->gas.density * diffusion.turbulence.eddy_viscosity) *
            flow->specific_volume;
        diffusion.turbulence.diffusivity = real_of(diffusion.turbulence.diffusivity);
    }
    add_eddy_viscosity(physics, flow, &diffusion);
    return diffusion;
}

/* Newtonian stress under Stokes' hypothesis, and Fourier's heat flux. */
static inline void add_viscous_flux(int dim, const Diffusion *diffusion, const Flow *flow,
                                    const PrimitiveChange gradients[3],
                                    scalar flux[3][MAX_COMPONENTS])
{
    scalar divergence = 0;
    for (int d = 0; d < dim; d++)
        divergence += gradients[d].velocity[d];
    for (int d = 0; d < dim; d++) {
        flux[d][dim + 1] -= diffusion->conductivity * gradients[d].temperature;
        for (int k = 0; k < dim; k++) {
            scalar strain = gradients[d].velocity[k] + gradients[k].velocity[d];
            scalar stress =
                diffusion->viscosity * (k == d ? strain - 2.0 / 3 * divergence : strain);
            flux[d][1 + k] -= stress;
            flux[d][dim + 1] -= stress * flow->velocity[k];
        }
    }
}

/* The Euler flux plus the viscous flux along each axis, for a state and the point's gradient. */
static inline Diffusion total_flux(int dim, const Physics *physics, const Point *point,
                                   const Flow *flow, const scalar state[], bool with_source,
                                   scalar flux[3][MAX_COMPONENTS])
{
    inviscid_flux(dim, physics, flow, state, point->grid_velocity, flux);
    if (!physics->equations->is_viscous)
        return (Diffusion){0};
    PrimitiveChange gradients[3];
    primitive_gradients(dim, flow, point, gradients);
    Diffusion diffusion = diffusion_at(dim, physics, point, flow, gradients, with_source);
    add_viscous_flux(dim, &diffusion, flow, gradients, flux);
    for (int k = 0; k < transported_count(physics); k++)
        for (int d = 0; d < dim; d++)
            flux[d][dim + 2 + k] -= flow->gas.density * diffusion.turbulence.diffusion[k][d];
    return diffusion;
}
