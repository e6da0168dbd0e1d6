/* @ */
#pragma once

#include "interface/builder.h"

/* Adds a condition for each of the two lagging sides of a row, if it has such sides. */
void phase_lag_add_conditions(const Builder *b, int row);
