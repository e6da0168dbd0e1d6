/* Flash calculations: the single-phase state that has two given properties. */
#pragma once

#include "thermo/dome.h"
#include "thermo/fluid.h"

typedef enum { FLASH_FOUND, FLASH_TWO_PHASES, FLASH_OUT_OF_RANGE } FlashResult;

FlashResult flash(const Equation *equation, const Dome *dome, Pair pair, double first,
                  double second, Thermal *state);

/* Finds the equation's state at a density and an energy, near a temperature. Inside the dome that
 * state is metastable. */
bool flash_near(const Equation *equation, double density, double energy, double temperature,
                Thermal *state);

/* The upper limits of the states that a flash finds. */
double flash_max_temperature(const Equation *equation);
double flash_max_density(const Equation *equation, const Dome *dome);
