/* Constrained optimisation by NLopt's SLSQP (Kraft 1988). */
#pragma once

#include "trials.h"

/* Leaves the best design and the history in the trials' dataset. Fails as unconverged on an
 * interrupt, and if no design meets the constraints. */
Status optimize(Trials *trials, Error *error);
