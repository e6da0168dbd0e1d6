/* A backtracking line search, with Deuflhard's natural monotonicity test.
 *
 * A trial state is judged by its simplified Newton correction A^-1 r, where A is the matrix of the
 * step, and not by its residual r. In thin elements and at shocks a good step can leave a large
 * residual, which a very small correction removes. The *contraction* is the norm of that correction
 * over the norm of the step. The linear solver gives the correction to a loose tolerance, so the
 * test holds with an inexact preconditioner too. */
#pragma once

#include "precond/linear_solver.h"

typedef struct {
    double *state, *residual;
    double norm; /* of the residual */
} Iterate;

typedef struct {
    LinearSolver *solver;
    Iterate start;             /* the caller sets it, and owns its arrays */
    Iterate trial, best;       /* a search may swap the arrays of these two */
    double *correction, *work; /* vectors of the problem, which are free between searches */
    /* The results: */
    double contraction; /* NaN if the step was accepted without the test, or rejected */
    double *indicator;  /* [elements]: the nonlinearity indicator, the size of the step's error */
} LineSearch;

LineSearch line_search_new(Pool *pool, LinearSolver *solver);

/* Returns the fraction of `step` that it has taken from `start`. Unless that is 0, `best` is the
 * new iterate. The step must be the result of the solver's last solve, unless the solver has no
 * factors. A full step that leaves less than `untested_ratio` of the residual is accepted without
 * the test. */
double line_search_run(LineSearch *search, const double step[], double untested_ratio);

/* The nonlinear part of the residual r after a step from u = `start`, as a fraction:
 * |r(u + step) - r(u) - J step| / |r(u)|. It is NaN if the step leaves the physical states. */
double line_search_nonlinearity(LineSearch *search, const double step[]);
