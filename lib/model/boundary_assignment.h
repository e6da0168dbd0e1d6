/* The assignment of boundary conditions and partners to the outer faces of a mesh. */
#pragma once

#include "model/case.h"

/* Gives every outer face exactly one boundary condition, or one partner across a periodic boundary
 * or an interface. Sets the case's boundaries, periodic pairs and interfaces. */
Status boundaries_assign(Pool *pool, Case *setup, Error *error);
