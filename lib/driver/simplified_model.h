/* The simplified physical models of start-up. Each is an ordinary case, with another turbulence
 * closure or other boundary types than the user's. */
#pragma once

#include "hdg/space.h"

typedef enum {
    MODEL_SLIP_WALLS = 1,             /* no-slip walls become slip walls */
    MODEL_UNIFORM_EDDY_VISCOSITY = 2, /* one eddy viscosity replaces the turbulence closure */
    MODEL_ROBUST_CLOSURE = 4,         /* failing that, Turbulence.robust_closure replaces it */
    MODEL_THROTTLED_OUTLETS = 8,      /* the back pressure falls below case_throttle_speed */
} Simplification;

typedef unsigned Simplifications; /* a set of them; 0 is the case's own model */

/* The same discretisation of the simplified case. Vectors of the two spaces are interchangeable.
 * The result shares most of its arrays with `space`, which must outlive it. */
const Space *simplified_space(Pool *pool, const Space *space, Simplifications model);
