/* Nonlinear elimination: where a few elements keep Newton's steps short, those alone are solved,
 * and take their many short steps at a fraction of the cost. */
#pragma once

#include "hdg/problem.h"

typedef enum { FOCUS_DIFFUSE, FOCUS_FAILED, FOCUS_SETTLED } FocusOutcome;

/* Turbulent layers have such trouble, once their order resolves a separation. */
bool focus_suits(const Problem *problem);

/* `blame` is by element. Only a patch that settles changes the state. */
FocusOutcome focus_settle(const Problem *problem, const double blame[], double cfl, double state[]);
