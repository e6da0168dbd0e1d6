/* From a first state to the solution, through lower orders and fewer harmonics. */
#pragma once

#include "solve/newton.h"

typedef struct {
    LinearSolver linear;
    double tolerance;
    int steps; /* the most Newton steps; negative for no limit but the solver's patience */
    const char *checkpoint;    /* a file, or null */
    bool (*interrupted)(void); /* may be null */
} SolveOptions;

/* Turns a system, or a checkpoint, into a solution. After STATUS_UNCONVERGED the dataset holds the
 * last state, marked so, and the error says why; after any other failure it is not to be used. */
Status continuation_solve(Pool *pool, Dataset *dataset, const SolveOptions *options, Error *error);
