/* Boundaries that the flow crosses. Equations are scaled to the units of a flux. */
#include "physics/kernels/numerical_flux.h"

/* The given state less the trace. */
static inline void outer_jump(int dim, const Physics *physics, const Point *point, scalar jump[])
{
    Flow outside = prescribed_flow(dim, physics, point);
    flow_conserved(dim, physics, &outside, jump);
    for (int c = 0; c < physics->components; c++)
        jump[c] -= point->trace[c];
}

/* (S + sign A) / 2 */
static inline Eigenvalues upwind(const FaceFlow *face, double sign)
{
    return (Eigenvalues){0.5 *
                             (face->boundary_tau.convective + sign * face->wave_speeds.convective),
                         0.5 * (face->boundary_tau.outgoing + sign * face->wave_speeds.outgoing),
                         0.5 * (face->boundary_tau.incoming + sign * face->wave_speeds.incoming)};
}

/* The trace takes each wave from the side that it comes from. */
DEFINE_KERNEL(flow_farfield)
{
    scalar *equation = out + physics->components, outer[MAX_COMPONENTS];
    FaceFlow face = numerical_flux(dim, physics, point, out);
    outer_jump(dim, physics, point, outer);
    for (int c = 0; c < physics->components; c++)
        equation[c] = 0;
    add_matrix_function(dim, physics, &face, point->normal, upwind(&face, 1), face.jump, equation);
    add_matrix_function(dim, physics, &face, point->normal, upwind(&face, -1), outer, equation);
}

/* The whole state is given, as at a supersonic inlet. */
DEFINE_KERNEL(flow_dirichlet)
{
    scalar *equation = out + physics->components;
    FaceFlow face = numerical_flux(dim, physics, point, out);
    outer_jump(dim, physics, point, equation);
    for (int c = 0; c < physics->components; c++)
        equation[c] *= face.sound_speed;
}

/* Subsonic: total enthalpy, entropy and direction are given, and one sound wave leaves. */
DEFINE_KERNEL(flow_inlet)
{
    const Fluid *fluid = &physics->fluid;
    scalar *equation = out + physics->components, direction[3];
    FaceFlow face = numerical_flux(dim, physics, point, out);
    const Flow *flow = &face.flow;
    Gas total = gas_from(fluid, PAIR_PRESSURE_TEMPERATURE, point->given[PRESCRIBED_TOTAL_PRESSURE],
                         point->given[PRESCRIBED_TOTAL_TEMPERATURE]);
    inflow_direction(dim, physics, point, direction);

    PrimitiveChange jump = primitive_change(dim, flow, face.jump);
    scalar impedance = flow->gas.density * face.sound_speed,
           along = dot(dim, flow->velocity, direction);
    scalar leaving = jump.pressure + impedance * dot(dim, jump.velocity, point->normal);
    equation[0] = impedance * flow->gas.temperature * inverse(flow->gas.sound_squared) *
                  (gas_entropy(fluid, &flow->gas) - gas_entropy(fluid, &total));
    for (int d = 0; d < dim; d++)
        equation[1 + d] =
            impedance * (along * direction[d] - flow->velocity[d]) - leaving * direction[d];
    equation[dim + 1] = impedance * (gas_enthalpy(&total) - flow->total_enthalpy);
    scalar carried[MAX_TRANSPORTED] = {0};
    prescribed_turbulence(dim, physics, point, flow, carried);
    for (int k = 0; k < transported_count(physics); k++)
        equation[dim + 2 + k] = impedance * (carried[k] - flow->transported[k]);
}

/* What keeps an outlet well posed where convection does not carry everything out. It is the flux of
 * velocity, and of density at constant pressure, that S times their jumps must make up for: none of
 * either diffuses through, and backflow enters squarely with the free stream's entropy and
 * turbulence. */
static inline PrimitiveChange outlet_leak(int dim, const Physics *physics, const Point *point,
                                          const FaceFlow *face, scalar carried[])
{
    const Flow *flow = &face->flow;
    const Gas *gas = &flow->gas;
    scalar along[MAX_COMPONENTS] = {0};
    for (int d = 0; d < dim && physics->equations->is_viscous; d++)
        for (int c = 0; c < physics->components; c++)
            along[c] += point->normal[d] * point->gradient[d][c];
    PrimitiveChange slope = primitive_change(dim, flow, along), leak = {0};
    scalar diffusivity = face->diffusion.viscosity * flow->specific_volume;
    scalar backflow = face->sound_speed *
                      smooth_ramp(-face->wave_speeds.convective * inverse(face->sound_speed), 1e-3);

    scalar heat = inverse(gas_heat_capacity(gas)) *
                  (face->diffusion.conductivity * flow->specific_volume * slope.temperature +
                   backflow * gas->temperature *
                       (gas_entropy(&physics->fluid, gas) - physics->stream.entropy));
    leak.density = heat * inverse(gas->temperature_r -
                                  gas->temperature_e * gas->pressure_r * inverse(gas->pressure_e));
    scalar across = dot(dim, flow->velocity, point->normal);
    for (int d = 0; d < dim; d++)
        leak.velocity[d] = diffusivity * slope.velocity[d] +
                           backflow * (flow->velocity[d] - across * point->normal[d]);
    for (int k = 0; k < transported_count(physics); k++)
        carried[k] = dot(dim, face->diffusion.turbulence.diffusion[k], point->normal) +
                     backflow * (flow->transported[k] -
                                 physics->stream.conserved[dim + 2 + k] / physics->stream.density);
    return leak;
}

/* A throttle lets the pressure fall as a sound wave would, where the flow is too slow. */
static inline scalar back_pressure(const Physics *physics, const Point *point, const FaceFlow *face)
{
    double least = physics->throttle_speed;
    if (least == 0)
        return point->given[PRESCRIBED_PRESSURE];
    return point->given[PRESCRIBED_PRESSURE] -
           physics->stream.density * physics->stream.sound_speed *
               rounded_ramp(least - face->wave_speeds.convective, 0.1 * least);
}

/* Besides that, the trace differs from the state by one entering sound wave, of the strength that
 * gives the pressure. */
DEFINE_KERNEL(flow_outlet)
{
    scalar *equation = out + physics->components;
    FaceFlow face = numerical_flux(dim, physics, point, out);
    const Gas *gas = &face.flow.gas;
    scalar carried[MAX_TRANSPORTED];
    PrimitiveChange jump = primitive_change(dim, &face.flow, face.jump),
                    leak = outlet_leak(dim, physics, point, &face, carried);
    scalar per_sound = inverse(face.sound_speed),
           per_carried = inverse(face.boundary_tau.convective);
    scalar hold = subsonic_outflow_switch(&face);
    scalar acoustic = dot(dim, leak.velocity, point->normal) *
                      (inverse(face.boundary_tau.outgoing) - per_carried);

    equation[0] =
        face.sound_speed * (jump.density - leak.density * per_carried) - jump.pressure * per_sound;
    for (int d = 0; d < dim; d++) {
        scalar slip =
            jump.velocity[d] - leak.velocity[d] * per_carried - acoustic * point->normal[d];
        equation[1 + d] = gas->density * face.sound_speed * slip + jump.pressure * point->normal[d];
    }
    equation[dim + 1] = physics->stream.sound_speed *
                        (hold * (back_pressure(physics, point, &face) - gas->pressure) +
                         (1 - hold) * jump.pressure);
    for (int k = 0; k < transported_count(physics); k++)
        equation[dim + 2 + k] =
            gas->density * face.sound_speed *
            (transported_change(dim, &face.flow, face.jump, k) - carried[k] * per_carried);
}
