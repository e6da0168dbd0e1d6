/* Nonlinear elimination. Where a few elements keep Newton's steps short, a subdomain round them is
 * solved alone, and takes its many short steps at a fraction of the cost. */
#pragma once

#include "hdg/problem.h"

typedef enum {
    ELIMINATION_NOT_LOCAL, /* no small subdomain holds the nonlinearity */
    ELIMINATION_FAILED,
    ELIMINATION_CONVERGED
} EliminationOutcome;

/* It applies to turbulent flows, at an order that is high enough to resolve a separation. */
bool nonlinear_elimination_applies(const Problem *problem);

/* Solves a subdomain's problem in place, starting at this CFL number. Returns whether it converged.
 */
typedef bool SubdomainSolver(const Problem *problem, double state[], double cfl);

/* `indicator`, [elements], is the nonlinearity indicator of the line search, and `cfl` the lowest
 * CFL number of the whole problem. The state changes only if the subdomain converges. */
EliminationOutcome nonlinear_elimination_solve(const Problem *problem, const double indicator[],
                                               double cfl, SubdomainSolver *solve, double state[]);
