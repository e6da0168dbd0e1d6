/* The L2 projection of a prescribed state, such as the initial condition, on the elements and
 * traces. */
#pragma once

#include "hdg/problem.h"

/* Sets one instant of the vector to the projection of the state that formulas give. */
Status project_prescribed_state(const Problem *problem, const PrescribedData *prescribed_data,
                                int instant, double vector[], Error *error);

/* Projects the case's [initial] at one instant. If that state is uniform and the instant is not
 * fixed, a turbulent flow also gets a guess of its boundary layers. */
Status project_initial_condition(const Problem *problem, int instant, double vector[],
                                 Error *error);

/* Adds the guessed boundary layers, and the turbulence of [initial], to a flow that was solved with
 * slip walls. */
Status project_boundary_layers(const Problem *problem, double vector[], Error *error);
