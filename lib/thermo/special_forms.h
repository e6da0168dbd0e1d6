/* The forms of transport correlations that only one fluid uses. */
#pragma once

#include "thermo/transport_terms.h"

CorrelationFormula co2_dilute_viscosity, helium_viscosity, methanol_viscosity, r23_transport,
    heavy_water_conductivity, methane_background, methane_critical;
