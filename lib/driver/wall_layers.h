/* Whether the elements on no-slip walls are thin enough to give the friction within about 10%.
 * All ranks call these functions together. */
#pragma once

#include "hdg/problem.h"

typedef struct WallLayers WallLayers;

/* With no flow measured yet. */
WallLayers *wall_layers_new(Pool *pool, const Space *space);

/* Adds a flow at each of the problem's instants. The functions below judge the mean of all that was
 * added. */
void wall_layers_add(WallLayers *layers, const Problem *problem, const double vector[]);

/* Whether a wall's elements are too thick for a solution. If so, the error names the wall and the
 * thickness to use. */
bool wall_layers_are_unresolved(const WallLayers *layers, Error *error);

/* Whether a wall's elements are so much too thick that they explain a failure to converge. The
 * friction of an unconverged state may be wrong on any mesh, so this test is less strict. */
bool wall_layers_explain_failure(const WallLayers *layers, Error *error);
