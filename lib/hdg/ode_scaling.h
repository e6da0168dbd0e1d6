/* The scales of an ODE. It has no free stream to take them from, so they follow its state. */
#pragma once

#include "hdg/problem.h"

/* Sets the weights and the rate so that the norm is about the change that Newton's method still has
 * to make, over the size of u. False, and no change, for equations on a mesh. */
bool lumped_reweigh(const Problem *problem, const double state[]);
