/* A warm start, from another solution. It gives way to a cold start from [initial] where that does
 * better. */
#pragma once

#include "driver/run.h"

/* Solves from the dataset's state, or if that fails from [initial]. The pool owns what is added to
 * the dataset. */
Status solve_from_warm_start(Pool *pool, Run *run, Error *error);
