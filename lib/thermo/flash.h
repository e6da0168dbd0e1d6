/* The single-phase state of an equation that has two given properties. */
#pragma once

#include "thermo/dome.h"
#include "thermo/fluid.h"

typedef enum { FLASH_FOUND, FLASH_TWO_PHASES, FLASH_OUT_OF_RANGE } FlashResult;

FlashResult flash(const Equation *equation, const Dome *dome, Pair pair, double first,
                  double second, Thermal *state);

/* The formula's state at a density and energy, near a temperature: metastable, if that is inside
 * the dome. */
bool flash_near(const Equation *equation, double density, double energy, double temperature,
                Thermal *state);

/* No state is hotter or denser. */
double flash_hottest(const Equation *equation);
double flash_densest(const Equation *equation, const Dome *dome);
