/* Linear solves with a Jacobian or its transpose: GMRES, and the rules for renewing its factors. */
#pragma once

#include "linear/gmres.h"
#include "precond/preconditioner.h"

typedef struct {
    const Jacobian *jacobian;
    Pool *factor_pool;
    Preconditioner preconditioner;
    KrylovSpace krylov;
    PreconditionerOptions recipe;
    bool has_factors;
    bool is_near,
        was_near; /* to a solution, by the caller's word: now, and at the last whole factors */
    bool is_whole, is_blunt; /* no part of the factors is older; they have proved too imprecise */
    double first_guess;      /* of the last solve: see GmresResult */
    double costs[2];         /* of new factors, without and with the second stage; 0 if untried */
    double fresh_cost,
        last_cost;  /* GMRES iterations a decade, with new factors and in the last solve */
    double waste;   /* the iterations that old factors have cost beyond what new ones would */
    double *record; /* the row of the convergence history to add to */
    /* An Operator's useful_reduction, for solves that are not transposed; or null. */
    double (*advise)(void *adviser, const double x[]);
    void *adviser;
} LinearSolver;

LinearSolver linear_solver_new(Pool *pool, const Jacobian *jacobian, bool is_direct);

/* How many vectors of the problem GMRES usually takes. */
int linear_solver_vectors(const TimeGrid *time_grid, bool is_direct);

void linear_solver_discard_factors(LinearSolver *inverse);

/* Whether the factors at hand have not yet wasted the cost of new ones. The direct solver is the
 * exact reference, and always factors. */
bool linear_solver_can_reuse_factors(const LinearSolver *inverse, double tolerance);

/* Lowers the residual by `tolerance`: with the old factors if `keeps`, else with new ones, else
 * with more precise ones. New ones may fall short, and the solve fails as unconverged only if x is
 * of no use. Unless `transposed`, b has been multiplied by the problem's weights. */
Status linear_solver_solve(LinearSolver *inverse, bool transposed, bool keeps, const double b[],
                           double tolerance, double x[], Error *error);

/* y = the weights times x, or x over them. */
void linear_solver_scale(const Problem *problem, bool undo, const double x[], double y[]);

/* Keeps the part of x that the timeline allows as a change. */
void linear_solver_project(const Problem *problem, double x[]);
