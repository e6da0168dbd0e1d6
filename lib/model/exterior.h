/* A body in a far field. */
#pragma once

#include "model/case.h"

/* A sphere that holds the body, about the centre of its surface. In a far field that has been
 * extruded it is a cylinder, as the flow is then much like a 2D one. */
typedef struct {
    double center[3], radius;
    double span[3]; /* the unit vector along such a cylinder; else zero */
} BodyBounds;

/* From the centre to a point, without the part along the span. */
void exterior_arm(const BodyBounds *body, const double x[3], double arm[3]);

/* The body is made of the walls that do not reach a far field. It is taken as it lies in the mesh
 * file. The radius is 0 if the case has no such wall, or no far field. */
BodyBounds exterior_body(const Case *setup);

/* Fails if a far field sends in a wave that the mesh cannot carry to the body. */
Status exterior_check_incoming_waves(const Case *setup, Error *error);
