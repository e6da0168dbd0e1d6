/* The point's state, or without one the given state, with a turbulent boundary layer, from the law
 * of the wall and a flat plate's friction. Such a guess is far easier to mend than a turbulent
 * layer is to grow from a laminar one. */
#include "physics/kernels/flow.h"

DEFINE_KERNEL(flow_boundary_layer_profile)
{
    Flow flow = real_of(point->state[0]) > 0 ? flow_from_state(dim, physics, point->state)
                                             : prescribed_flow(dim, physics, point);
    scalar slip[3], distance = point->given[PRESCRIBED_WALL_DISTANCE];
    for (int d = 0; d < dim; d++)
        slip[d] = flow.velocity[d] - point->grid_velocity[d];
    scalar viscosity = viscosity_of(physics, &flow.gas) * flow.specific_volume;
    scalar speed = magnitude(dim, slip) + 1e-3 * physics->speed;
    double spread = pow(real_of(speed * inverse(viscosity)) * physics->wall_length, -1.0 / 7);
    scalar friction = 0.12 * sqrt(spread) * speed;
    scalar inside = exponential(-square(distance * (1 / (0.3 * spread * physics->wall_length))));

    /* In wall units: */
    scalar y = distance * friction * inverse(viscosity) + 1e-3, y2 = square(y);
    scalar u = logarithm(1 + 0.41 * y) * (1 / 0.41) + 7.8 * y2 * inverse(y2 + 150);
    scalar eddy = 0.41 * y * y2 * inverse(y2 + 300), omega = 80 * inverse(y2) + 8 * inverse(y + 10);

    scalar given = point->given[PRESCRIBED_VISCOSITY_RATIO],
           squared = dot(dim, flow.velocity, flow.velocity);
    scalar outer =
        turbulent_energy(physics, point->given[PRESCRIBED_INTENSITY], squared) * inverse(given);
    scalar ratio = given + inside * (eddy - given);
    closure_of(physics)->inflow(physics, viscosity,
                                ratio * (outer + inside * (omega * square(friction) - outer)),
                                ratio, flow.transported);
    for (int d = 0; d < dim; d++)
        flow.velocity[d] -=
            inside * (1 - hyperbolic_tangent(u * friction * inverse(speed))) * slip[d];
    flow.total_enthalpy += 0.5 * (dot(dim, flow.velocity, flow.velocity) - squared);
    flow_conserved(dim, physics, &flow, out);
}
