/* A common time grid for signals that lie on different time grids. */
#pragma once

#include "time/time_grid.h"

/* Returns the first of the grids that has the frequencies of all, or else a new grid that does. */
const TimeGrid *time_grid_union(Pool *pool, int count, const TimeGrid *const grids[]);
