/* The designs that an optimisation has tried. None is solved twice, so an optimiser that is started
 * again on a stored history retraces its steps at no cost, and goes on as if it had never stopped.
 */
#pragma once

#include "nonlinear_program.h"
#include "study.h"

/* A design meets its constraints if it is this near to doing so, in scaled variables. */
static const double FEASIBLE = 1e-4;

typedef struct {
    Pool *pool, *best_pool;
    Dataset *dataset; /* of the best design, with the history */
    Study *study;
    const NonlinearProgram *program;
    const char *checkpoint; /* may be null */
    /* [functions]: a function's excess is (value - limit) * factor, and is at most 0 if its
     * constraint is met. At the first design each excess has a gradient of length 1 in the scaled
     * variables. */
    double *limits, *factors;
    bool *is_implied; /* an equality that follows from earlier ones, and would stall SLSQP */
} Trials;

/* Continues the dataset's history; or starts a history at the dataset's design. */
Status trials_open(Pool *pool, Dataset *dataset, Study *study, const NonlinearProgram *program,
                   const char *checkpoint, Trials *trials, Error *error);

/* The index of the design with these values, or NONE. */
int trials_find(const Trials *trials, const double values[]);

/* Evaluates the design at least as far as `wanted`. A design whose flow does not converge is
 * recorded as failed, which is no error. */
Status trials_try(Trials *trials, const double values[], TrialOutcome wanted, int *index,
                  Error *error);

double trials_excess(const Trials *trials, const TrialDesign *trial, int function);
