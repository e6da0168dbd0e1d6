/* Walls. Where it can, a condition is put on the numerical flux itself, so that exactly no mass or
 * heat crosses. The others are scaled to the units of a flux. */
#include "physics/kernels/numerical_flux.h"

/* The momentum, relative to a wall of this velocity, that the trace should not have. */
static inline void slip_momentum(int dim, const Point *point, const scalar velocity[],
                                 scalar momentum[])
{
    for (int d = 0; d < dim; d++)
        momentum[d] = point->trace[1 + d] - point->trace[0] * velocity[d];
}

/* Only a normal force acts, and the trace is the state without its flow across the wall. */
static inline void slip_wall(int dim, const Physics *physics, const Point *point, scalar out[])
{
    scalar *flux = out, *equation = out + physics->components;
    FaceFlow face = numerical_flux(dim, physics, point, flux);
    scalar thrust = dot(dim, flux + 1, point->normal),
           wall_speed = dot(dim, point->grid_velocity, point->normal);
    scalar leak = dot(dim, point->state + 1, point->normal) - point->state[0] * wall_speed;
    for (int c = 0; c < physics->components; c++) {
        scalar direction = c == 0 || c > dim + 1 ? 0 : c <= dim ? point->normal[c - 1] : wall_speed;
        flux[c] = thrust * direction;
        equation[c] = physics->speed * (face.jump[c] - leak * direction);
    }
}

/* No slip; adiabatic unless a temperature is given. */
static inline void sticky_wall(int dim, const Physics *physics, const Point *point, scalar out[])
{
    scalar *flux = out, *equation = out + physics->components, velocity[3], momentum[3];
    FaceFlow face = numerical_flux(dim, physics, point, flux);
    const Gas *gas = &face.flow.gas;
    wall_sliding_velocity(dim, point, velocity);
    for (int d = 0; d < dim; d++)
        velocity[d] += point->grid_velocity[d];
    slip_momentum(dim, point, velocity, momentum);

    equation[0] = flux[0];
    for (int d = 0; d < dim; d++)
        equation[1 + d] = -face.boundary_tau.outgoing * momentum[d];
    if (is_prescribed(point, PRESCRIBED_TEMPERATURE))
        equation[dim + 1] = face.boundary_tau.outgoing * gas->density *
                            inverse(gas->temperature_e) *
                            (point->given[PRESCRIBED_TEMPERATURE] - gas->temperature);
    else
        equation[dim + 1] = flux[dim + 1] - dot(dim, flux + 1, velocity);

    scalar carried[MAX_TRANSPORTED];
    if (transported_count(physics))
        closure_of(physics)->wall(physics, viscosity_of(physics, gas) * face.flow.specific_volume,
                                  point->size, point->order, carried);
    for (int k = 0; k < transported_count(physics); k++)
        equation[dim + 2 + k] =
            face.boundary_tau.outgoing * (gas->density * carried[k] - point->trace[dim + 2 + k]);
}

/* A round wall turns in itself. Its faces are not quite round, and would paddle the flow. So they
 * are taken not to move across themselves, and the little volume that they sweep has one fixed
 * state. That keeps a uniform flow uniform. It sums to nothing over the wall, but for the error of
 * the geometry where a blade meets it. */
static inline void any_wall(int dim, const Physics *physics, const Point *point, bool grips,
                            scalar out[])
{
    bool is_round = is_prescribed(point, PRESCRIBED_ROUND);
    scalar sweep = is_round ? dot(dim, point->row_velocity, point->normal) : 0;
    Point still;
    if (is_round) {
        still = *point;
        for (int d = 0; d < dim; d++)
            still.grid_velocity[d] -= sweep * point->normal[d];
        point = &still;
    }
    if (grips)
        sticky_wall(dim, physics, point, out);
    else
        slip_wall(dim, physics, point, out);
    for (int c = 0; c < physics->components && is_round; c++)
        out[c] -= sweep * physics->swept[c];
}

DEFINE_KERNEL(flow_slip)
{
    any_wall(dim, physics, point, false, out);
}

DEFINE_KERNEL(flow_wall)
{
    any_wall(dim, physics, point, physics->equations->is_viscous && !physics->is_blurred, out);
}
