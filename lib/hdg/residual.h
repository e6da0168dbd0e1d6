/* The residual of the coupled problem. The rows of a held instant are zero, and with oversampling
 * only the part that problem_filter keeps is left. */
#pragma once

#include "hdg/problem.h"

void problem_residual(const Problem *problem, const double state[], double residual[]);

/* The same, with each boundary's own equations taken into its element's flux. This makes the
 * elements feel given values even where the traces do not fit them. */
void problem_lifted_residual(const Problem *problem, const double state[], double residual[]);
