/* Whether the outlets of a solution have the pressures that they were given. */
#pragma once

#include "hdg/problem.h"

/* Warns of each that does not. All ranks call it together. */
void outlets_review(const Problem *problem, const double vector[]);
