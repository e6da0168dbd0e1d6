/* @ */
#pragma once

#include "interface/builder.h"

/* Adds a condition for each of the two lagging sides of a row, if it has such sides. */
void tie_lagging_sides(const Builder *b, int row);
