/* How far a designed mesh is from folding, and its bodies from having no thickness. */
#pragma once

#include "design/body.h"

/* A smooth least of the ratios to the baseline of each Jacobian and of each thickness: 1 on the
 * baseline, and 0 at a fold. Unless `pulls` is null, it also gets factor times the derivatives with
 * respect to the nodes. The gauges are those of body_gauges. */
double quality_measure(const Mesh *mesh, const Body *body, int gauge_count, const Gauge gauges[],
                       double factor, double pulls[][3]);
