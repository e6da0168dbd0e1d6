/* The tolerances of the linear solves of Newton's method. */
#include "nonlinear/forcing_term.h"

#include "precond/solver_policy.h"

#include <math.h>

double forcing_term(double last_ratio, double norm, double goal)
{
    double wanted = fmin(POLICY.forcing.initial, last_ratio * last_ratio);
    double needed = POLICY.forcing.goal_margin * goal / norm;
    return fmin(POLICY.forcing.loosest, fmax(fmax(wanted, needed), POLICY.forcing.tightest));
}

double forcing_term_for_nonlinearity(double nonlinearity)
{
    return fmin(POLICY.forcing.loosest, POLICY.forcing.nonlinearity_margin * nonlinearity);
}
