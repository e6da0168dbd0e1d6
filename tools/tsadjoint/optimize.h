/* Constrained optimisation by NLopt's SLSQP (Kraft 1988). */
#pragma once

#include "trials.h"

/* Leaves the best design and the history in the dataset of `trials`. Fails as unconverged on an
 * interrupt, or if no design meets the constraints. */
Status optimize(Trials *trials, Error *error);
