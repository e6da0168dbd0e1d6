/* The table of outputs of each equation set. A row names a kernel, and one of its results. */
#include "physics/output_types.h"

#include "physics/kernels/kernels.h"

// clang-format off
#define FIELD(name) OUTPUT_FIELD, KERNEL(flow_fields), .index = FIELD_##name
#define RELATIVE(name) OUTPUT_FIELD, KERNEL(flow_relative), .index = RELATIVE_##name, .is_relative = true
#define POLAR(name) OUTPUT_FIELD, KERNEL(flow_polar), .index = POLAR_##name, .needs_axis = true
#define EDDY(name) OUTPUT_FIELD, KERNEL(flow_turbulence), .index = EDDY_##name
#define SURFACE(name) OUTPUT_SURFACE, KERNEL(flow_loads), .index = LOAD_##name
#define INTEGRAL(name) OUTPUT_INTEGRAL, KERNEL(flow_loads), .index = LOAD_##name
#define CHANGE(name) OUTPUT_CHANGE, KERNEL(flow_changes), .index = CHANGE_##name

const OutputType flow_outputs[] = {
    {"density", "kg m-3", "density", FIELD(DENSITY)},
    {"velocity_x", "m s-1", "velocity along x", FIELD(VELOCITY), .vector_component = 1},
    {"velocity_y", "m s-1", "velocity along y", FIELD(VELOCITY + 1), .vector_component = 2},
    {"velocity_z", "m s-1", "velocity along z", FIELD(VELOCITY + 2), .vector_component = 3, .needs_3d = true},
    {"pressure", "Pa", "static pressure", FIELD(PRESSURE)},
    {"temperature", "K", "static temperature", FIELD(TEMPERATURE)},
    {"mach", "1", "Mach number", FIELD(MACH)},
    {"entropy", "J kg-1 K-1", "entropy above the free stream's", FIELD(ENTROPY)},
    {"total_pressure", "Pa", "total pressure", FIELD(TOTAL_PRESSURE)},
    {"total_temperature", "K", "total temperature", FIELD(TOTAL_TEMPERATURE)},
    {"cp", "1", "pressure coefficient", FIELD(CP), .needs_moving_stream = true},
    {"vorticity", "s-1", "vorticity: about z in 2D, its magnitude in 3D", FIELD(VORTICITY), .needs_mesh = true},
    {"vorticity_x", "s-1", "vorticity about x", FIELD(CURL), .vector_component = 1, .needs_mesh = true, .needs_3d = true},
    {"vorticity_y", "s-1", "vorticity about y", FIELD(CURL + 1), .vector_component = 2, .needs_mesh = true, .needs_3d = true},
    {"vorticity_z", "s-1", "vorticity about z", FIELD(CURL + 2), .vector_component = 3, .needs_mesh = true, .needs_3d = true},
    {"isentropic_mach", "1", "Mach number of a lossless flow at this pressure", OUTPUT_FIELD, KERNEL(flow_isentropic), .index = 0},
    {"eddy_viscosity", "Pa s", "eddy viscosity", EDDY(VISCOSITY), .needs_mesh = true, .restricted_to = "rans"},
    {"viscosity_ratio", "1", "eddy viscosity over the molecular", EDDY(RATIO), .needs_mesh = true, .restricted_to = "rans"},
    {"wall_distance", "m", "distance to the nearest wall", EDDY(DISTANCE), .needs_mesh = true, .restricted_to = "rans"},
    {"nu_tilde", "m2 s-1", "working viscosity of Spalart and Allmaras", EDDY(VARIABLE), .restricted_to = "rans-sa"},
    {"turbulent_energy", "m2 s-2", "turbulent kinetic energy, k", EDDY(VARIABLE), .restricted_to = "rans-sst"},
    {"omega", "s-1", "specific rate of dissipation", EDDY(VARIABLE + 1), .restricted_to = "rans-sst"},
    {"shock_viscosity", "m2 s-1", "artificial viscosity, summed over the directions", OUTPUT_FIELD, KERNEL(flow_shock), .index = SHOCK_VISCOSITY, .needs_mesh = true, .restricted_to = "shock_capturing"},
    {"total_enthalpy", "J kg-1", "total enthalpy", FIELD(TOTAL_ENTHALPY)},
    {"flow_angle", "degree", "direction of the flow, from x towards y; in an annulus, its swirl", FIELD(ANGLE)},
    {"relative_flow_angle", "degree", "flow angle in the row's frame", RELATIVE(ANGLE)},
    {"relative_mach", "1", "Mach number in the row's frame", RELATIVE(MACH)},
    {"relative_total_pressure", "Pa", "total pressure in the row's frame", RELATIVE(TOTAL_PRESSURE)},
    {"relative_total_temperature", "K", "total temperature in the row's frame", RELATIVE(TOTAL_TEMPERATURE)},
    {"radius", "m", "distance from the machine's axis", POLAR(RADIUS)},
    {"axial_velocity", "m s-1", "velocity along that axis", POLAR(AXIAL), .needs_3d = true},
    {"radial_velocity", "m s-1", "velocity away from it", POLAR(RADIAL)},
    {"tangential_velocity", "m s-1", "velocity round it, in the sense of a positive rpm", POLAR(TANGENTIAL)},
    {"relative_tangential_velocity", "m s-1", "that less the blade speed", POLAR(RELATIVE), .is_relative = true},
    {"meridional_angle", "degree", "slope of the flow away from the axis", POLAR(ANGLE), .needs_3d = true},

    {"cf", "1", "skin friction, negative where the flow at the wall is reversed", SURFACE(CF), .needs_moving_stream = true},
    {"shear_x", "Pa", "shear stress on the boundary along x", SURFACE(SHEAR), .vector_component = 1},
    {"shear_y", "Pa", "shear stress on the boundary along y", SURFACE(SHEAR + 1), .vector_component = 2},
    {"shear_z", "Pa", "shear stress on the boundary along z", SURFACE(SHEAR + 2), .vector_component = 3, .needs_3d = true},
    {"heat_flux", "W m-2", "heat flux out of the fluid", SURFACE(HEAT)},
    {"y_plus", "1", "thickness of the element at the wall, in wall units", SURFACE(Y_PLUS), .restricted_to = "rans"},

    {"cl", "1", "lift coefficient", INTEGRAL(CL), .needs_moving_stream = true},
    {"cd", "1", "drag coefficient", INTEGRAL(CD), .needs_moving_stream = true},
    {"cm", "1", "pitching moment coefficient, nose up", INTEGRAL(CM), .needs_moving_stream = true},
    {"fx", "N", "force along x", INTEGRAL(FORCE), .vector_component = 1},
    {"fy", "N", "force along y", INTEGRAL(FORCE + 1), .vector_component = 2},
    {"fz", "N", "force along z", INTEGRAL(FORCE + 2), .vector_component = 3, .needs_3d = true},
    {"torque", "N m", "moment of the force about the machine's axis", INTEGRAL(TORQUE), .needs_axis = true},
    {"mass_flow", "kg s-1", "mass flow out of the domain", INTEGRAL(MASS)},
    {"heat_flow", "W", "heat flow out of the fluid", INTEGRAL(HEAT)},
    {"entropy_flow", "W K-1", "entropy that the flow carries out of the domain", INTEGRAL(ENTROPY)},
    {"power", "W", "rate of the force's work on the boundary as it moves", INTEGRAL(POWER)},
    {"work", "J", "power of the vibration alone, times the period", INTEGRAL(VIBRATION_POWER), .per_period = true},

    {"loss", "1", "loss of total pressure, over the exit's total less static", CHANGE(LOSS)},
    {"compressor_loss", "1", "loss of total pressure, over the entry's total less static", CHANGE(COMPRESSOR_LOSS)},
    {"entropy_generation", "J kg-1 K-1", "rise of entropy", CHANGE(ENTROPY)},
    {"entropy_coefficient", "1", "rise of entropy, times T01 over the spouting velocity squared", CHANGE(ENTROPY_COEFFICIENT)},
    {"pressure_ratio", "1", "total pressure, exit over entry", CHANGE(PRESSURE_RATIO)},
    {"static_pressure_ratio", "1", "static pressure, exit over entry", CHANGE(STATIC_PRESSURE_RATIO)},
    {"temperature_ratio", "1", "total temperature, exit over entry", CHANGE(TEMPERATURE_RATIO)},
    {"total_to_total_efficiency", "1", "isentropic efficiency, to the exit's total pressure", CHANGE(TOTAL_EFFICIENCY), .needs_work = true},
    {"total_to_static_efficiency", "1", "isentropic efficiency, to the exit's static pressure", CHANGE(STATIC_EFFICIENCY), .needs_work = true},
    {NULL},
};

const OutputType convection_diffusion_outputs[] = {
    {"u", "1", "the transported scalar", OUTPUT_FIELD, KERNEL(convection_diffusion_fields), .index = 0},
    {"normal_flux", "m s-1", "flux of u out of the domain", OUTPUT_SURFACE, KERNEL(convection_diffusion_fields), .index = 1},
    {"flux", "m3 s-1", "flow of u out of the domain", OUTPUT_INTEGRAL, KERNEL(convection_diffusion_fields), .index = 1},
    {NULL},
};

const OutputType ode_outputs[] = {
    {"u", "1", "the solution of an ODE, without a point", OUTPUT_FIELD, KERNEL(convection_diffusion_fields), .index = 0},
    {NULL},
};
// clang-format on
