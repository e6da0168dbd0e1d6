/* Non-reflecting inlets and outlets: characteristic boundary conditions after Giles (1990).
 * Each circumferential mode at each frequency is split along the characteristics of the mean state.
 * The prescribed values then act only on the waves that enter. */
#pragma once

#include "interface/builder.h"

/* Adds a condition for each ring of an inlet or outlet that is non-reflecting or in radial
 * equilibrium. */
void nonreflecting_add_conditions(const InterfaceBuilder *b, const Boundary *boundary);
