/* What follows from a machine axis: r and theta in formulas, axisymmetric boundaries, and swirl. */
#pragma once

#include "model/case.h"

/* Gives the axis to the formulas, finds the boundaries that are surfaces of revolution, and turns
 * the rpm of a wall into its velocity. */
Status annulus_build(Pool *pool, Case *setup, Error *error);

/* Once the free stream is known: sets its axial part, and checks the swirl at the inlets. */
Status annulus_complete(Pool *pool, Case *setup, Error *error);

/* Warns of a pitch or a wave that does not go round the axis a whole number of times. */
void annulus_give_warnings(const Case *setup);
