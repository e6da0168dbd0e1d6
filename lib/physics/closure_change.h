/* The derivative of a turbulence model alone, for code that is in real numbers. */
#pragma once

#include "physics/physics.h"

/* The change of kernels/closure.h's Eddies with that of a Mean. Each is given as its numbers. */
void closure_change(const Physics *physics, const void *mean, const void *change, bool with_source,
                    void *eddies);
