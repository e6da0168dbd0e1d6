/* The admissibility of states and of their changes, and signal speeds. */
#include "physics/states.h"

#include "base/vec3.h"
#include "physics/kernels/flow.h"

static void density_and_energy(int dim, const double state[], double *density, double *energy)
{
    *density = state[0];
    *energy = (state[dim + 1] - dot(dim, state + 1, state + 1) / (2 * state[0])) / state[0];
}

bool physics_admits(const Physics *physics, const double state[])
{
    if (!physics->equations->is_flow)
        return isfinite(state[0]);
    double density, energy;
    density_and_energy(physics->dim, state, &density, &energy);
    return physics->fluid.model->has_state(&physics->fluid, density, energy);
}

StaticState physics_static_state(const Physics *physics, const double state[])
{
    Gas gas = flow_from_state(physics->dim, physics, state).gas;
    return (StaticState){state[0], gas.pressure, gas.temperature};
}

static bool within_factor(double a, double b, double factor)
{
    return a < factor * b && b < factor * a;
}

/* A Newton step may at most halve or double the density and the pressure. */
bool flow_allows_change(const Physics *physics, const double before[], const double after[])
{
    if (!physics_admits(physics, after))
        return false;
    Flow old = flow_from_state(physics->dim, physics, before),
         new = flow_from_state(physics->dim, physics, after);
    for (int k = 0; k < transported_count(physics); k++) {
        double limit = physics->equations->turbulence.max_change[k];
        if (limit > 0 && !(fabs(new.transported[k] - old.transported[k]) < limit))
            return false;
    }
    return within_factor(old.gas.density, new.gas.density, 2) &&
           within_factor(old.gas.pressure, new.gas.pressure, 2);
}

bool ode_allows_change(const Physics *physics, const double before[], const double after[])
{
    (void)before;
    return physics_admits(physics, after);
}

/* At the edge of the rate's domain, as for sqrt(u) at 0, the difference is one-sided. */
double ode_rate_derivative(const Physics *physics, double u, double time)
{
    double size = fabs(u) + 1e-3 * fmin(1, physics->scale[0]), x[3] = {u};
    double derivative = formula_space_derivative(physics->rate, x, time, 0, size / 10);
    for (int side = 1; side >= -1 && !isfinite(derivative); side -= 2) {
        double h = side * 1e-7 * size;
        derivative = (formula_value(physics->rate, (double[3]){u + h}, time) -
                      formula_value(physics->rate, x, time)) /
                     h;
    }
    return derivative;
}

/* A u that decays is measured against no less than a fraction of its first size. A slow mean is
 * measured against no less than a fraction of the forcing's rate. */
ResidualScales ode_residual_scales(const Physics *physics, int count, const RealPoint means[],
                                   bool is_unsteady)
{
    const double least_fraction = 1e-3;
    double size = least_fraction * physics->scale[0], derivative = 0, rate = 0;
    for (int n = 0; n < count; n++) {
        double u = means[n].state[0], time = means[n].time;
        size = fmax(size, fabs(u));
        derivative = fmax(derivative, fabs(ode_rate_derivative(physics, u, time)));
        rate = fmax(rate, fabs(formula_value(physics->rate, (double[3]){u}, time)));
    }
    double stiffness =
        derivative + rate / size + (is_unsteady ? least_fraction * physics->speed_scale : 0);
    return (ResidualScales){.size = {size},
                            .rate = stiffness > 0 && isfinite(stiffness) ? stiffness
                                                                         : physics->speed_scale};
}

double flow_signal_speed(const Physics *physics, const RealPoint *point)
{
    Flow flow = flow_from_state(physics->dim, physics, point->state);
    vec3_add(flow.velocity, -1, point->grid_velocity);
    return vec3_length(flow.velocity) + sqrt(flow.gas.sound_squared) +
           viscosity_of(physics, &flow.gas) / (flow.gas.density * point->size);
}

double convection_diffusion_signal_speed(const Physics *physics, const RealPoint *point)
{
    return physics->speed_scale + point->prescribed[PRESCRIBED_DIFFUSIVITY] / point->size;
}

void flow_inflow_direction(const Physics *physics, const RealPoint *point, double direction[3])
{
    inflow_direction(physics->dim, physics, point, direction);
}
