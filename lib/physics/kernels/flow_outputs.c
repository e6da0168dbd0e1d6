/* The output kernels of a flow: fields at any point, and loads on a boundary. */
#include "base/vec3.h"
#include "physics/kernels/artificial_viscosity.h"
#include "physics/kernels/gust.h"
#include "physics/kernels/numerical_flux.h"
#include "physics/kernels/polar.h"

static inline double dynamic_pressure(const Physics *physics)
{
    return physics->stream.density * physics->stream.speed * physics->stream.speed / 2;
}

/* The angle of a velocity from the meridional plane towards the circumferential direction. */
static inline scalar swirl_angle(const Physics *physics, const Point *point,
                                 const scalar velocity[])
{
    Polar polar = polar_at(physics, point);
    scalar meridional[2] = {dot(3, velocity, polar.axial), dot(3, velocity, polar.radial)};
    return arc_tangent(dot(3, velocity, polar.tangent), magnitude(2, meridional));
}

/* The flow angle in degrees. Its branch cut lies opposite to the free stream, where it spoils the
 * fewest averages. */
static inline scalar flow_angle(const Physics *physics, const Point *point, const scalar velocity[])
{
    if (physics->is_annular)
        return swirl_angle(physics, point, velocity) * (180 / M_PI);
    const double *stream = physics->stream.velocity;
    double middle =
        stream[0] < 0 ? M_PI + atan(stream[1] / stream[0]) : atan2(stream[1], fabs(stream[0]));
    scalar angle = arc_tangent(velocity[1], velocity[0]);
    return (angle + 2 * M_PI * round((middle - real_of(angle)) / (2 * M_PI))) * (180 / M_PI);
}

DEFINE_OUTPUT_KERNEL(flow_fields)
{
    Flow flow = flow_from_state(dim, physics, point->state);
    scalar entropy = gas_entropy(&physics->fluid, &flow.gas);
    Gas total = stagnation_state(&physics->fluid, &flow);
    PrimitiveChange gradients[3] = {{0}};
    primitive_gradients(dim, &flow, point, gradients);
    for (int d = 0; d < 3; d++) {
        int next = (d + 1) % 3, last = (d + 2) % 3;
        out[FIELD_VELOCITY + d] = flow.velocity[d];
        out[FIELD_CURL + d] = gradients[next].velocity[last] - gradients[last].velocity[next];
    }
    out[FIELD_VORTICITY] = dim == 2 ? out[FIELD_CURL + 2] : magnitude(3, &out[FIELD_CURL]);
    out[FIELD_DENSITY] = flow.gas.density;
    out[FIELD_PRESSURE] = flow.gas.pressure;
    out[FIELD_TEMPERATURE] = flow.gas.temperature;
    out[FIELD_MACH] = magnitude(dim, flow.velocity) * inverse(square_root(flow.gas.sound_squared));
    out[FIELD_ENTROPY] = entropy - physics->stream.entropy;
    out[FIELD_TOTAL_PRESSURE] = total.pressure;
    out[FIELD_TOTAL_TEMPERATURE] = total.temperature;
    out[FIELD_TOTAL_ENTHALPY] = flow.total_enthalpy;
    out[FIELD_ANGLE] = flow_angle(physics, point, flow.velocity);
    out[FIELD_CP] =
        (flow.gas.pressure - physics->stream.pressure) * (1 / dynamic_pressure(physics));
}

DEFINE_OUTPUT_KERNEL(flow_relative)
{
    Flow flow = flow_in_row_frame(dim, point, flow_from_state(dim, physics, point->state));
    Gas total = stagnation_state(&physics->fluid, &flow);
    out[RELATIVE_ANGLE] = flow_angle(physics, point, flow.velocity);
    out[RELATIVE_MACH] =
        magnitude(dim, flow.velocity) * inverse(square_root(flow.gas.sound_squared));
    out[RELATIVE_TOTAL_PRESSURE] = total.pressure;
    out[RELATIVE_TOTAL_TEMPERATURE] = total.temperature;
}

DEFINE_KERNEL(flow_polar)
{
    Flow flow = flow_from_state(dim, physics, point->state);
    Polar polar = polar_at(physics, point);
    double sense = vec3_dot(physics->stream.velocity, physics->periodicity.direction) < 0 ? -1 : 1;
    out[POLAR_RADIUS] = polar.radius;
    out[POLAR_AXIAL] = dot(dim, flow.velocity, polar.axial);
    out[POLAR_RADIAL] = dot(dim, flow.velocity, polar.radial);
    out[POLAR_TANGENTIAL] = dot(dim, flow.velocity, polar.tangent);
    out[POLAR_RELATIVE] = out[POLAR_TANGENTIAL] - dot(dim, point->row_velocity, polar.tangent);
    out[POLAR_ANGLE] = arc_tangent(out[POLAR_RADIAL], sense * out[POLAR_AXIAL]) * (180 / M_PI);
}

/* The isentropic Mach number: that of an expansion from the reservoir to the local pressure. It is
 * zero where the pressure is above the reservoir's. */
DEFINE_KERNEL(flow_isentropic)
{
    Gas gas = gas_from(&physics->fluid, PAIR_PRESSURE_ENTROPY,
                       flow_from_state(dim, physics, point->state).gas.pressure,
                       physics->reservoir.entropy);
    scalar ratio =
        2 * (physics->reservoir.enthalpy - gas_enthalpy(&gas)) * inverse(gas.sound_squared);
    out[0] = real_of(ratio) <= 0 ? 0 : square_root(ratio);
}

DEFINE_KERNEL(flow_turbulence)
{
    Flow flow = flow_from_state(dim, physics, point->state);
    PrimitiveChange gradients[3];
    primitive_gradients(dim, &flow, point, gradients);
    out[EDDY_VISCOSITY] =
        flow.gas.density *
        diffusion_at(dim, physics, point, &flow, gradients, false).turbulence.eddy_viscosity;
    out[EDDY_RATIO] = out[EDDY_VISCOSITY] * inverse(viscosity_of(physics, &flow.gas));
    out[EDDY_DISTANCE] = point->prescribed[PRESCRIBED_WALL_DISTANCE];
    for (int k = 0; k < MAX_TRANSPORTED; k++)
        out[EDDY_VARIABLE + k] = flow.transported[k];
    if (turbulence_variables(physics)->to_output)
        turbulence_variables(physics)->to_output(physics, &out[EDDY_VARIABLE]);
}

DEFINE_KERNEL(flow_shock)
{
    Flow flow = flow_from_state(dim, physics, point->state);
    PrimitiveChange gradients[3];
    primitive_gradients(dim, &flow, point, gradients);
    ShockViscosity shock = shock_viscosity_at(dim, point, &flow, gradients);
    out[SHOCK_VISCOSITY] = 0;
    for (int d = 0; d < dim; d++)
        out[SHOCK_VISCOSITY] += viscosity_tensor(&shock, point, d, d);
    out[SHOCK_SENSOR] = shock.sensor;
    for (int d = 0; d < dim; d++)
        flow.velocity[d] -= point->grid_velocity[d];
    out[SHOCK_MACH] = magnitude(dim, flow.velocity) * inverse(square_root(flow.gas.sound_squared));
}

/* The free stream's velocity in a point's axes. That of an annulus stays on the meridian. */
static inline void stream_in_axes(const Physics *physics, const Point *point, double stream[3])
{
    double angular_speed =
        physics->is_annular ? 0 : vec3_dot(point->spin, physics->periodicity.direction);
    transform_vector((PeriodicTransform){physics->periodicity, -angular_speed * point->time},
                     physics->stream.velocity, stream);
}

/* Drag is along the free stream, and lift a right angle from it about z. */
static inline void set_coefficients(const Physics *physics, const Point *point, scalar out[])
{
    double stream[3];
    stream_in_axes(physics, point, stream);
    const scalar *force = &out[LOAD_FORCE], *center = &point->prescribed[PRESCRIBED_CENTER];
    scalar along[3] = {stream[0], stream[1], stream[2]};
    double per_force = 1 / (dynamic_pressure(physics) * physics->area);
    double in_plane = hypot(stream[0], stream[1]);
    out[LOAD_CD] = dot(3, force, along) * (per_force / physics->stream.speed);
    out[LOAD_CL] =
        per_force *
        (in_plane > 0 ? (force[1] * stream[0] - force[0] * stream[1]) * (1 / in_plane) : force[1]);
    out[LOAD_CM] = ((point->position[1] - center[1]) * force[0] -
                    (point->position[0] - center[0]) * force[1]) *
                   (per_force / physics->length);
    /* The sign of cf depends on the whole boundary layer, and is left to the table that shows
     * it. */
    out[LOAD_CF] = magnitude(3, &out[LOAD_SHEAR]) * (1 / dynamic_pressure(physics));
}

/* The power of a force on a boundary that moves at this velocity. The facets of an axisymmetric
 * wall stand for a surface that has no normal velocity as it rotates: see boundaries/wall.h. */
static inline scalar rotation_power(int dim, const Point *point, const scalar force[],
                                    const scalar velocity[])
{
    scalar across =
        is_prescribed(point, PRESCRIBED_AXISYMMETRIC) ? dot(dim, velocity, point->normal) : 0;
    return dot(dim, force, velocity) - across * dot(dim, force, point->normal);
}

static inline void set_powers(int dim, const Physics *physics, const Point *point, scalar out[])
{
    const scalar *force = &out[LOAD_FORCE];
    scalar vibration[3] = {0}, slide[3] = {0}, tangent[3] = {0},
           radius = physics->periodicity.is_rotational
                        ? circumferential_direction(physics, point, tangent)
                        : 0;
    for (int d = 0; d < dim; d++)
        vibration[d] = point->grid_velocity[d] - point->row_velocity[d];
    wall_sliding_velocity(dim, point, slide);
    out[LOAD_VIBRATION_POWER] = dot(dim, force, vibration);
    out[LOAD_POWER] = out[LOAD_VIBRATION_POWER] +
                      rotation_power(dim, point, force, point->row_velocity) +
                      dot(dim, force, slide);
    out[LOAD_TORQUE] = radius * rotation_power(dim, point, force, tangent);
}

/* The loads per unit area. All come from the numerical flux, which keeps them conservative and
 * adjoint-consistent. What the numerical flux holds beyond the trace's Euler flux is the viscous
 * stress and the heat flux. */
DEFINE_OUTPUT_KERNEL(flow_loads)
{
    const scalar *flux = point->flux;
    scalar euler[3][MAX_COMPONENTS], diffusive[MAX_COMPONENTS] = {0};
    Flow flow = flow_from_state(dim, physics, point->trace);
    inviscid_flux(dim, physics, &flow, point->trace, point->grid_velocity, euler);
    project_flux(dim, physics, euler, point->normal, diffusive);
    for (int c = 0; c < dim + 2; c++)
        diffusive[c] = physics->equations->is_viscous ? flux[c] - diffusive[c] : 0;

    out[LOAD_FORCE + 2] = out[LOAD_SHEAR + 2] = 0;
    for (int d = 0; d < dim; d++) {
        out[LOAD_FORCE + d] = flux[1 + d] - physics->stream.pressure * point->normal[d];
        out[LOAD_SHEAR + d] =
            diffusive[1 + d] - dot(dim, diffusive + 1, point->normal) * point->normal[d];
    }
    scalar shear = magnitude(dim, &out[LOAD_SHEAR]);
    out[LOAD_Y_PLUS] = real_of(shear) > 0 ? point->size * square_root(shear * flow.gas.density) *
                                                inverse(viscosity_of(physics, &flow.gas))
                                          : 0;
    out[LOAD_MASS] = flux[0];
    out[LOAD_ENTROPY] =
        flux[0] * (gas_entropy(&physics->fluid, &flow.gas) - physics->stream.entropy);
    out[LOAD_HEAT] = diffusive[dim + 1] - dot(dim, diffusive + 1, flow.velocity);
    set_powers(dim, physics, point, out);
    set_coefficients(physics, point, out);
}
