/* The equations of an outflow at a back pressure: a characteristic boundary condition. With [x] for
 * the element's x less the trace's, the outgoing waves come from the element:
 *
 *     c^2 [rho] - [p] = 0,    rho c [v] + [p] n = 0,    [q] = 0.
 *
 * So the trace differs from the state by one incoming acoustic wave, whose strength makes the
 * trace's pressure the back pressure. A supersonic outflow has no such wave, and takes [p] = 0
 * instead.
 *
 * The jumps also balance the fluxes of outflow_correction, which vanish in an inviscid flow without
 * backflow. */
#pragma once

#include "physics/boundaries/boundary.h"

/* What keeps an outflow well posed where convection does not take everything out. These are the
 * fluxes of velocity, of density at constant pressure, and of the transported scalars, that tau
 * times their jumps must make up for. So none of them diffuses through the boundary, and backflow
 * enters along the normal, with the free stream's entropy and turbulence. */
static inline PrimitiveChange outflow_correction(int dim, const Physics *physics,
                                                 const Point *point, const FaceFlow *face,
                                                 scalar transported[])
{
    const Flow *flow = &face->flow;
    const Gas *gas = &flow->gas;
    scalar normal_gradient[MAX_COMPONENTS] = {0};
    if (physics->equations->is_viscous)
        for (int d = 0; d < dim; d++)
            for (int c = 0; c < physics->components; c++)
                normal_gradient[c] += point->normal[d] * point->gradient[d][c];
    PrimitiveChange normal_derivative = primitive_change(dim, flow, normal_gradient);
    PrimitiveChange correction = {0};
    scalar diffusivity = face->diffusion.viscosity * flow->specific_volume;
    scalar backflow = face->sound_speed *
                      smooth_ramp(-face->wave_speeds.convective * inverse(face->sound_speed), 1e-3);

    scalar heat =
        inverse(gas_heat_capacity(gas)) *
        (face->diffusion.conductivity * flow->specific_volume * normal_derivative.temperature +
         backflow * gas->temperature *
             (gas_entropy(&physics->fluid, gas) - physics->stream.entropy));
    correction.density = heat * inverse(gas->temperature_r - gas->temperature_e * gas->pressure_r *
                                                                 inverse(gas->pressure_e));
    scalar across = dot(dim, flow->velocity, point->normal);
    for (int d = 0; d < dim; d++)
        correction.velocity[d] = diffusivity * normal_derivative.velocity[d] +
                                 backflow * (flow->velocity[d] - across * point->normal[d]);
    for (int k = 0; k < transported_count(physics); k++)
        transported[k] = dot(dim, face->diffusion.turbulence.diffusion[k], point->normal) +
                         backflow * (flow->transported[k] - physics->stream.conserved[dim + 2 + k] /
                                                                physics->stream.density);
    return correction;
}

/* Sets the trace's equations, [components]. */
static inline void outflow_equations(int dim, const Physics *physics, const Point *point,
                                     const FaceFlow *face, scalar back_pressure, scalar equation[])
{
    const Gas *gas = &face->flow.gas;
    scalar transported[MAX_TRANSPORTED];
    PrimitiveChange jump = primitive_change(dim, &face->flow, face->jump);
    PrimitiveChange correction = outflow_correction(dim, physics, point, face, transported);
    scalar per_sound = inverse(face->sound_speed);
    scalar per_convective = inverse(face->boundary_tau.convective);
    scalar subsonic = subsonic_outflow_switch(face);
    scalar acoustic = dot(dim, correction.velocity, point->normal) *
                      (inverse(face->boundary_tau.outgoing) - per_convective);

    equation[0] = face->sound_speed * (jump.density - correction.density * per_convective) -
                  jump.pressure * per_sound;
    for (int d = 0; d < dim; d++) {
        scalar velocity_jump = jump.velocity[d] - correction.velocity[d] * per_convective -
                               acoustic * point->normal[d];
        equation[1 + d] =
            gas->density * face->sound_speed * velocity_jump + jump.pressure * point->normal[d];
    }
    equation[dim + 1] = physics->stream.sound_speed * (subsonic * (back_pressure - gas->pressure) +
                                                       (1 - subsonic) * jump.pressure);
    for (int k = 0; k < transported_count(physics); k++)
        equation[dim + 2 + k] =
            gas->density * face->sound_speed *
            (transported_change(dim, &face->flow, face->jump, k) - transported[k] * per_convective);
}
