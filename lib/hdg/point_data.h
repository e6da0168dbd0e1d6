/* The prescribed values that a problem stores at its quadrature points: those of the case's
 * formulas, and those that the mesh determines. */
#pragma once

#include "hdg/problem.h"

/* Evaluates the values for the present geometry. Unless `all` is set, only values that can have
 * changed with the time are evaluated again. Fails where a formula has no valid value. */
Status problem_update_point_data(Problem *problem, bool all, Error *error);
