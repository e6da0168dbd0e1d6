/* @ */
#pragma once

#include "interface/builder.h"

/* Adds a condition for each ring of an inlet or outlet that is non-reflecting or in radial
 * equilibrium. */
void tie_opening(const Builder *b, const Boundary *boundary);
