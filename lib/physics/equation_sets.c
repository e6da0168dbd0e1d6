/* The table of equation sets. */
#include "physics/boundary_types.h"
#include "physics/kernels/kernels.h"
#include "physics/output_types.h"
#include "physics/states.h"

DECLARE_KERNEL(subdomain_cut);

static Component flow_component(const Physics *physics, int index)
{
    static const Component components[] = {
        {"density", "kg m-3", "density"},
        {"momentum_x", "kg m-2 s-1", "momentum per volume along x"},
        {"momentum_y", "kg m-2 s-1", "momentum per volume along y"},
        {"momentum_z", "kg m-2 s-1", "momentum per volume along z"},
        {"energy", "J m-3", "total energy per volume"},
    };
    int dim = physics->dim;
    if (index > dim + 1)
        return physics->equations->turbulence.components[index - dim - 2];
    return components[index > dim ? index + 3 - dim : index];
}

static Component convection_diffusion_component(const Physics *physics, int index)
{
    (void)physics, (void)index;
    return (Component){"u", "1", "the transported scalar"};
}

const ClosurePair uniform_eddy_viscosity = PAIR_OF(uniform_closure);

static const char CHECK_UNITS[] = "check the case's boundary values and their units";
static const char REFINE_THERE[] = "check the boundary values, and refine the mesh there";

// clang-format off
#define FLOW \
    .is_flow = true, \
    .volume = KERNEL_WITH_JACOBIAN(flow_volume), \
    .face = KERNEL_WITH_JACOBIAN(flow_face), \
    .prescribed_state = KERNEL(flow_state), \
    .interface_values = KERNEL(flow_interface_values), \
    .characteristic_operator = OPERATOR_KERNEL(flow_characteristic_operator), \
    .boundaries = flow_boundaries, \
    .subdomain_cut = {"cut", KERNEL(subdomain_cut)}, \
    .outputs = flow_outputs, \
    .component = flow_component, \
    .signal_speed = flow_signal_speed, \
    .allows_change = flow_allows_change, \
    .advice = { \
        .bad_start = CHECK_UNITS, \
        .nonconvergence = "check the boundary values, refine the mesh there, and check that the " \
                          "flow has no unsteadiness of its own", \
        .failed_step = REFINE_THERE}

#define RANS FLOW, .is_viscous = true, .boundary_layer_profile = KERNEL(flow_boundary_layer_profile)

const Equations equation_sets[] = {
    {"euler", FLOW},
    {"navier-stokes", FLOW, .is_viscous = true},
    {"rans-sa", RANS, .turbulence = {
        .count = 1,
        .components = {{"density_nu_tilde", "Pa s", "density times the working viscosity"}},
        .variables = PAIR_OF(spalart_allmaras_variables),
        .closure = PAIR_OF(spalart_allmaras),
        .max_y_plus = {9, 6, 3}}},
    {"rans-sst", RANS, .turbulence = {
        .count = 2,
        .components = {{"density_k_over_omega", "Pa s", "density times k / omega"},
                       {"density_log_omega", "kg m-3", "density times the logarithm of the scaled omega"}},
        .variables = PAIR_OF(menter_sst_variables),
        .closure = PAIR_OF(menter_sst),
        .robust_closure = PAIR_OF(spalart_allmaras_with_omega),
        .max_change = {0, 5},
        .max_y_plus = {11, 6.5}}},
    {"convection-diffusion",
     .is_viscous = true,
     .volume = KERNEL(convection_diffusion_volume),
     .face = KERNEL(convection_diffusion_face),
     .prescribed_state = KERNEL(convection_diffusion_state),
     .interface_values = KERNEL(convection_diffusion_interface_values),
     .characteristic_operator = OPERATOR_KERNEL(convection_diffusion_characteristic_operator),
     .boundaries = convection_diffusion_boundaries,
     .outputs = convection_diffusion_outputs,
     .component = convection_diffusion_component,
     .signal_speed = convection_diffusion_signal_speed,
     .advice = {
        .bad_start = CHECK_UNITS,
        .nonconvergence = "the equations may be singular, as where the flow runs in closed loops "
                          "without diffusion",
        .failed_step = REFINE_THERE}},
    {"ode",
     .volume = KERNEL(ode_volume),
     .prescribed_state = KERNEL(convection_diffusion_state),
     .boundaries = no_boundaries,
     .outputs = ode_outputs,
     .component = convection_diffusion_component,
     .residual_scales = ode_residual_scales,
     .allows_change = ode_allows_change,
     .advice = {
        .bad_start = "give [initial] a u at which the rate is defined",
        .nonconvergence = "there may be no such solution; try another u in [initial], or march "
                          "from there",
        .failed_step = "the solution may blow up, or leave the range in which the rate is defined"}},
    {NULL},
};
// clang-format on
