/* Residual viscosity and thermal conductivity by extended corresponding states. */
#pragma once

#include "thermo/transport_terms.h"

CorrelationFormula corresponding_viscosity, corresponding_conductivity;
