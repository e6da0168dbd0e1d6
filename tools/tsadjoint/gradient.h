/* Total derivatives of objectives, by the discrete adjoint. Rubino et al. (2018), section 2.4. */
#pragma once

#include "objective.h"
#include "study.h"

/* At the study's design, which has been solved. The adjoints' residuals fall by `tolerance`, and
 * their work is added to `record`, a row of a convergence history. */
Status gradient_compute(Pool *pool, const Study *study, int count, const Objective objectives[],
                        double tolerance, double record[], AdjointSolution *result, Error *error);
