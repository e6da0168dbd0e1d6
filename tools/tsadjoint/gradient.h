/* Total derivatives of objectives, by the discrete adjoint. Rubino et al. (2018), section 2.4. */
#pragma once

#include "objective.h"
#include "study.h"

/* Differentiates at the study's current design, which must be solved. The residual of each adjoint
 * falls by `tolerance`, and the work is added to `record`, a row of a convergence history. */
Status gradient_compute(Pool *pool, const Study *study, int count, const Objective objectives[],
                        double tolerance, double record[], AdjointSolution *result, Error *error);
