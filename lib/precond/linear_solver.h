/* Linear solves with a Jacobian or its transpose: GMRES, and the rules by which its preconditioner
 * is renewed and strengthened. */
#pragma once

#include "linear/gmres.h"
#include "precond/lagging.h"
#include "precond/preconditioner.h"

/* How GMRES has fared. A cost is in iterations for each decade of the residual. */
typedef struct {
    double last_cost;
    double fresh_cost;        /* of the last solve with new factors */
    double stage_costs[2];    /* of new factors, without and with the second stage; 0 if untried */
    double wasted_iterations; /* what the present factors have cost beyond what new ones would */
    bool needs_precision;     /* rounding is why the last full factors left GMRES slow */
    GmresResult last_solve;
} SolveStatistics;

/* Only `record` is the caller's to set. The caller reports changes of the Jacobian and of the state
 * through the transitions of `lagging`. */
typedef struct {
    const Jacobian *jacobian;
    PreconditionerOptions options;
    Pool *factor_pool;             /* owns the preconditioner */
    Preconditioner preconditioner; /* made at the first factorisation */
    KrylovSpace krylov;
    Lagging lagging;
    SolveStatistics statistics;
    double *record; /* the row of the convergence history to which work is added */
} LinearSolver;

LinearSolver linear_solver_new(Pool *pool, const Jacobian *jacobian, bool is_direct);

/* How many vectors of the problem GMRES usually takes. */
int linear_solver_vectors(const TimeGrid *time_grid, bool is_direct);

void linear_solver_discard_factors(LinearSolver *solver);

/* Whether the present factors can serve a solve to this tolerance before they have wasted the cost
 * of new ones. The direct solver is the exact reference, and always factors anew. */
bool linear_solver_can_reuse_factors(const LinearSolver *solver, double tolerance);

typedef struct {
    double tolerance; /* of the relative residual */
    bool transposed;
    bool reuses_factors; /* the present factors, if there are any, are tried first */
    /* May be null. See LinearOperator. */
    double (*useful_tolerance)(void *context, const double x[]);
    void *context;
} LinearRequest;

/* Solves W A x = b, where W holds the problem's weights, or A^T x = b. If old factors do not reach
 * the tolerance it starts again with new ones, and if those fail with a stronger preconditioner.
 * New factors may fall short of the tolerance: the result is STATUS_UNCONVERGED only if x is of no
 * use. */
Status linear_solver_solve(LinearSolver *solver, LinearRequest request, const double b[],
                           double x[], Error *error);

/* Replaces a residual r by a rough solution of A x = r, for the matrix of the last solve, which
 * must have succeeded and not been transposed. The factors stay as they are. It is a GMRES solve to
 * a loose tolerance, unless one application of the preconditioner is known to be accurate
 * enough. */
Status linear_solver_solve_loosely(LinearSolver *solver, double vector[], Error *error);

/* The norm of what linear_solver_solve_loosely would give for the last solve, whose result was x.
 */
double linear_solver_loose_norm(const LinearSolver *solver, const double x[]);

/* y = W x, where W holds the problem's weights. y may be x. */
void linear_solver_apply_weights(const Problem *problem, const double x[], double y[]);

/* Projects x on the changes that the time grid allows: none at a fixed instant, and none at a
 * frequency outside its set. */
void linear_solver_project(const Problem *problem, double x[]);
