/* The Fourier transform in time of a vector that has values at every instant. */
#pragma once

#include "time/fourier.h"

/* Transform between values, [instants][width], and modes, [basis_size][width]. To get the transpose
 * of the chain of analysis, a matrix for each mode, and synthesis, set `transposed` in both calls
 * and transpose each mode's matrix. */
void fourier_analyze(const Fourier *fourier, bool transposed, int width, const double values[],
                     double modes[]);
void fourier_synthesize(const Fourier *fourier, bool transposed, int width, const double modes[],
                        double values[]);
