/* The ordinary differential equation du/dt = rate(u, t): a source, and no flux. */
#include "physics/kernels/scalar.h"
#include "physics/states.h"

DEFINE_KERNEL(ode_volume)
{
    double u = real_of(point->state[0]);
    out[0] = chain_rule(formula_value(physics->rate, (double[3]){u}, point->time),
                        ode_rate_derivative(physics, u, point->time), point->state[0]);
}
