/* From a system to its solution, by whichever scheme its case asks for. */
#pragma once

#include "driver/run.h"

/* Turns a system, or a checkpoint, into a solution. After STATUS_UNCONVERGED the dataset holds the
 * last state, marked as unconverged, and the error says why. A solution whose wall layers are
 * unresolved counts as unconverged. After any other failure the dataset is not to be used. */
Status solve_dataset(Pool *pool, Dataset *dataset, const SolveOptions *options, Error *error);
