/* Questions about states that are never differentiated: scales, speeds and admissibility. */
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
    return physics->fluid.model->admits(&physics->fluid, density, energy);
}

StaticState physics_static_state(const Physics *physics, const double state[])
{
    Gas gas = flow_from_state(physics->dim, physics, state).gas;
    return (StaticState){state[0], gas.pressure, gas.temperature};
}

static Gas prescribed_total_state(const Physics *physics, const RealPoint *point)
{
    return gas_from(&physics->fluid, PAIR_PRESSURE_TEMPERATURE,
                    point->given[PRESCRIBED_TOTAL_PRESSURE],
                    point->given[PRESCRIBED_TOTAL_TEMPERATURE]);
}

bool physics_admits_given(const Physics *physics, const RealPoint *point)
{
    Gas gas = is_prescribed(point, PRESCRIBED_TOTAL_PRESSURE)
                  ? prescribed_total_state(physics, point)
                  : prescribed_flow(physics->dim, physics, point).gas;
    return isfinite(gas.pressure);
}

static bool within_factor(double a, double b, double factor)
{
    return a < factor * b && b < factor * a;
}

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
double ode_slope(const Physics *physics, double u, double time)
{
    double size = fabs(u) + 1e-3 * fmin(1, physics->scale[0]), x[3] = {u};
    double slope = formula_slope(physics->rate, x, time, 0, size / 10);
    for (int side = 1; side >= -1 && !isfinite(slope); side -= 2) {
        double h = side * 1e-7 * size;
        slope = (formula_value(physics->rate, (double[3]){u + h}, time) -
                 formula_value(physics->rate, x, time)) /
                h;
    }
    return slope;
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
    return physics->speed + point->given[PRESCRIBED_DIFFUSIVITY] / point->size;
}

bool physics_set_stream(Physics *physics, const RealPoint *point)
{
    int dim = physics->dim;
    RealPoint laminar = *point;
    laminar.has &= ~PRESCRIBED_BIT(PRESCRIBED_VISCOSITY_RATIO);
    Flow flow = prescribed_flow(dim, physics, &laminar);
    double entropy = gas_entropy(&physics->fluid, &flow.gas);
    Gas total = gas_from(&physics->fluid, PAIR_ENTHALPY_ENTROPY, flow.total_enthalpy, entropy);
    FreeStream *stream = &physics->stream;
    *stream =
        (FreeStream){.density = flow.gas.density,
                     .pressure = flow.gas.pressure,
                     .temperature = flow.gas.temperature,
                     .entropy = entropy,
                     .sound_speed = sqrt(flow.gas.sound_squared),
                     .total_pressure = total.pressure,
                     .total_temperature = total.temperature,
                     .grueneisen = flow.gas.pressure_e * flow.specific_volume,
                     .isobaric_energy = flow.gas.energy - flow.gas.density * flow.gas.pressure_r /
                                                              flow.gas.pressure_e,
                     .speed = vec3_length(flow.velocity)};
    vec3_add(stream->velocity, 1, flow.velocity);
    flow_conserved(dim, physics, &flow, stream->conserved);
    physics->reservoir = (Reservoir){flow.total_enthalpy, entropy};

    /* In acoustic scales every entry of the flux Jacobian is of the order of the speed of sound. */
    physics->speed = stream->sound_speed + stream->speed;
    for (int c = 0; c < dim + 2; c++)
        physics->scale[c] = stream->density * pow(physics->speed, (c > 0) + (c > dim));
    /* Heavy molecules hold far more energy than that, and it takes far more to move the pressure.
     */
    double heat = fmax(fabs(stream->isobaric_energy),
                       flow.gas.sound_squared / fmax(fabs(stream->grueneisen), 1e-3));
    physics->scale[dim + 1] = fmax(physics->scale[dim + 1], stream->density * heat / 4);
    return physics_admits(physics, stream->conserved) && isfinite(total.pressure);
}

void physics_set_turbulence(Physics *physics, double intensity, double viscosity_ratio)
{
    FreeStream *stream = &physics->stream;
    Flow flow = flow_from_state(physics->dim, physics, stream->conserved);
    double viscosity = viscosity_of(physics, &flow.gas) / stream->density;
    double energy = turbulent_energy(physics, intensity, stream->speed * stream->speed),
           scales[MAX_TRANSPORTED];
    stream->intensity = intensity;
    stream->viscosity_ratio = viscosity_ratio;
    closure_of(physics)->inflow(physics, viscosity, energy, viscosity_ratio, flow.transported);
    closure_of(physics)->scales(physics, scales);
    for (int k = 0, c = physics->dim + 2; c < physics->components; k++, c++) {
        stream->conserved[c] = stream->density * flow.transported[k];
        physics->scale[c] = stream->density * scales[k];
    }
}

Reservoir physics_reservoir(const Physics *physics, const RealPoint *point)
{
    Gas total = prescribed_total_state(physics, point);
    return (Reservoir){gas_enthalpy(&total), gas_entropy(&physics->fluid, &total)};
}

static double expansion_speed(const Gas *total, const Gas *gas)
{
    return sqrt(2 * fmax(0, gas_enthalpy(total) - gas_enthalpy(gas)));
}

/* An isentrope that leaves the fluid's states before it is sonic ends there. */
static Gas expand_subsonically(const Fluid *fluid, const Gas *total, double pressure)
{
    double entropy = gas_entropy(fluid, total), low = pressure;
    Gas reached = *total;
    for (int k = 0; k < 50 && reached.pressure > low * (1 + 1e-12); k++) {
        pressure = k ? (low + reached.pressure) / 2 : low;
        Gas gas = gas_from(fluid, PAIR_PRESSURE_ENTROPY, pressure, entropy);
        if (expansion_speed(total, &gas) <= sqrt(gas.sound_squared))
            reached = gas;
        else
            low = pressure;
    }
    return reached;
}

void flow_inflow_direction(const Physics *physics, const RealPoint *point, double direction[3])
{
    inflow_direction(physics->dim, physics, point, direction);
}

bool physics_expand_totals(const Physics *physics, RealPoint *point)
{
    double *given = point->given, direction[3] = {0};
    Gas total = prescribed_total_state(physics, point);
    Gas gas = expand_subsonically(&physics->fluid, &total, given[PRESCRIBED_PRESSURE]);
    inflow_direction(physics->dim, physics, point, direction);
    vec3_add(&given[PRESCRIBED_VELOCITY], expansion_speed(&total, &gas), direction);
    given[PRESCRIBED_DENSITY] = gas.density;
    given[PRESCRIBED_PRESSURE] = gas.pressure;
    point->has |= PRESCRIBED_BIT(PRESCRIBED_DENSITY) | PRESCRIBED_BIT(PRESCRIBED_PRESSURE) |
                  PRESCRIBED_BIT(PRESCRIBED_VELOCITY);
    return isfinite(total.pressure);
}
