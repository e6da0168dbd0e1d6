/* What a state may show to be wrong with its case. */
#pragma once

#include "dataset/dataset.h"
#include "hdg/problem.h"

/* Sets the error, if the state has a shock that the case does not capture, or else wall elements
 * too thick for its turbulence model. */
bool doubts_blame(const Problem *problem, const double vector[], Error *error);

/* Replaces the dataset's solution warnings, and prints none of them. The vector is the dataset's
 * state, or the last moment of its march. The pool owns the text. */
void doubts_review(Pool *pool, const Problem *problem, const double vector[], Dataset *dataset);
