/* Whether the elements on no-slip walls are thin enough to give the friction within about 10%.
 * All ranks call these functions together. */
#pragma once

#include "hdg/problem.h"

typedef struct WallLayers WallLayers;

/* With no flow measured yet. */
WallLayers *wall_layers_new(Pool *pool, const Space *space);

/* Adds a flow at each of the problem's instants. The verdicts are on the mean of all. */
void wall_layers_add(WallLayers *layers, const Problem *problem, const double vector[]);

/* For a solution. If a wall's elements are too thick, the error names it and the thickness to use.
 */
bool wall_layers_are_unresolved(const WallLayers *layers, Error *error);

/* The same for a state that has not converged, and whose friction may be wrong on any mesh. */
bool wall_layers_explain_failure(const WallLayers *layers, Error *error);
