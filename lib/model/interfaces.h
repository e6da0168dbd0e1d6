/* The surfaces across which conditions couple faces: interfaces between rows, non-reflecting
 * inlets and outlets, and outlets in radial equilibrium. */
#pragma once

#include "model/case.h"

/* Gives each interface its planes and rows, and fails unless its two sides meet. */
Status interfaces_locate(Case *setup, Error *error);

/* Once the waves are known: makes inlets and outlets non-reflecting, applies radial equilibrium,
 * and refuses couplings that the time scheme cannot handle. */
Status interfaces_complete(Pool *pool, Case *setup, Error *error);
