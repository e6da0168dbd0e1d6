/* The critical enhancement of viscosity and thermal conductivity. */
#pragma once

#include "thermo/transport_terms.h"

CorrelationFormula critical_viscosity, critical_conductivity;
