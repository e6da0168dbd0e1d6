/* Radial equilibrium: an outlet's mean pressure rises with the radius as dp/dr = density v^2 / r,
 * where v is the velocity round the axis, and the mean is over the pitch and over time. */
#pragma once

#include "interface/builder.h"

/* Adds to ring `target` of an outlet the pressure that the swirl of each ring causes there. The
 * rings are the conditions from `first` on, and `reference` says where the pressure is
 * prescribed. */
void radial_equilibrium_add_terms(const InterfaceBuilder *b, RadialEquilibrium reference, int count,
                                  const CoupledBoundary rings[], int first, int target);
