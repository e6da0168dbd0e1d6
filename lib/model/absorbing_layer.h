/* Where the waves that leave a body are absorbed, before a coarse mesh or the far field reflects
 * them. All of it is laid out on the mesh as it lies in its file, so no shape or motion moves it.
 *
 * Distances are Prandtl and Glauert's, from the body's centre: those across the free stream count
 * sqrt(1 - M^2) times. Sound then takes the same time to all points of one distance and back. */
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

/* The rate of damping at a point of the mesh. */
double absorption_rate(const Case *setup, AbsorbingLayer layer, const double x[3]);

/* The frequencies at which a march has layers: the strongest few of its forcing, or else the lowest
 * of [time]. A march with neither has none, since a layer would distort a slow transient. */
Frequencies absorption_march_frequencies(Pool *pool, const Case *setup);
