/* Flash calculations: the single-phase state that has two given properties. */
#pragma once

#include "thermo/dome.h"
#include "thermo/fluid.h"

typedef enum { FLASH_FOUND, FLASH_TWO_PHASES, FLASH_OUT_OF_RANGE } FlashResult;

FlashResult flash(const EquationOfState *equation, const Dome *dome, PropertyPair pair,
                  double first, double second, ThermalState *state);

/* Finds the equation's state at a density and an energy, near a temperature. Inside the dome that
 * state is metastable. */
bool flash_near(const EquationOfState *equation, double density, double energy, double temperature,
                ThermalState *state);

/* The upper limits of the states that a flash finds. */
double flash_max_temperature(const EquationOfState *equation);
double flash_max_density(const EquationOfState *equation, const Dome *dome);
