/* Radial equilibrium: an outlet's mean pressure rises with the radius as dp/dr = density v^2 / r,
 * where v is the velocity round the axis, and the mean is over the pitch and over time. */
#pragma once

#include "interface/circumferential_modes.h"
#include "model/case.h"

/* What the swirl in one ring of an outlet adds to the given pressure in another. The tests are the
 * source's, and the shapes the target's. */
CircumferentialMode radial_equilibrium_between(Pool *pool, int count, const CoupledBoundary rings[],
                                               RadialEquilibrium balance, int source, int target);
