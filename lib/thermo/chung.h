/* Chung's corresponding-states estimate of viscosity and thermal conductivity. */
#pragma once

#include "thermo/complex_step.h"
#include "thermo/equation.h"

static const char CHUNG_NAME[] = "Chung, Ajlan, Lee and Starling (1988), without its polar terms "
                                 "and with no critical enhancement";

/* The pseudo-pure fluid that Chung's mixing rules give for a mixture. */
Species chung_mix(int count, const Species species[]);

typedef struct {
    ComplexStep dilute_viscosity, viscosity, conductivity;
} ChungEstimate;

/* `capacity` is the ideal gas's cv / R. */
ChungEstimate chung_estimate(const Species *fluid, ComplexStep molar_density,
                             ComplexStep temperature, ComplexStep capacity);
