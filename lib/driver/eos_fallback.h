/* A solve that goes round the edge of its fluid table, if it must. */
#pragma once

#include "driver/run.h"

/* continuation_solve. If that is stopped by the table's edge, the equation of state finds the
 * solution, and so tells whether it lies outside or only the way to it did. */
Status solve_with_eos_fallback(Run *run, Error *error);
