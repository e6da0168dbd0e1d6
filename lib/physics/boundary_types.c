/* The table of boundary types of each equation set.
 *
 * To add a boundary condition for flows, write its kernel in a new file of boundaries/, as
 * boundaries/boundary.h describes, and add a row to FLOW_BOUNDARY_TYPES. Then run `make docs`, and
 * describe the type in docs/case-file.md. A value that no key of a flow prescribes yet also needs a
 * slot in point.h and a row in io/case/key_table.c. */
#include "physics/boundary_types.h"

#include "physics/kernels/kernels.h"

#include <string.h>

#define BIT(name) PRESCRIBED_BIT(PRESCRIBED_##name)
#define TURBULENCE (BIT(INTENSITY) | BIT(VISCOSITY_RATIO))
#define STATE (BIT(DENSITY) | BIT(PRESSURE) | BIT(TEMPERATURE) | BIT(VELOCITY) | TURBULENCE)
#define TOTALS (BIT(TOTAL_PRESSURE) | BIT(TOTAL_TEMPERATURE) | BIT(ANGLE) | BIT(DIRECTION))

/* Each row has the type's name in a case file, its kernel, the values that a case may prescribe,
 * and any other members of BoundaryType. */
// clang-format off
#define FLOW_BOUNDARY_TYPES(ROW) \
    ROW("wall",      no_slip_wall,     BIT(TEMPERATURE) | BIT(VELOCITY), .is_wall = true, .is_no_slip = true) \
    ROW("slip",      slip_wall,        0, .is_wall = true) \
    ROW("symmetry",  slip_wall,        0) \
    ROW("farfield",  far_field,        STATE, .is_permeable = true, .is_far_field = true) \
    ROW("inlet",     subsonic_inflow,  TOTALS | TURBULENCE, .is_permeable = true, .open_boundary = OPEN_BOUNDARY_INLET) \
    ROW("outlet",    subsonic_outflow, BIT(PRESSURE), .is_permeable = true, .open_boundary = OPEN_BOUNDARY_OUTLET) \
    ROW("dirichlet", dirichlet,        STATE, .is_permeable = true)

#define AS_DECLARATION(name, kernel, ...) DECLARE_KERNEL(kernel);
#define AS_BOUNDARY_TYPE(name, kernel, ...) {name, KERNEL(kernel), .accepted_slots = __VA_ARGS__},

FLOW_BOUNDARY_TYPES(AS_DECLARATION) // NOLINT(readability-redundant-declaration): rows share kernels

const BoundaryType flow_boundaries[] = {
    FLOW_BOUNDARY_TYPES(AS_BOUNDARY_TYPE)
    {NULL},
};

const BoundaryType convection_diffusion_boundaries[] = {
    {"dirichlet", KERNEL(convection_diffusion_dirichlet), BIT(VALUE), .is_permeable = true},
    {"neumann", KERNEL(convection_diffusion_neumann), BIT(VALUE), .is_permeable = false},
    {"symmetry", KERNEL(convection_diffusion_neumann), .is_permeable = false},
    {NULL},
};

const BoundaryType no_boundaries[] = {{NULL}};
// clang-format on

DECLARE_KERNEL(throttled_outflow);

const BoundaryType throttled_outlet = {
    .name = "outlet",
    .kernel = KERNEL(throttled_outflow),
    .accepted_slots = BIT(PRESSURE) | BIT(VALUE),
    .is_permeable = true,
    .open_boundary = OPEN_BOUNDARY_OUTLET,
};

const BoundaryType *flow_boundary_type(const char *name)
{
    for (const BoundaryType *type = flow_boundaries; type->name; type++)
        if (!strcmp(type->name, name))
            return type;
    return NULL;
}
