/* @ */
#pragma once

#include "interface/builder.h"

/* Adds a condition for each ring of an inlet or outlet that is non-reflecting or in radial
 * equilibrium. */
void nonreflecting_add_conditions(const Builder *b, const Boundary *boundary);
