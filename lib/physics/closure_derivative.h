/* The directional derivative of a turbulence closure alone, for code that is compiled in real
 * numbers. */
#pragma once

#include "physics/physics.h"

/* The change of the ClosureTerms at a MeanFlow, for a change of that MeanFlow: see
 * kernels/closure.h. These types differ between the real and the complex build, so each argument is
 * passed as the doubles of the real one. */
void closure_derivative(const Physics *physics, const void *mean, const void *change,
                        bool with_source, void *terms);
