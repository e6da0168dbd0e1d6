/* From a system to its solution, by whichever scheme its case asks for. */
#pragma once

#include "driver/run.h"

/* Turns a system, or a checkpoint, into a solution. After STATUS_UNCONVERGED the dataset holds the
 * last state, marked so, and the error says why; that includes a solution whose wall layers are
 * unresolved; after any other failure it is not to be used. */
Status solve_dataset(Pool *pool, Dataset *dataset, const SolveOptions *options, Error *error);
