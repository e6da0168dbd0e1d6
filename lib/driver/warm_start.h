/* A start from another solution, which gives way to a start from [initial] where that does better.
 */
#pragma once

#include "driver/run.h"

/* detour_solve, from whichever first state serves. The pool owns what is added to the dataset. */
Status fallback_solve(Pool *pool, Run *run, Error *error);
