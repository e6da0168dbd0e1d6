/* Chung's corresponding-states estimate of viscosity and thermal conductivity. */
#pragma once

#include "thermo/equation.h"
#include "thermo/stepped.h"

static const char CHUNG_NAME[] = "Chung, Ajlan, Lee and Starling (1988), without its polar terms "
                                 "and with no critical enhancement";

/* The pseudo-pure fluid that Chung's mixing rules give for a mixture. */
Species chung_mix(int count, const Species species[]);

typedef struct {
    Stepped dilute_viscosity, viscosity, conductivity;
} Estimate;

/* `capacity` is the ideal gas's cv / R. */
Estimate chung_estimate(const Species *fluid, Stepped molar_density, Stepped temperature,
                        Stepped capacity);
