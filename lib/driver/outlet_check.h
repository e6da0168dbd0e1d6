/* Checking that the outlets of a solution have their prescribed pressures. */
#pragma once

#include "hdg/problem.h"

/* Warns of each outlet that misses its pressure because the outflow is sonic. All ranks call this
 * together. */
void check_outlet_pressures(const Problem *problem, const double vector[]);
