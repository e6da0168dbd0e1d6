/* The errors of a fitted table. */
#pragma once

#include "boundary.h"

/* Sets the table's errors, margins and report, from points that the table was not fitted to. */
void estimate_errors(Pool *pool, const TableSpec *spec, const TableBoundary *boundary,
                     Lookup *table);
