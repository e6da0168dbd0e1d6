/* The explicit forms of transport correlations: all but extended corresponding states. */
#pragma once

#include "thermo/transport_terms.h"

/* Zero for a null correlation. The form must not be one of corresponding states, which are built
 * on this function. */
ComplexStep correlation_evaluate_explicit(const Correlation *correlation,
                                          const TransportState *state);
