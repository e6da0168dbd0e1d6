/* A body in a far field. */
#pragma once

#include "model/case.h"

/* A sphere that encloses the body, about the centroid of its surface. In an extruded far field it
 * is a cylinder, as the flow is then much like a 2D one. */
typedef struct {
    double center[3], radius;
    double span[3]; /* the unit vector along such a cylinder; else zero */
} BodyBounds;

/* The vector from the centre to a point, without its part along the span. */
void exterior_offset(const BodyBounds *body, const double x[3], double offset[3]);

/* The body consists of the walls that do not reach a far field, on the baseline mesh. The radius is
 * 0 if the case has no such wall, or no far field. */
BodyBounds exterior_body(const Case *setup);

/* Fails if a far field sends in a wave that the mesh cannot carry to the body. */
Status exterior_check_incoming_waves(const Case *setup, Error *error);
