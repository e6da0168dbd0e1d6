/* The partial derivative of the residual by a parameter of the case, dR/dp at a constant state.
 *
 * A parameter reaches the residual through expressions, the free stream, the scales, the time grid
 * and the geometry. So the problem is built at nearby values of the parameter, and is differenced
 * to fourth order. */
#pragma once

#include "hdg/problem.h"

/* Scalar functions of a problem and its state, such as objectives or trim conditions. */
typedef struct {
    int count;
    /* Sets values[count], which must be the same on all ranks. `residual` is that of the state. */
    void (*evaluate)(void *context, const Problem *problem, const double state[],
                     const double residual[], double values[]);
    void *context;
    double *derivatives; /* [count]: where their partial derivatives by the parameter are put */
} Functionals;

/* Sets derivative[problem->size] to dR/dp for the parameter of this index; and the derivatives of
 * the functionals. Either `derivative` or `functionals` may be null. The problem must have its
 * case's order and time grid. If the state at t = 0 is prescribed, that instant follows the
 * parameter.
 *
 * `step` is the first step of the difference, about a hundredth of a typical change. It is
 * shortened until the functionals, or without them the residual, show no truncation error. Returns
 * STATUS_UNCONVERGED if the parameter cannot vary to both sides. All ranks call this together. */
Status residual_parameter_derivative(const Problem *problem, const double state[], int parameter,
                                     double step, const Functionals *functionals,
                                     double derivative[], Error *error);

/* Builds the problem of a varied case on the partition of `problem`, and gives a copy of `state`
 * that has the varied initial condition at any fixed instant. Fails if the unknowns are not the
 * same. */
Status problem_for_varied_case(Pool *pool, const Problem *problem, const double state[],
                               const Case *varied, Problem **varied_problem, double **varied_state,
                               Error *error);

/* If the instant t = 0 is fixed, sets it to the initial condition of the problem's case. */
Status problem_impose_initial_condition(const Problem *problem, double state[], Error *error);
