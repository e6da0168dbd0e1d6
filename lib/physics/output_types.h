/* The outputs of each equation set. Each table ends with a null name. */
#pragma once

#include "physics/physics.h"

extern const OutputType flow_outputs[], convection_diffusion_outputs[], ode_outputs[];
