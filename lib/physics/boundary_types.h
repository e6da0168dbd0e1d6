/* The boundary types of each equation set. Each table ends with a null name. */
#pragma once

#include "physics/physics.h"

extern const BoundaryType flow_boundaries[], convection_diffusion_boundaries[], no_boundaries[];

/* The row of flow_boundaries with this name; null if there is none. */
const BoundaryType *flow_boundary_type(const char *name);

/* An outlet with a throttle, which only start-up poses: see boundaries/throttled_outflow.c. */
extern const BoundaryType throttled_outlet;
