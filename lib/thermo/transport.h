/* Viscosity and thermal conductivity: a fluid's own correlations, or else Chung's estimate. */
#pragma once

#include "thermo/equation.h"
#include "thermo/fluid.h"

bool has_viscosity_correlation(const EquationOfState *equation);
bool has_conductivity_correlation(const EquationOfState *equation);

/* Evaluates both properties with exact derivatives. `constants` are for Chung's estimate. A
 * property that would not be positive, far outside its correlation's range, is NaN. */
Transport transport_evaluate(const EquationOfState *equation, const Species *constants,
                             const Properties *state);

/* Names the sources of both properties. */
const char *transport_describe(Pool *pool, const EquationOfState *equation);
