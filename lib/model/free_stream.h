/* The free stream of a flow, and the prescribed values that default to it. */
#pragma once

#include "model/boundary_means.h"

/* Sets the fluid, the free stream, the viscosity, the turbulence and the reference length and area.
 * Then completes the initial condition, the exact solution and every boundary from the free stream.
 */
Status free_stream_build(Pool *pool, Case *setup, Error *error);

/* Gives as the mean of `stream` an inlet's flow, expanded isentropically to the outlet's pressure
 * or until it is sonic. Fails unless the case gives an inlet its totals and an outlet its pressure.
 */
Status free_stream_of_duct(const Case *setup, BoundaryMeans *stream, Error *error);
