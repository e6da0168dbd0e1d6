/* The absorbing (sponge) layer, which damps the waves that leave a body before a coarse mesh or the
 * far field reflects them. The layer is placed on the baseline mesh, so no shape or motion moves
 * it.
 *
 * Distances are Prandtl-Glauert distances from the body's centre: the part across the free stream
 * is multiplied by sqrt(1 - M^2). Sound then takes the same time to all points at one distance and
 * back. */
#pragma once

#include "model/case.h"

/* The layer of one frequency. Its damping rises as the square of the distance beyond its start. */
typedef struct {
    double start, width;
    double rate; /* of damping, per unit time, at one width; 0 if there is no layer */
} AbsorbingLayer;

/* Sets the case's absorption, once the rest of the problem is known. Fails if the case gives the
 * start of a layer that it cannot have. */
Status absorption_build(Pool *pool, Case *setup, Error *error);

AbsorbingLayer absorption_layer(const Case *setup, double frequency);

/* The damping rate of a layer at a point of the mesh. */
double absorption_rate(const Case *setup, AbsorbingLayer layer, const double x[3]);

/* The frequencies at which a march has layers: the strongest few of its forcing, or else the lowest
 * of [time]. A march with neither has no layer, since a layer would distort a slow transient. */
Frequencies absorption_march_frequencies(Pool *pool, const Case *setup);
