/* Viscosity and thermal conductivity by corresponding states. */
#pragma once

#include "thermo/equation.h"
#include "thermo/fluid.h"

static const char CHUNG_NAME[] = "Chung, Ajlan, Lee and Starling (1988), without its polar terms "
                                 "and with no critical enhancement";

/* The one fluid that stands for a mixture. */
Species chung_mix(int count, const Species species[]);

Transport chung_transport(const Equation *equation, const Species *fluid, const Properties *state);
