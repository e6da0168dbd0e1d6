/* From a first state to the solution, through lower orders and fewer frequencies. */
#pragma once

#include "driver/run.h"

/* Solves on the case's timeline, and fails as solve_dataset does. */
Status continuation_solve(Run *run, Error *error);
