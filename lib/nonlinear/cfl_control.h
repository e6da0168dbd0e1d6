/* The CFL number of each element. Trouble is mostly local, at a shock or the edge of a boundary
 * layer, and the rest of the flow need not wait for it. */
#pragma once

#include "hdg/space.h"

/* A CFL number from which on there is no pseudo-time term. */
static const double CFL_UNLIMITED = 1e12;

/* Scales the numbers, [elements], after a step of which that share was taken. `blame` is what each
 * element had of the step's error, and null blames all alike; `factor` is for the worst. Returns
 * the lowest number. */
double cfl_adapt(const Space *space, double length, double factor, const double blame[],
                 double cfls[]);
