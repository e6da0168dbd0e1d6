/* A no-slip wall that moves at the velocity w, which is the grid's plus any sliding:
 *
 *     mass flux = 0,    v = w,    q = the turbulence model's wall values,
 *     T = prescribed (isothermal),  or  energy flux - w.(momentum flux) = 0 (adiabatic).
 *
 * The fluxes are those of the numerical flux, and the rest is of the trace. In an inviscid flow the
 * wall slips. */
#include "physics/boundaries/wall.h"

static inline void no_slip_equations(int dim, const Physics *physics, const Point *point,
                                     scalar out[])
{
    scalar *flux = out, *equation = out + physics->components, velocity[3], slip_momentum[3];
    FaceFlow face = numerical_flux(dim, physics, point, flux);
    const Gas *gas = &face.flow.gas;
    wall_sliding_velocity(dim, point, velocity);
    for (int d = 0; d < dim; d++)
        velocity[d] += point->grid_velocity[d];
    for (int d = 0; d < dim; d++)
        slip_momentum[d] = point->trace[1 + d] - point->trace[0] * velocity[d];

    equation[0] = flux[0];
    for (int d = 0; d < dim; d++)
        equation[1 + d] = -face.boundary_tau.outgoing * slip_momentum[d];
    if (is_prescribed(point, PRESCRIBED_TEMPERATURE))
        equation[dim + 1] = face.boundary_tau.outgoing * gas->density *
                            inverse(gas->temperature_e) *
                            (point->prescribed[PRESCRIBED_TEMPERATURE] - gas->temperature);
    else
        equation[dim + 1] = flux[dim + 1] - dot(dim, flux + 1, velocity);

    scalar transported[MAX_TRANSPORTED];
    if (transported_count(physics))
        turbulence_variables(physics)->wall(physics,
                                            viscosity_of(physics, gas) * face.flow.specific_volume,
                                            point->size, point->order, transported);
    for (int k = 0; k < transported_count(physics); k++)
        equation[dim + 2 + k] = face.boundary_tau.outgoing *
                                (gas->density * transported[k] - point->trace[dim + 2 + k]);
}

DEFINE_BOUNDARY_KERNEL(no_slip_wall)
{
    if (physics->equations->is_viscous)
        apply_wall(dim, physics, point, no_slip_equations, out);
    else
        apply_wall(dim, physics, point, slip_equations, out);
}
