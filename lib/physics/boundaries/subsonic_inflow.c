/* Subsonic inflow: a characteristic boundary condition. The total pressure and total temperature
 * give the trace's entropy s and total enthalpy H. Its velocity has the prescribed direction e, and
 * its transported scalars are prescribed. The one outgoing acoustic wave comes from the element:
 *
 *     s = s0,    H = H0,    v = (v.e) e,    q = q0,    [p] + rho c [v].n = 0,
 *
 * where [x] is the element's x less the trace's. */
#include "physics/boundaries/boundary.h"

DEFINE_BOUNDARY_KERNEL(subsonic_inflow)
{
    const Fluid *fluid = &physics->fluid;
    scalar *equation = out + physics->components, direction[3];
    FaceFlow face = numerical_flux(dim, physics, point, out);
    const Flow *flow = &face.flow;
    Gas total =
        gas_from(fluid, PAIR_PRESSURE_TEMPERATURE, point->prescribed[PRESCRIBED_TOTAL_PRESSURE],
                 point->prescribed[PRESCRIBED_TOTAL_TEMPERATURE]);
    inflow_direction(dim, physics, point, direction);

    PrimitiveChange jump = primitive_change(dim, flow, face.jump);
    scalar impedance = flow->gas.density * face.sound_speed,
           along = dot(dim, flow->velocity, direction);
    scalar outgoing = jump.pressure + impedance * dot(dim, jump.velocity, point->normal);
    equation[0] = impedance * flow->gas.temperature * inverse(flow->gas.sound_squared) *
                  (gas_entropy(fluid, &flow->gas) - gas_entropy(fluid, &total));
    for (int d = 0; d < dim; d++)
        equation[1 + d] =
            impedance * (along * direction[d] - flow->velocity[d]) - outgoing * direction[d];
    equation[dim + 1] = impedance * (gas_enthalpy(&total) - flow->total_enthalpy);
    scalar transported[MAX_TRANSPORTED] = {0};
    prescribed_turbulence(dim, physics, point, flow, transported);
    for (int k = 0; k < transported_count(physics); k++)
        equation[dim + 2 + k] = impedance * (transported[k] - flow->transported[k]);
}
