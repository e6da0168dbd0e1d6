/* The equation-of-state fallback, for a solve that is stopped by the edge of its fluid table. */
#pragma once

#include "driver/run.h"

/* Calls continuation_solve. If the table's edge stops that, the solve is repeated on the table's
 * equation of state. That shows whether the solution lies outside the table, or only the iterates
 * did. */
Status solve_with_eos_fallback(Run *run, Error *error);
