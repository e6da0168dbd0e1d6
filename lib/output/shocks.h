/* Shock detection, for a case without shock capturing. */
#pragma once

#include "hdg/problem.h"

/* Finds the element with the strongest shock. A shock is a compression that the mesh does not
 * resolve, and that touches supersonic flow or, if `can_travel`, is a strong wave. */
ElementLocation problem_find_shock(const Problem *problem, const double vector[], bool can_travel);

/* The largest Mach number relative to the mesh, at the first instant. */
double problem_peak_mach(const Problem *problem, const double vector[]);
