/* What a state may show to be wrong with its case. All ranks call these functions together. */
#pragma once

#include "driver/wall_layers.h"
#include "io/dataset/dataset.h"

/* Sets the error, if a state that does not converge has wall elements that are too thick, or else a
 * shock that the case does not capture. `peak_mach` is that of easier problems that did converge.
 */
bool diagnose_failure(const Problem *problem, const double vector[], double peak_mach,
                      Error *error);

/* Replaces the dataset's solution warnings, and prints none of them. The vector is the dataset's
 * state, or the last moment of its march. If `layers` is null, the walls are measured in that
 * vector. The pool owns the text. Returns whether the wall layers are unresolved, and then sets the
 * error. */
bool diagnose_solution(Pool *pool, const Problem *problem, const double vector[],
                       const WallLayers *layers, Dataset *dataset, Error *error);
