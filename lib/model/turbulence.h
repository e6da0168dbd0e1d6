/* The turbulence that enters a flow. */
#pragma once

#include "model/case.h"

/* Sets the turbulence of the free stream, and completes that of every state and inlet. Equations
 * without a turbulence model ignore these values, so that one case file serves all equations. */
Status turbulence_build(Pool *pool, Case *setup, Error *error);
