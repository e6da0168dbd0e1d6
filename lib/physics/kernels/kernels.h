/* The list of kernels, and the order of the results of those that give outputs. */
#pragma once

#include "physics/physics.h"

DECLARE_KERNEL(flow_volume);
DECLARE_KERNEL(flow_face);
DECLARE_KERNEL(flow_cut);
AnalyticJacobian flow_volume_jacobian, flow_face_jacobian;
DECLARE_KERNEL(flow_state);
DECLARE_KERNEL(flow_boundary_layer_profile);
DECLARE_KERNEL(flow_wall);
DECLARE_KERNEL(flow_slip);
DECLARE_KERNEL(flow_farfield);
DECLARE_KERNEL(flow_dirichlet);
DECLARE_KERNEL(flow_inlet);
DECLARE_KERNEL(flow_outlet);
DECLARE_KERNEL(flow_interface_values);
DECLARE_OPERATOR_KERNEL(flow_characteristic_operator);
DECLARE_KERNEL(flow_fields);
DECLARE_KERNEL(flow_isentropic);
DECLARE_KERNEL(flow_turbulence);
DECLARE_KERNEL(flow_shock);
DECLARE_KERNEL(flow_loads);
DECLARE_KERNEL(flow_relative);
DECLARE_KERNEL(flow_polar);
DECLARE_KERNEL(flow_station);
DECLARE_KERNEL(flow_through);
DECLARE_KERNEL(flow_mixed_out);
DECLARE_KERNEL(flow_changes);

DECLARE_CLOSURE(spalart_allmaras);
DECLARE_CLOSURE(menter_sst);

DECLARE_KERNEL(convection_diffusion_volume);
DECLARE_KERNEL(convection_diffusion_face);
DECLARE_KERNEL(convection_diffusion_state);
DECLARE_KERNEL(convection_diffusion_dirichlet);
DECLARE_KERNEL(convection_diffusion_neumann);
DECLARE_KERNEL(convection_diffusion_interface_values);
DECLARE_OPERATOR_KERNEL(convection_diffusion_characteristic_operator);
DECLARE_KERNEL(convection_diffusion_fields);

DECLARE_KERNEL(ode_volume);
DECLARE_KERNEL(ode_side);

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

enum { RELATIVE_ANGLE, RELATIVE_MACH, RELATIVE_TOTAL_PRESSURE, RELATIVE_TOTAL_TEMPERATURE };

enum { POLAR_RADIUS, POLAR_AXIAL, POLAR_RADIAL, POLAR_TANGENTIAL, POLAR_RELATIVE, POLAR_ANGLE };

enum { EDDY_VISCOSITY, EDDY_RATIO, EDDY_DISTANCE, EDDY_VARIABLE };

enum { SHOCK_VISCOSITY, SHOCK_SENSOR, SHOCK_MACH /* relative to the mesh */ };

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

enum {
    THROUGH_FLUX,
    THROUGH_TRACE = THROUGH_FLUX + MAX_COMPONENTS,
    THROUGH_NORMAL = THROUGH_TRACE + MAX_COMPONENTS,
    THROUGH_SWEEP = THROUGH_NORMAL + 3, /* the boundary's own speed along its normal */
    THROUGH_AREA,
    /* In an annulus, products with powers of the radius r: */
    THROUGH_MASS_R2,
    THROUGH_MASS_PER_R2,
    THROUGH_SWIRL_PER_R,
    THROUGH_R,
    THROUGH_R2,
    THROUGH_PRESSURE,
    THROUGH_PRESSURE_R,
    THROUGH_COUNT
};

enum { MIXED_RADIUS = MAX_COMPONENTS, MIXED_COUNT }; /* after the conserved variables */

/* What a change wants to know of a station. */
enum {
    KNOWN_PRESSURE,
    KNOWN_ENTROPY,
    KNOWN_TOTAL_TEMPERATURE,
    KNOWN_TOTAL_PRESSURE,
    KNOWN_TOTAL_ENTHALPY,
    KNOWN_FRAME_PRESSURE, /* the same two in the row's frame, */
    KNOWN_FRAME_ENTHALPY,
    KNOWN_FRAME_ENERGY, /* and half the square of its speed */
    KNOWN_COUNT
};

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
