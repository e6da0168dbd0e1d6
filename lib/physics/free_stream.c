/* The reference states of a flow: the free stream with its scales, and the reservoir. */
#include "base/vec3.h"
#include "physics/kernels/flow.h"

static Gas prescribed_total_state(const Physics *physics, const RealPoint *point)
{
    return gas_from(&physics->fluid, PAIR_PRESSURE_TEMPERATURE,
                    point->prescribed[PRESCRIBED_TOTAL_PRESSURE],
                    point->prescribed[PRESCRIBED_TOTAL_TEMPERATURE]);
}

bool physics_admits_prescribed(const Physics *physics, const RealPoint *point)
{
    Gas gas = is_prescribed(point, PRESCRIBED_TOTAL_PRESSURE)
                  ? prescribed_total_state(physics, point)
                  : prescribed_flow(physics->dim, physics, point).gas;
    return isfinite(gas.pressure);
}

bool physics_set_free_stream(Physics *physics, const RealPoint *point)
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
    physics->speed_scale = stream->sound_speed + stream->speed;
    for (int c = 0; c < dim + 2; c++)
        physics->scale[c] = stream->density * pow(physics->speed_scale, (c > 0) + (c > dim));
    /* A gas of heavy molecules holds far more energy than density times speed squared, and its
     * pressure responds far less to a change of energy. */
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
    turbulence_variables(physics)->inflow(physics, viscosity, energy, viscosity_ratio,
                                          flow.transported);
    turbulence_variables(physics)->scales(physics, scales);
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

/* Expands isentropically towards a pressure, and finds the sonic point by bisection if that comes
 * first. An isentrope that leaves the range of the fluid before it is sonic ends there. */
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

bool physics_expand_isentropically(const Physics *physics, RealPoint *point)
{
    double *prescribed = point->prescribed, direction[3] = {0};
    Gas total = prescribed_total_state(physics, point);
    Gas gas = expand_subsonically(&physics->fluid, &total, prescribed[PRESCRIBED_PRESSURE]);
    inflow_direction(physics->dim, physics, point, direction);
    vec3_add(&prescribed[PRESCRIBED_VELOCITY], expansion_speed(&total, &gas), direction);
    prescribed[PRESCRIBED_DENSITY] = gas.density;
    prescribed[PRESCRIBED_PRESSURE] = gas.pressure;
    point->has |= PRESCRIBED_BIT(PRESCRIBED_DENSITY) | PRESCRIBED_BIT(PRESCRIBED_PRESSURE) |
                  PRESCRIBED_BIT(PRESCRIBED_VELOCITY);
    return isfinite(total.pressure);
}
