/* Whether the flow at a point of a wall is reversed, which gives the skin friction its sign. */
#pragma once

#include "post.h"

#include "hdg/local.h"
#include "mesh/ray.h"

typedef struct {
    const View *view;
    RayTracer tracer;
    Local local;
    Points rule; /* along a ray's piece in one element */
} Reversal;

Reversal reversal_new(Pool *pool, const View *view);

/* For point `index` of the element that `wall` has selected; `point` is the whole of it, and
 * `shear` the stress on the wall there. */
bool flow_is_reversed(Reversal *reversal, const Local *wall, const QuadratureBlock *patch,
                      int index, const RealPoint *point, const double shear[3]);
