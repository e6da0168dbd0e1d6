/* Viscous stress and heat conduction, molecular and turbulent. */
#pragma once

#include "physics/kernels/flow.h"

/* All zero in an inviscid flow. */
typedef struct {
    scalar viscosity, conductivity; /* with those of the eddies */
    Eddies eddies;
} Diffusion;

static inline void flow_slopes(int dim, const Flow *flow, const Point *point, Change slopes[3])
{
    for (int d = 0; d < dim; d++)
        slopes[d] = flow_change(dim, flow, point->gradient[d]);
}

static inline Mean mean_of(int dim, const Physics *physics, const Point *point, const Flow *flow,
                           const Change slopes[3], scalar viscosity)
{
    Mean mean = {flow->gas.density, viscosity * flow->volume,
                 .wall_distance = point->given[PRESCRIBED_WALL_DISTANCE]};
    for (int d = 0; d < dim; d++) {
        mean.speed_squared += square(flow->velocity[d] - point->grid_velocity[d]);
        mean.density_slope[d] = slopes[d].density;
        for (int k = 0; k < d; k++)
            mean.vorticity_squared += square(slopes[d].velocity[k] - slopes[k].velocity[d]);
        for (int k = 0; k < dim; k++)
            mean.strain_squared += 0.5 * square(slopes[d].velocity[k] + slopes[k].velocity[d]);
        for (int k = 0; k < transported_count(physics); k++) {
            mean.values[k] = flow->carried[k];
            mean.slopes[k][d] = carried_change(dim, flow, point->gradient[d], k);
        }
    }
    return mean;
}

static inline void add_eddy_viscosity(const Physics *physics, const Flow *flow,
                                      Diffusion *diffusion)
{
    scalar eddy = flow->gas.density * diffusion->eddies.viscosity;
    diffusion->viscosity += eddy;
    diffusion->conductivity +=
        eddy * gas_heat_capacity(&flow->gas) * (1 / physics->viscosity.turbulent_prandtl);
}

static inline Diffusion diffusion_of(int dim, const Physics *physics, const Point *point,
                                     const Flow *flow, const Change slopes[3], bool with_source)
{
    Diffusion diffusion = {.viscosity = viscosity_of(physics, &flow->gas)};
    diffusion.conductivity = conductivity_of(physics, &flow->gas, diffusion.viscosity);
    if (!transported_count(physics))
        return diffusion;
    Mean mean = mean_of(dim, physics, point, flow, slopes, diffusion.viscosity);
    diffusion.eddies = eddies_of(physics, &mean, with_source);
    if (physics->is_frozen) {
        diffusion.eddies.viscosity =
            real_of(flow->gas.density * diffusion.eddies.viscosity) * flow->volume;
        diffusion.eddies.diffusivity = real_of(diffusion.eddies.diffusivity);
    }
    add_eddy_viscosity(physics, flow, &diffusion);
    return diffusion;
}

/* Newtonian stress under Stokes' hypothesis, and Fourier's heat flux. */
static inline void add_viscous_flux(int dim, const Diffusion *diffusion, const Flow *flow,
                                    const Change slopes[3], scalar flux[3][MAX_COMPONENTS])
{
    scalar divergence = 0;
    for (int d = 0; d < dim; d++)
        divergence += slopes[d].velocity[d];
    for (int d = 0; d < dim; d++) {
        flux[d][dim + 1] -= diffusion->conductivity * slopes[d].temperature;
        for (int k = 0; k < dim; k++) {
            scalar strain = slopes[d].velocity[k] + slopes[k].velocity[d];
            scalar stress =
                diffusion->viscosity * (k == d ? strain - 2.0 / 3 * divergence : strain);
            flux[d][1 + k] -= stress;
            flux[d][dim + 1] -= stress * flow->velocity[k];
        }
    }
}

/* The flux of a state along each axis, with the point's gradient. */
static inline Diffusion total_flux(int dim, const Physics *physics, const Point *point,
                                   const Flow *flow, const scalar state[], bool with_source,
                                   scalar flux[3][MAX_COMPONENTS])
{
    inviscid_flux(dim, physics, flow, state, point->grid_velocity, flux);
    if (!physics->equations->is_viscous)
        return (Diffusion){0};
    Change slopes[3];
    flow_slopes(dim, flow, point, slopes);
    Diffusion diffusion = diffusion_of(dim, physics, point, flow, slopes, with_source);
    add_viscous_flux(dim, &diffusion, flow, slopes, flux);
    for (int k = 0; k < transported_count(physics); k++)
        for (int d = 0; d < dim; d++)
            flux[d][dim + 2 + k] -= flow->gas.density * diffusion.eddies.diffusion[k][d];
    return diffusion;
}
