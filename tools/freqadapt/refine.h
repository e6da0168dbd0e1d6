/* The next system of an adaptive solve. */
#pragma once

#include "driver/frequency_indicator.h"

/* Adds each zone's best candidate to the solution's case, unless the indicator there is only noise,
 * and starts from the solution. */
Status refine_system(Pool *pool, const Dataset *solution, const FrequencyIndicators *indicators,
                     Dataset *system, Error *error);
