/* The kernels of the equation sets and of the outputs, and the order of the results of the output
 * kernels. Those of boundaries/ are declared by their rows in boundary_types.c. */
#pragma once

#include "physics/physics.h"

DECLARE_KERNEL(flow_volume);
DECLARE_KERNEL(flow_face);
AnalyticJacobian flow_volume_jacobian, flow_face_jacobian;
DECLARE_KERNEL(flow_state);
DECLARE_KERNEL(flow_boundary_layer_profile);
DECLARE_KERNEL(flow_interface_values);
DECLARE_OPERATOR_KERNEL(flow_characteristic_operator);
DECLARE_KERNEL(flow_fields);
DECLARE_KERNEL(flow_isentropic);
DECLARE_KERNEL(flow_turbulence);
DECLARE_KERNEL(flow_shock);
DECLARE_KERNEL(flow_loads);
DECLARE_KERNEL(flow_relative);
DECLARE_KERNEL(flow_polar);
DECLARE_KERNEL(flow_station_values);
DECLARE_KERNEL(flow_station_integrands);
DECLARE_KERNEL(flow_mixed_out);
DECLARE_KERNEL(flow_changes);

DECLARE_PAIR(TurbulenceVariables, spalart_allmaras_variables);
DECLARE_PAIR(TurbulenceVariables, menter_sst_variables);
DECLARE_PAIR(Closure, spalart_allmaras);
DECLARE_PAIR(Closure, menter_sst);
DECLARE_PAIR(Closure, spalart_allmaras_with_omega);
DECLARE_PAIR(Closure, uniform_closure);

DECLARE_KERNEL(convection_diffusion_volume);
DECLARE_KERNEL(convection_diffusion_face);
DECLARE_KERNEL(convection_diffusion_state);
DECLARE_KERNEL(convection_diffusion_dirichlet);
DECLARE_KERNEL(convection_diffusion_neumann);
DECLARE_KERNEL(convection_diffusion_interface_values);
DECLARE_OPERATOR_KERNEL(convection_diffusion_characteristic_operator);
DECLARE_KERNEL(convection_diffusion_fields);

DECLARE_KERNEL(ode_volume);

/* The results of flow_fields. */
enum {
    FIELD_DENSITY,
    FIELD_PRESSURE,
    FIELD_TEMPERATURE,
    FIELD_MACH,
    FIELD_ENTROPY,
    FIELD_TOTAL_PRESSURE,
    FIELD_TOTAL_TEMPERATURE,
    FIELD_CP,
    FIELD_VORTICITY,
    FIELD_ANGLE,
    FIELD_TOTAL_ENTHALPY,
    FIELD_VELOCITY,
    FIELD_CURL = FIELD_VELOCITY + 3,
};

/* The results of flow_relative, in a blade row's frame. */
enum { RELATIVE_ANGLE, RELATIVE_MACH, RELATIVE_TOTAL_PRESSURE, RELATIVE_TOTAL_TEMPERATURE };

/* The results of flow_polar. */
enum { POLAR_RADIUS, POLAR_AXIAL, POLAR_RADIAL, POLAR_TANGENTIAL, POLAR_RELATIVE, POLAR_ANGLE };

/* The results of flow_turbulence. The transported scalars start at EDDY_VARIABLE. */
enum { EDDY_VISCOSITY, EDDY_RATIO, EDDY_DISTANCE, EDDY_VARIABLE };

/* The results of flow_shock. */
enum { SHOCK_VISCOSITY, SHOCK_SENSOR, SHOCK_MACH /* relative to the mesh */ };

/* The results of flow_loads. */
enum {
    LOAD_MASS,
    LOAD_HEAT,
    LOAD_ENTROPY,
    LOAD_POWER,
    LOAD_VIBRATION_POWER,
    LOAD_TORQUE,
    LOAD_CL,
    LOAD_CD,
    LOAD_CM,
    LOAD_CF,
    LOAD_Y_PLUS,
    LOAD_FORCE,
    LOAD_SHEAR = LOAD_FORCE + 3
};

/* The results of flow_station_integrands, whose integrals over a station define its mixed-out
 * state. */
enum {
    INTEGRAND_FLUX,
    INTEGRAND_TRACE = INTEGRAND_FLUX + MAX_COMPONENTS,
    INTEGRAND_NORMAL = INTEGRAND_TRACE + MAX_COMPONENTS,
    INTEGRAND_SWEEP = INTEGRAND_NORMAL + 3, /* the boundary's own speed along its normal */
    INTEGRAND_AREA,
    /* In an annulus, products with powers of the radius r: */
    INTEGRAND_MASS_R2,
    INTEGRAND_MASS_PER_R2,
    INTEGRAND_SWIRL_PER_R,
    INTEGRAND_R,
    INTEGRAND_R2,
    INTEGRAND_PRESSURE,
    INTEGRAND_PRESSURE_R,
    INTEGRAND_COUNT
};

/* The results of flow_mixed_out that follow the conserved variables. */
enum { MIXED_RADIUS = MAX_COMPONENTS, MIXED_COUNT };

/* The results of flow_station_values: what flow_changes needs of each of its two stations. */
enum {
    AT_STATION_PRESSURE,
    AT_STATION_ENTROPY,
    AT_STATION_TOTAL_TEMPERATURE,
    AT_STATION_TOTAL_PRESSURE,
    AT_STATION_TOTAL_ENTHALPY,
    AT_STATION_RELATIVE_TOTAL_PRESSURE, /* the total pressure in the row's frame */
    AT_STATION_RELATIVE_TOTAL_ENTHALPY, /* the total enthalpy in that frame */
    AT_STATION_BLADE_ENERGY,            /* half the square of the blade speed */
    AT_STATION_COUNT
};

/* The results of flow_changes. */
enum {
    CHANGE_LOSS,
    CHANGE_COMPRESSOR_LOSS,
    CHANGE_ENTROPY,
    CHANGE_ENTROPY_COEFFICIENT,
    CHANGE_PRESSURE_RATIO,
    CHANGE_STATIC_PRESSURE_RATIO,
    CHANGE_TEMPERATURE_RATIO,
    CHANGE_TOTAL_EFFICIENCY,
    CHANGE_STATIC_EFFICIENCY
};
