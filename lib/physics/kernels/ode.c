/* The ordinary differential equation du/dt = rate(u, t), as a source in a cell that nothing enters
 * or leaves. */
#include "physics/kernels/scalar.h"
#include "physics/states.h"

DEFINE_KERNEL(ode_volume)
{
    double u = real_of(point->state[0]);
    for (int d = 0; d < dim; d++)
        out[d] = 0;
    out[dim] = chain_rule(formula_value(physics->rate, (double[3]){u}, point->time),
                          ode_rate_derivative(physics, u, point->time), point->state[0]);
}

DEFINE_KERNEL(ode_side)
{
    out[0] = 0;
    out[1] = physics->speed_scale * (point->state[0] - point->trace[0]);
}
