/* The Mach number to which the stabilisation tau of a slow flow is scaled. */
#pragma once

#include "model/case.h"

/* Sets that Mach number in the case's physics, once the free stream is known. */
Status stabilization_build(Case *setup, Error *error);
