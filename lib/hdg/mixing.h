/* Outputs of mixed-out states: a field of one, or the change between two. */
#pragma once

#include "hdg/integrals.h"

/* Its sums are those that the functions below take. */
extern const Integrand mixing_integrand;

/* Out of the domain. */
double mixing_mass_flow(const Sums *sums);

/* The second station counts only for a change. Relative values are in a frame of that velocity.
 * NaN if a station has no uniform state. */
double mixing_value(const Physics *physics, const OutputType *output, const double frame[3],
                    const Sums stations[2]);

/* Sets the pulls of the sums, for that value times the seed. */
void mixing_pull_back(const Physics *physics, const OutputType *output, const double frame[3],
                      const Sums stations[2], double seed, Sums pulls[2]);
