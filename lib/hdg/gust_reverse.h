/* Reverse mode of the gust's terms in the residual: see hdg/gust.h. */
#pragma once

#include "hdg/reverse.h"

/* Its transpose: takes the element's pulls of the gradient to those of its geometry. */
void gust_differentiate_reverse(ReverseSweep *sweep);

/* Its transpose. `tests` are the pulls of the side's equations, [components][points]. */
void gust_remove_side_flux_reverse(ReverseSweep *sweep, const QuadratureBlock *block,
                                   const double tests[]);
