/* A start from another solution, which gives way to a start from [initial] where that does better.
 */
#pragma once

#include "driver/run.h"

/* solve_with_eos_fallback, from whichever first state serves. The pool owns what is added to the
 * dataset. */
Status solve_from_warm_start(Pool *pool, Run *run, Error *error);
