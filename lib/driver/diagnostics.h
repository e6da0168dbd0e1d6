/* Diagnostics: what a state shows to be wrong with its case. All ranks call these functions
 * together. */
#pragma once

#include "driver/wall_layers.h"
#include "io/dataset/dataset.h"

/* Returns true, and sets the error, if a state that does not converge has wall elements that are
 * too thick, or else a shock that the case does not capture. `peak_mach` is the highest Mach number
 * of the start-up stages that did converge. */
bool diagnose_failure(const Problem *problem, const double vector[], double peak_mach,
                      Error *error);

/* Sets the error to that diagnosis of a steady or periodic problem, or without one to the likeliest
 * cause for its kind of case. */
void diagnose_nonconvergence(const Problem *problem, const double vector[], double peak_mach,
                             Error *error);

/* Replaces the dataset's solution warnings, and prints none of them. The vector is the dataset's
 * state, or the last time level of its march. If `layers` is null, the walls are measured in that
 * vector. The pool owns the text. Returns whether the wall layers are unresolved, and then sets the
 * error. */
bool diagnose_solution(Pool *pool, const Problem *problem, const double vector[],
                       const WallLayers *layers, Dataset *dataset, Error *error);
