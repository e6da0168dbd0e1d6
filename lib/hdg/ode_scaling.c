/* The size and the stiffness of an ODE's state. */
#include "hdg/ode_scaling.h"

#include "physics/states.h"

#include <math.h>

/* A u that decays is measured against no less than this share of its first size. A slow
 * mean is measured against no less than this share of the forcing's rate. */
static const double LEAST_SIZE = 1e-3, LEAST_RATE = 1e-3;

bool lumped_reweigh(const Problem *problem, const double state[])
{
    const Space *space = problem->space;
    const Physics *physics = space->physics;
    const TimeGrid *time_grid = problem->time_grid;
    if (!physics->equations->is_lumped)
        return false;
    double size = LEAST_SIZE * physics->scale[0], slope = 0, rate = 0;
    for (int n = 0; n < time_grid->count; n++) {
        double u =
            physics->scale[0] * space->cells->reference->basis.value[0] * state[n * space->size];
        size = fmax(size, fabs(u));
        slope = fmax(slope, fabs(ode_rate_derivative(physics, u, time_grid->times[n])));
        rate = fmax(rate, fabs(formula_value(physics->rate, (double[3]){u}, time_grid->times[n])));
    }
    double stiffness =
        slope + rate / size + (time_grid->time_scale > 0 ? LEAST_RATE * physics->speed_scale : 0);
    *problem->signal_rates =
        stiffness > 0 && isfinite(stiffness) ? stiffness : physics->speed_scale;
    for (int i = 0; i < space->size; i++)
        problem->norm_weights[i] =
            physics->scale[0] / size / sqrt(problem->norm_terms) /
            (i < space->pattern.block_start[0] ? *problem->signal_rates : physics->speed_scale);
    return true;
}
