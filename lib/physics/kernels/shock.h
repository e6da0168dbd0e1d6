/* Artificial viscosity for shocks. It is von Neumann and Richtmyer's, shaped like the element, and
 * exactly zero below a threshold that a smooth flow falls under as the mesh is refined. */
#pragma once

#include "physics/kernels/diffusion.h"

/* The sensor at which it sets in, over a width to either side, and the most that counts. */
static const double SHOCK_ONSET = 0.025, SHOCK_ONSET_WIDTH = 0.02, SHOCK_SATURATION = 1;
static const double SHOCK_FACTOR = 0.8;

/* An element is slender if it is this many times longer along the flow than it is thick. */
static const double SLENDER = 4;

/* In a curved sliver, the gradient along the wall is swamped by the error of that across it. So the
 * sensor fades at this ratio, which only the inner part of a boundary layer has. */
static const double SLIVER = 50;

/* The guard of positivity sets in likewise. Its sensor is a relative change from node to node. */
static const double GUARD_ONSET = 1, GUARD_ONSET_WIDTH = 0.5, GUARD_FACTOR = 0.5;

/* Its viscosity is the speed times its own extent: `share` of the element's, plus `across` in all
 * directions. So in a sliver it has only the thickness. */
typedef struct {
    scalar speed, share, across;
} Guard;

typedef struct {
    scalar sensor; /* the fall in velocity from one node to the next, over the speed of sound */
    scalar speed;  /* the viscosity is this times a length */
    scalar share;  /* 1 in a stout element, and 0 in a slender one */
    scalar reach[3],
        per_reach; /* the extent times the velocity; its square times this is a length */
    Guard guard;
} Shock;

static inline scalar extent_trace(int dim, const Point *point)
{
    scalar trace = 0;
    for (int d = 0; d < dim; d++)
        trace += point->given[metric_tensor_slot(d, d)];
    return trace;
}

static inline scalar extent_at(const Point *point, int i, int j)
{
    return point->given[metric_tensor_slot(i % 3, j % 3)];
}

/* The harmonic mean of the extent's eigenvalues, which follows the least of them. */
static inline scalar thickness_of(int dim, const Point *point)
{
    scalar determinant = 0, minors = 0;
    if (dim == 2)
        return 2 *
               (extent_at(point, 0, 0) * extent_at(point, 1, 1) - square(extent_at(point, 0, 1))) *
               inverse(extent_trace(2, point));
    for (int d = 0; d < 3; d++) {
        minors += extent_at(point, d, d) * extent_at(point, d + 1, d + 1) -
                  square(extent_at(point, d, d + 1));
        determinant +=
            extent_at(point, 0, d) * (extent_at(point, 1, d + 1) * extent_at(point, 2, d + 2) -
                                      extent_at(point, 1, d + 2) * extent_at(point, 2, d + 1));
    }
    return 3 * determinant * inverse(minors);
}

static inline scalar guard_extent(const Guard *guard, const Point *point, int i, int j)
{
    return guard->share * extent_at(point, i, j) + (i == j ? guard->across : 0);
}

/* Where a polynomial nears zero density or pressure, its slope outgrows its value. That happens at
 * the foot of a strong shock, and in the jet from a gap, where nothing is compressed. */
static inline Guard guard_of(int dim, const Point *point, const Flow *flow, const Change slopes[3],
                             scalar speed_squared)
{
    double per_node = 1 / (point->order + 0.5);
    scalar thickness = thickness_of(dim, point), sum = 0;
    Guard guard = {.share = inverse(
                       1 + square(square(extent_trace(dim, point) * inverse(SLIVER * thickness))))};
    guard.across = (1 - guard.share) * thickness * (1.0 / dim);
    for (int d = 0; d < dim; d++) {
        scalar density = 0, pressure = 0;
        for (int k = 0; k < dim; k++) {
            density += guard_extent(&guard, point, d, k) * slopes[k].density;
            pressure += guard_extent(&guard, point, d, k) * slopes[k].pressure;
        }
        sum += square(density) + square(pressure * inverse(flow->gas.sound_squared));
    }
    sum *= square(per_node * flow->volume);
    if (real_of(sum) <= real_of(square(GUARD_ONSET - GUARD_ONSET_WIDTH)))
        return guard;
    scalar strength = rounded_ramp(root(sum) - GUARD_ONSET, GUARD_ONSET_WIDTH);
    guard.speed = GUARD_FACTOR * per_node * strength *
                  root((speed_squared + flow->gas.sound_squared) * inverse(1 + square(strength)));
    return guard;
}

/* The divergence in a slender element is mostly the error of a boundary layer's shear. There the
 * sensor is the rise of pressure along the flow, which is the same if the flow is steady. */
static inline Shock shock_of(int dim, const Point *point, const Flow *flow, const Change slopes[3])
{
    Shock shock = {0};
    double per_node = 1 / (point->order + 0.5);
    scalar sound = root(flow->gas.sound_squared), thickness = thickness_of(dim, point);
    scalar velocity[3], divergence = 0, rise = 0, still = 1e-4 * flow->gas.sound_squared;
    for (int d = 0; d < dim; d++)
        velocity[d] = flow->velocity[d] - point->grid_velocity[d];
    for (int d = 0; d < dim; d++) {
        for (int k = 0; k < dim; k++)
            shock.reach[d] += extent_at(point, d, k) * velocity[k];
        divergence += slopes[d].velocity[d];
        rise += shock.reach[d] * slopes[d].pressure;
    }
    scalar per_speed = inverse(dot(dim, velocity, velocity) + still);
    scalar length =
        root((dot(dim, shock.reach, shock.reach) + still * square(thickness)) * per_speed);
    shock.per_reach = per_speed * inverse(length);
    shock.share = inverse(root(1 + square(square(length * inverse(SLENDER * thickness)))));
    shock.sensor = per_node * inverse(sound) *
                   ((1 - shock.share) * rise * flow->volume * inverse(flow->gas.sound_squared) -
                    shock.share * divergence * length);
    shock.sensor *= inverse(1 + square(square(length * inverse(SLIVER * thickness))));
    scalar strength = rounded_ramp(shock.sensor - SHOCK_ONSET, SHOCK_ONSET_WIDTH);
    shock.speed = SHOCK_FACTOR * per_node * sound * strength *
                  inverse(root(1 + square(strength * (1 / SHOCK_SATURATION))));
    shock.guard = guard_of(dim, point, flow, slopes, dot(dim, velocity, velocity));
    return shock;
}

static inline bool shock_acts(const Shock *shock)
{
    return real_of(shock->speed + shock->guard.speed) > 0;
}

/* In a slender element it acts along the flow alone, and leaves the boundary layer as it is. */
static inline scalar shock_viscosity(const Shock *shock, const Point *point, int i, int j)
{
    return shock->guard.speed * guard_extent(&shock->guard, point, i, j) +
           shock->speed *
               (shock->share * extent_at(point, i, j) +
                (1 - shock->share) * shock->per_reach * shock->reach[i] * shock->reach[j]);
}

/* It diffuses the conserved variables, with the enthalpy in the energy's place, so that total
 * enthalpy stays uniform through a steady shock. Returns the sum of both speeds. */
static inline scalar add_shock_flux(int dim, const Physics *physics, const Point *point,
                                    const Flow *flow, scalar flux[3][MAX_COMPONENTS])
{
    Change slopes[3];
    flow_slopes(dim, flow, point, slopes);
    Shock shock = shock_of(dim, point, flow, slopes);
    for (int d = 0; d < dim && shock_acts(&shock); d++)
        for (int k = 0; k < dim; k++) {
            scalar viscosity = shock_viscosity(&shock, point, d, k);
            for (int c = 0; c < physics->components; c++)
                flux[d][c] -= viscosity * point->gradient[k][c];
            flux[d][dim + 1] -= viscosity * slopes[k].pressure;
        }
    return shock.speed + shock.guard.speed;
}

/* Order 0 has viscosity enough of its own. */
static inline bool needs_shock_flux(const Physics *physics, const Point *point)
{
    return physics->captures_shocks && point->order > 0;
}
