/* Nonlinear elimination: where a few elements keep Newton's steps short, those alone are solved,
 * and take their many short steps at a fraction of the cost. */
#pragma once

#include "hdg/problem.h"

typedef enum {
    ELIMINATION_NOT_LOCAL,
    ELIMINATION_FAILED,
    ELIMINATION_CONVERGED
} EliminationOutcome;

/* Turbulent layers have such trouble, once their order resolves a separation. */
bool nonlinear_elimination_applies(const Problem *problem);

/* `blame` is by element. Only a patch that settles changes the state. */
EliminationOutcome nonlinear_elimination_solve(const Problem *problem, const double blame[],
                                               double cfl, double state[]);
