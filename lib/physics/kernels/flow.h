/* The state of a compressible flow, and the Euler flux.
 *
 * The conserved variables are u = (rho, rho v, rho E, rho q), where E is the total energy per mass
 * and q are the transported scalars of a turbulence model. */
#pragma once

#include "physics/kernels/closure.h"
#include "physics/kernels/gas.h"

typedef struct {
    Gas gas;
    scalar velocity[3];
    scalar specific_volume;              /* 1 / density */
    scalar total_enthalpy;               /* H = E + p / rho */
    scalar transported[MAX_TRANSPORTED]; /* q */
} Flow;

static inline Flow flow_from_state(int dim, const Physics *physics, const scalar state[])
{
    Flow flow = {.specific_volume = inverse(state[0])};
    for (int d = 0; d < dim; d++)
        flow.velocity[d] = state[1 + d] * flow.specific_volume;
    scalar total_energy = state[dim + 1] * flow.specific_volume;
    flow.gas = gas_of(&physics->fluid, state[0],
                      total_energy - 0.5 * dot(dim, flow.velocity, flow.velocity));
    flow.total_enthalpy = total_energy + flow.gas.pressure * flow.specific_volume;
    for (int k = 0; k < transported_count(physics); k++)
        flow.transported[k] = state[dim + 2 + k] * flow.specific_volume;
    return flow;
}

/* The flow in the frame of the point's blade row, with the relative velocity and the relative total
 * enthalpy. */
static inline Flow flow_in_row_frame(int dim, const Point *point, Flow flow)
{
    for (int d = 0; d < dim; d++) {
        flow.total_enthalpy -=
            point->row_velocity[d] * (flow.velocity[d] - 0.5 * point->row_velocity[d]);
        flow.velocity[d] -= point->row_velocity[d];
    }
    return flow;
}

/* The state of the flow after it is brought to rest isentropically. */
static inline Gas stagnation_state(const Fluid *fluid, const Flow *flow)
{
    return gas_from(fluid, PAIR_ENTHALPY_ENTROPY, flow->total_enthalpy,
                    gas_entropy(fluid, &flow->gas));
}

/* The transported scalars for the point's prescribed turbulence intensity and viscosity ratio, in
 * this flow. They are left alone if the point has no such values. */
static inline void prescribed_turbulence(int dim, const Physics *physics, const Point *point,
                                         const Flow *flow, scalar transported[])
{
    if (is_prescribed(point, PRESCRIBED_VISCOSITY_RATIO))
        turbulence_variables(physics)->inflow(
            physics, viscosity_of(physics, &flow->gas) * flow->specific_volume,
            turbulent_energy(physics, point->prescribed[PRESCRIBED_INTENSITY],
                             dot(dim, flow->velocity, flow->velocity)),
            point->prescribed[PRESCRIBED_VISCOSITY_RATIO], transported);
}

/* The flow of the prescribed velocity, and of two of density, pressure and temperature. */
static inline Flow prescribed_flow(int dim, const Physics *physics, const Point *point)
{
    bool has_density = is_prescribed(point, PRESCRIBED_DENSITY);
    bool has_temperature = is_prescribed(point, PRESCRIBED_TEMPERATURE);
    PropertyPair pair = PAIR_PRESSURE_TEMPERATURE;
    if (has_density)
        pair = has_temperature ? PAIR_DENSITY_TEMPERATURE : PAIR_DENSITY_PRESSURE;
    scalar first = point->prescribed[has_density ? PRESCRIBED_DENSITY : PRESCRIBED_PRESSURE];
    scalar second =
        point->prescribed[has_temperature ? PRESCRIBED_TEMPERATURE : PRESCRIBED_PRESSURE];
    Flow flow = {.gas = gas_from(&physics->fluid, pair, first, second)};
    for (int d = 0; d < dim; d++)
        flow.velocity[d] = point->prescribed[PRESCRIBED_VELOCITY + d];
    flow.specific_volume = inverse(flow.gas.density);
    flow.total_enthalpy = gas_enthalpy(&flow.gas) + 0.5 * dot(dim, flow.velocity, flow.velocity);
    prescribed_turbulence(dim, physics, point, &flow, flow.transported);
    return flow;
}

static inline void flow_conserved(int dim, const Physics *physics, const Flow *flow, scalar state[])
{
    state[0] = flow->gas.density;
    for (int d = 0; d < dim; d++)
        state[1 + d] = flow->gas.density * flow->velocity[d];
    state[dim + 1] = flow->gas.density * flow->total_enthalpy - flow->gas.pressure;
    for (int k = 0; k < transported_count(physics); k++)
        state[dim + 2 + k] = flow->gas.density * flow->transported[k];
}

/* The vector product. */
static inline void cross(const double a[3], const scalar b[3], scalar product[3])
{
    for (int d = 0; d < 3; d++)
        product[d] = a[(d + 1) % 3] * b[(d + 2) % 3] - a[(d + 2) % 3] * b[(d + 1) % 3];
}

/* Scales a vector to unit length, and returns the length that it had. Zero stays zero. */
static inline scalar normalize(int dim, scalar vector[3])
{
    scalar length = magnitude(dim, vector);
    if (real_of(length) > 0)
        for (int d = 0; d < dim; d++)
            vector[d] *= inverse(length);
    return length;
}

/* Gives the unit vector round the machine axis at a point, and returns the point's radius. */
static inline scalar circumferential_direction(const Physics *physics, const Point *point,
                                               scalar tangent[3])
{
    scalar arm[3];
    for (int d = 0; d < 3; d++)
        arm[d] = point->position[d] - physics->periodicity.center[d];
    cross(physics->periodicity.direction, arm, tangent);
    return normalize(3, tangent);
}

/* The velocity at which a wall slides in itself, relative to its blade row: the tangential part of
 * its prescribed velocity. A point that also has a pressure or a density belongs to a far field or
 * the like, and does not slide. */
static inline void wall_sliding_velocity(int dim, const Point *point, scalar slide[3])
{
    bool slides = is_prescribed(point, PRESCRIBED_VELOCITY) &&
                  !is_prescribed(point, PRESCRIBED_PRESSURE) &&
                  !is_prescribed(point, PRESCRIBED_DENSITY);
    for (int d = 0; d < dim; d++)
        slide[d] = slides ? point->prescribed[PRESCRIBED_VELOCITY + d] - point->row_velocity[d] : 0;
    scalar across = dot(dim, slide, point->normal);
    for (int d = 0; d < dim; d++)
        slide[d] -= across * point->normal[d];
}

/* The unit vector of the prescribed direction, or else of the prescribed angle. The angle is from x
 * towards y; in an annulus it is from the inward normal towards the circumferential direction. */
static inline void inflow_direction(int dim, const Physics *physics, const Point *point,
                                    scalar direction[3])
{
    const scalar *prescribed = &point->prescribed[PRESCRIBED_DIRECTION];
    scalar angle = point->prescribed[PRESCRIBED_ANGLE] * (M_PI / 180), ahead[3] = {1},
           aside[3] = {0, 1};
    if (physics->is_annular) {
        circumferential_direction(physics, point, aside);
        scalar lean =
            dot(dim, point->normal, aside); /* on an axisymmetric inlet, a facet's error */
        for (int d = 0; d < dim; d++) {
            ahead[d] = (is_prescribed(point, PRESCRIBED_AXISYMMETRIC) ? lean * aside[d] : 0) -
                       point->normal[d];
            aside[d] -= is_prescribed(point, PRESCRIBED_AXISYMMETRIC) ? 0 : lean * point->normal[d];
        }
        normalize(dim, ahead);
        normalize(dim, aside);
    }
    for (int d = 0; d < dim; d++)
        direction[d] = is_prescribed(point, PRESCRIBED_DIRECTION)
                           ? prescribed[d] * inverse(magnitude(dim, prescribed))
                           : cosine(angle) * ahead[d] + sine(angle) * aside[d];
}

/* The first-order change of the primitive variables with a change of the conserved ones. Applied to
 * a gradient of the conserved variables, it is the gradient of the primitive ones. */
typedef struct {
    scalar density, velocity[3], pressure, temperature;
} PrimitiveChange;

static inline PrimitiveChange primitive_change(int dim, const Flow *flow, const scalar delta[])
{
    const Gas *gas = &flow->gas;
    PrimitiveChange change = {.density = delta[0]};
    for (int d = 0; d < dim; d++)
        change.velocity[d] = (delta[1 + d] - flow->velocity[d] * delta[0]) * flow->specific_volume;
    scalar total_energy = flow->total_enthalpy - gas->pressure * flow->specific_volume;
    scalar energy = (delta[dim + 1] - total_energy * delta[0]) * flow->specific_volume -
                    dot(dim, flow->velocity, change.velocity);
    change.pressure = gas->pressure_r * delta[0] + gas->pressure_e * energy;
    change.temperature = gas->temperature_r * delta[0] + gas->temperature_e * energy;
    return change;
}

/* The first-order change of transported scalar k, per mass. */
static inline scalar transported_change(int dim, const Flow *flow, const scalar delta[], int k)
{
    return (delta[dim + 2 + k] - flow->transported[k] * delta[0]) * flow->specific_volume;
}

/* The Euler flux along each axis, in arbitrary Lagrangian-Eulerian form with the grid velocity w:
 *
 *     F = u (v - w) + (0, p I, p v, 0). */
static inline void inviscid_flux(int dim, const Physics *physics, const Flow *flow,
                                 const scalar state[], const scalar grid_velocity[],
                                 scalar flux[3][MAX_COMPONENTS])
{
    for (int d = 0; d < dim; d++) {
        scalar speed = flow->velocity[d] - grid_velocity[d];
        for (int c = 0; c < dim + 2; c++)
            flux[d][c] = speed * state[c];
        for (int c = dim + 2; c < physics->components; c++)
            flux[d][c] = speed * state[c];
        flux[d][1 + d] += flow->gas.pressure;
        flux[d][dim + 1] += flow->gas.pressure * flow->velocity[d];
    }
}
