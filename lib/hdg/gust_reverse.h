/* Reverse mode of the gust's terms in the residual: see hdg/gust.h. */
#pragma once

#include "hdg/reverse.h"

/* Takes the adjoints of the gust's gradient to the adjoints of the element's geometry. */
void gust_differentiate_reverse(ReverseSweep *sweep);

/* `tests` are the adjoints of the side's weighted trace equations, [components][points]. */
void gust_remove_side_flux_reverse(ReverseSweep *sweep, const QuadratureBlock *block,
                                   const double tests[]);
