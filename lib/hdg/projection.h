/* The L2 projection of a prescribed state, such as the initial condition, on the elements and
 * traces. */
#pragma once

#include "hdg/problem.h"

/* Projects the state that formulas give, at one instant of the vector. */
Status transfer_formulas(const Problem *problem, const PrescribedData *prescribed_data, int instant,
                         double vector[], Error *error);

/* The same for [initial]. Where that is uniform and not held, a turbulent flow gets boundary
 * layers. */
Status transfer_guess(const Problem *problem, int instant, double vector[], Error *error);

/* Lays those layers, and the turbulence of [initial], over a flow whose walls slip. */
Status transfer_add_layers(const Problem *problem, double vector[], Error *error);
