/* The adjoint equations, by restarted GMRES. */
#pragma once

#include "precond/linear_solver.h"

/* Solves A^T adjoint = right_side, where A is the solver's matrix, until the residual has fallen by
 * `tolerance`. `right_side` is left with that residual, and with the terms that fall on a fixed
 * instant. The solver's record gets the relative residual. `work` is three vectors of the problem.
 */
Status adjoint_equations_solve(LinearSolver *solver, double right_side[], double tolerance,
                               double adjoint[], double *const work[3], Error *error);
