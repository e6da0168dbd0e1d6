/* Continuation: from a first state to a steady or periodic solution, through the stages of
 * startup.h. */
#pragma once

#include "driver/run.h"

/* Solves on the case's time grid, and fails as solve_dataset does. */
Status continuation_solve(Run *run, Error *error);
