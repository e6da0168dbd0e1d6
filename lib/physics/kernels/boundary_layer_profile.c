/* An initial condition with a turbulent boundary layer, from the law of the wall and a flat plate's
 * friction. The outer flow is the point's state, or without one the prescribed state. Newton's
 * method corrects such a profile far more easily than it grows a turbulent layer from a laminar
 * one. */
#include "physics/kernels/flow.h"

DEFINE_KERNEL(flow_boundary_layer_profile)
{
    Flow flow = real_of(point->state[0]) > 0 ? flow_from_state(dim, physics, point->state)
                                             : prescribed_flow(dim, physics, point);
    scalar relative_velocity[3], distance = point->prescribed[PRESCRIBED_WALL_DISTANCE];
    for (int d = 0; d < dim; d++)
        relative_velocity[d] = flow.velocity[d] - point->grid_velocity[d];
    scalar viscosity = viscosity_of(physics, &flow.gas) * flow.specific_volume;
    scalar speed = magnitude(dim, relative_velocity) + 1e-3 * physics->speed_scale;
    double reynolds_power =
        pow(real_of(speed * inverse(viscosity)) * physics->wall_length, -1.0 / 7);
    scalar friction_velocity = 0.12 * sqrt(reynolds_power) * speed;
    scalar layer_weight =
        exponential(-square(distance * (1 / (0.3 * reynolds_power * physics->wall_length))));

    /* The height, the velocity, the eddy viscosity and omega, in wall units. */
    scalar y = distance * friction_velocity * inverse(viscosity) + 1e-3, y2 = square(y);
    scalar u = logarithm(1 + 0.41 * y) * (1 / 0.41) + 7.8 * y2 * inverse(y2 + 150);
    scalar eddy = 0.41 * y * y2 * inverse(y2 + 300), omega = 80 * inverse(y2) + 8 * inverse(y + 10);

    scalar outer_ratio = point->prescribed[PRESCRIBED_VISCOSITY_RATIO],
           speed_squared = dot(dim, flow.velocity, flow.velocity);
    scalar outer =
        turbulent_energy(physics, point->prescribed[PRESCRIBED_INTENSITY], speed_squared) *
        inverse(outer_ratio);
    scalar ratio = outer_ratio + layer_weight * (eddy - outer_ratio);
    turbulence_variables(physics)->inflow(
        physics, viscosity,
        ratio * (outer + layer_weight * (omega * square(friction_velocity) - outer)), ratio,
        flow.transported);
    for (int d = 0; d < dim; d++)
        flow.velocity[d] -= layer_weight *
                            (1 - hyperbolic_tangent(u * friction_velocity * inverse(speed))) *
                            relative_velocity[d];
    flow.total_enthalpy += 0.5 * (dot(dim, flow.velocity, flow.velocity) - speed_squared);
    flow_conserved(dim, physics, &flow, out);
}
