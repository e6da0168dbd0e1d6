/* The derivative of a turbulence model alone, for code that is in real numbers. */
#pragma once

#include "physics/physics.h"

/* The change of kernels/closure.h's ClosureTerms with that of a MeanFlow. Each is given as its
 * numbers. */
void closure_derivative(const Physics *physics, const void *mean, const void *change,
                        bool with_source, void *eddies);
