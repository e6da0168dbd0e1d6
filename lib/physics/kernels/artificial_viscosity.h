/* Shock capturing by artificial viscosity:
 *
 *     F = -eps grad (rho, rho v, rho H, rho q).
 *
 * The tensor eps is von Neumann and Richtmyer's viscosity, shaped by the element's metric tensor M.
 * It is exactly zero below a threshold of the shock sensor, which a smooth flow falls under as the
 * mesh is refined. A second viscosity keeps the density and the pressure positive. */
#pragma once

#include "physics/kernels/viscous_flux.h"

/* The value of the shock sensor at which the viscosity sets in, the half-width of that onset, and
 * the value at which it saturates. */
static const double SHOCK_ONSET = 0.025, SHOCK_ONSET_WIDTH = 0.02, SHOCK_SATURATION = 1;
static const double SHOCK_FACTOR = 0.8;

/* An element is slender if it is this many times longer along the flow than it is thick. */
static const double SLENDER_ASPECT_RATIO = 4;

/* In a thin curved element, the gradient along the wall is swamped by the error of the gradient
 * across it. So the sensor fades at this aspect ratio, which only the inner part of a boundary
 * layer has. */
static const double THIN_ASPECT_RATIO = 50;

/* The onset of the positivity viscosity. Its sensor is the relative change of the density and the
 * pressure from node to node. */
static const double POSITIVITY_ONSET = 1, POSITIVITY_ONSET_WIDTH = 0.5, POSITIVITY_FACTOR = 0.5;

/* The positivity viscosity is speed (metric_fraction M + isotropic_length I). In a thin element
 * only the second term is left, whose length is of the order of the thickness. */
typedef struct {
    scalar speed, metric_fraction, isotropic_length;
} PositivityViscosity;

/* The shock viscosity is speed (isotropy M + (1 - isotropy) streamwise_factor (M v)(M v)'). */
typedef struct {
    scalar sensor; /* the fall in velocity from one node to the next, over the speed of sound */
    scalar speed;
    scalar isotropy;              /* 1 in an element of low aspect ratio, and 0 in a slender one */
    scalar stretched_velocity[3]; /* M v */
    scalar streamwise_factor;     /* |M v|^2 times this is the length along the flow */
    PositivityViscosity positivity;
} ShockViscosity;

static inline scalar metric_trace(int dim, const Point *point)
{
    scalar trace = 0;
    for (int d = 0; d < dim; d++)
        trace += point->prescribed[metric_tensor_slot(d, d)];
    return trace;
}

static inline scalar metric_entry(const Point *point, int i, int j)
{
    return point->prescribed[metric_tensor_slot(i % 3, j % 3)];
}

/* The harmonic mean of the metric tensor's eigenvalues, which follows the least of them. */
static inline scalar element_thickness(int dim, const Point *point)
{
    scalar determinant = 0, minors = 0;
    if (dim == 2)
        return 2 *
               (metric_entry(point, 0, 0) * metric_entry(point, 1, 1) -
                square(metric_entry(point, 0, 1))) *
               inverse(metric_trace(2, point));
    for (int d = 0; d < 3; d++) {
        minors += metric_entry(point, d, d) * metric_entry(point, d + 1, d + 1) -
                  square(metric_entry(point, d, d + 1));
        determinant += metric_entry(point, 0, d) *
                       (metric_entry(point, 1, d + 1) * metric_entry(point, 2, d + 2) -
                        metric_entry(point, 1, d + 2) * metric_entry(point, 2, d + 1));
    }
    return 3 * determinant * inverse(minors);
}

static inline scalar positivity_metric(const PositivityViscosity *positivity, const Point *point,
                                       int i, int j)
{
    return positivity->metric_fraction * metric_entry(point, i, j) +
           (i == j ? positivity->isotropic_length : 0);
}

/* Where a polynomial nears zero density or pressure, its gradient outgrows its value. That happens
 * at the foot of a strong shock, and in the jet from a gap, where nothing is compressed. */
static inline PositivityViscosity positivity_viscosity_at(int dim, const Point *point,
                                                          const Flow *flow,
                                                          const PrimitiveChange gradients[3],
                                                          scalar speed_squared)
{
    double per_node = 1 / (point->order + 0.5);
    scalar thickness = element_thickness(dim, point), sum = 0;
    PositivityViscosity positivity = {
        .metric_fraction = inverse(
            1 + square(square(metric_trace(dim, point) * inverse(THIN_ASPECT_RATIO * thickness))))};
    positivity.isotropic_length = (1 - positivity.metric_fraction) * thickness * (1.0 / dim);
    for (int d = 0; d < dim; d++) {
        scalar density = 0, pressure = 0;
        for (int k = 0; k < dim; k++) {
            density += positivity_metric(&positivity, point, d, k) * gradients[k].density;
            pressure += positivity_metric(&positivity, point, d, k) * gradients[k].pressure;
        }
        sum += square(density) + square(pressure * inverse(flow->gas.sound_squared));
    }
    sum *= square(per_node * flow->specific_volume);
    if (real_of(sum) <= real_of(square(POSITIVITY_ONSET - POSITIVITY_ONSET_WIDTH)))
        return positivity;
    scalar strength = rounded_ramp(square_root(sum) - POSITIVITY_ONSET, POSITIVITY_ONSET_WIDTH);
    positivity.speed =
        POSITIVITY_FACTOR * per_node * strength *
        square_root((speed_squared + flow->gas.sound_squared) * inverse(1 + square(strength)));
    return positivity;
}

/* The shock sensor is the compression, -div v. But in a slender element the divergence is mostly
 * the error of a boundary layer's shear. There the sensor is the rise of pressure along the flow,
 * which is the same if the flow is steady. */
static inline ShockViscosity shock_viscosity_at(int dim, const Point *point, const Flow *flow,
                                                const PrimitiveChange gradients[3])
{
    ShockViscosity shock = {0};
    double per_node = 1 / (point->order + 0.5);
    scalar sound = square_root(flow->gas.sound_squared), thickness = element_thickness(dim, point);
    scalar velocity[3], divergence = 0, pressure_rise = 0,
                        speed_floor_squared = 1e-4 * flow->gas.sound_squared;
    for (int d = 0; d < dim; d++)
        velocity[d] = flow->velocity[d] - point->grid_velocity[d];
    for (int d = 0; d < dim; d++) {
        for (int k = 0; k < dim; k++)
            shock.stretched_velocity[d] += metric_entry(point, d, k) * velocity[k];
        divergence += gradients[d].velocity[d];
        pressure_rise += shock.stretched_velocity[d] * gradients[d].pressure;
    }
    scalar per_speed = inverse(dot(dim, velocity, velocity) + speed_floor_squared);
    scalar length = square_root((dot(dim, shock.stretched_velocity, shock.stretched_velocity) +
                                 speed_floor_squared * square(thickness)) *
                                per_speed);
    shock.streamwise_factor = per_speed * inverse(length);
    shock.isotropy = inverse(
        square_root(1 + square(square(length * inverse(SLENDER_ASPECT_RATIO * thickness)))));
    shock.sensor = per_node * inverse(sound) *
                   ((1 - shock.isotropy) * pressure_rise * flow->specific_volume *
                        inverse(flow->gas.sound_squared) -
                    shock.isotropy * divergence * length);
    shock.sensor *= inverse(1 + square(square(length * inverse(THIN_ASPECT_RATIO * thickness))));
    scalar strength = rounded_ramp(shock.sensor - SHOCK_ONSET, SHOCK_ONSET_WIDTH);
    shock.speed = SHOCK_FACTOR * per_node * sound * strength *
                  inverse(square_root(1 + square(strength * (1 / SHOCK_SATURATION))));
    shock.positivity =
        positivity_viscosity_at(dim, point, flow, gradients, dot(dim, velocity, velocity));
    return shock;
}

static inline bool shock_viscosity_is_active(const ShockViscosity *shock)
{
    return real_of(shock->speed + shock->positivity.speed) > 0;
}

/* Entry (i, j) of eps. In a slender element the shock viscosity acts along the flow alone, and
 * leaves the boundary layer as it is. */
static inline scalar viscosity_tensor(const ShockViscosity *shock, const Point *point, int i, int j)
{
    return shock->positivity.speed * positivity_metric(&shock->positivity, point, i, j) +
           shock->speed * (shock->isotropy * metric_entry(point, i, j) +
                           (1 - shock->isotropy) * shock->streamwise_factor *
                               shock->stretched_velocity[i] * shock->stretched_velocity[j]);
}

/* Adds the flux of the artificial viscosity. It diffuses the conserved variables, with the total
 * enthalpy in the energy's place, so that the total enthalpy stays uniform through a steady shock.
 * Returns the sum of the two viscosities' speeds. */
static inline scalar add_shock_flux(int dim, const Physics *physics, const Point *point,
                                    const Flow *flow, scalar flux[3][MAX_COMPONENTS])
{
    PrimitiveChange gradients[3];
    primitive_gradients(dim, flow, point, gradients);
    ShockViscosity shock = shock_viscosity_at(dim, point, flow, gradients);
    if (!shock_viscosity_is_active(&shock))
        return shock.speed + shock.positivity.speed;
    for (int d = 0; d < dim; d++)
        for (int k = 0; k < dim; k++) {
            scalar viscosity = viscosity_tensor(&shock, point, d, k);
            for (int c = 0; c < physics->components; c++)
                flux[d][c] -= viscosity * point->gradient[k][c];
            flux[d][dim + 1] -= viscosity * gradients[k].pressure;
        }
    return shock.speed + shock.positivity.speed;
}

/* Order 0 has enough numerical dissipation of its own. */
static inline bool needs_shock_flux(const Physics *physics, const Point *point)
{
    return physics->captures_shocks && point->order > 0;
}
