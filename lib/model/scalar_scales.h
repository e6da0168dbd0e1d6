/* The reference speed and magnitude of a scalar unknown, which scale its equation. */
#pragma once

#include "model/case.h"

/* Sets the scales of convection-diffusion from the size of its data. Fails if it has neither
 * convection nor diffusion. */
Status scalar_set_scales(Case *setup, Error *error);

void ode_set_scales(Case *setup);
