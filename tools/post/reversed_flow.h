/* Whether the flow at a point of a wall is reversed, which gives the skin friction its sign. */
#pragma once

#include "solution.h"

#include "hdg/local.h"
#include "mesh/ray.h"

typedef struct {
    const Solution *solution;
    RayTracer tracer;
    Local local;
    Points rule; /* the quadrature along a ray's segment in one element */
} ReversedFlowDetector;

ReversedFlowDetector reversed_flow_detector_new(Pool *pool, const Solution *solution);

/* Tests quadrature point `index` of the element that `wall` has selected. `point` holds the flow
 * there, and `shear` is the stress on the wall. */
bool flow_is_reversed(ReversedFlowDetector *detector, const Local *wall,
                      const QuadratureBlock *block, int index, const RealPoint *point,
                      const double shear[3]);
