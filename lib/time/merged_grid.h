/* One timeline for signals that each have their own. */
#pragma once

#include "time/time_grid.h"

/* The first of them that has the frequencies of all, or else a new one that does. */
const TimeGrid *time_grid_unite(Pool *pool, int count, const TimeGrid *const lines[]);
