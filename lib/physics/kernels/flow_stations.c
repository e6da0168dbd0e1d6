/* The uniform state that stands for the flow through a boundary, and the change between two. */
#include "physics/kernels/flow.h"

DEFINE_KERNEL(flow_through)
{
    for (int c = 0; c < physics->components; c++) {
        out[THROUGH_FLUX + c] = point->flux[c];
        out[THROUGH_TRACE + c] = point->trace[c];
    }
    for (int d = 0; d < dim; d++)
        out[THROUGH_NORMAL + d] = point->normal[d];
    out[THROUGH_SWEEP] = dot(dim, point->grid_velocity, point->normal);
}

/* What a flow at speed v across a plane keeps: density v, p + density v^2, and h + v^2 / 2. */
typedef struct {
    scalar mass, impulse, enthalpy;
} Invariants;

static inline scalar pressure_at(const Invariants *kept, scalar volume)
{
    return kept->impulse - square(kept->mass) * volume;
}

static inline Gas gas_at(const Fluid *fluid, const Invariants *kept, scalar volume)
{
    return gas_of(fluid, inverse(volume),
                  kept->enthalpy - 0.5 * square(kept->mass * volume) -
                      pressure_at(kept, volume) * volume);
}

enum { MOST_STEPS = 100 };
static const double LONGEST_STEP = 0.1, LAST_STEP = 1e-11; /* of the volume */

/* The volume per mass at which the fluid has the pressure that the invariants leave, or NaN. The
 * miss falls with the volume where v is subsonic, and rises where it is supersonic. Newton's method
 * runs on the real parts, and its last step brings the imaginary ones. */
static scalar find_volume(const Fluid *fluid, const Invariants *kept, double volume,
                          bool is_supersonic)
{
    double last = NAN, side = is_supersonic ? 1 : -1;
    for (int k = 0; k < MOST_STEPS && isfinite(volume); k++) {
        Gas gas = gas_at(fluid, kept, volume);
        scalar pressure = pressure_at(kept, volume), miss = gas.pressure - pressure;
        double slope = real_of(square(kept->mass) - square(gas.density) * gas.pressure_r -
                               pressure * gas.pressure_e);
        if (!isfinite(slope)) {
            volume = (volume + last) / 2;
            continue;
        }
        double step = side * slope > 0 ? -real_of(miss) / (slope * volume) : side;
        if (fabs(step) < LAST_STEP)
            return volume - miss * (1 / slope);
        last = volume;
        volume *= 1 + fmax(-LONGEST_STEP, fmin(step, LONGEST_STEP));
    }
    return NAN;
}

/* The conserved variables of the uniform state that has a boundary's flows. The point holds the
 * integrals of flow_through, with the sweep as its given value; but its trace is their mean, which
 * only chooses the root. A boundary acts on a uniform state as a plane of its vector area does. */
DEFINE_KERNEL(flow_mixed_out)
{
    scalar per_area = inverse(magnitude(dim, point->normal)), per_mass = inverse(point->flux[0]);
    scalar sweep = point->given[GIVEN_VALUE] * per_area, normal[3];
    for (int d = 0; d < dim; d++)
        normal[d] = point->normal[d] * per_area;
    scalar push = dot(dim, &point->flux[1], normal);
    Flow mean = flow_of(dim, physics, point->trace), flow = {0};
    for (int d = 0; d < dim; d++)
        flow.velocity[d] = (point->flux[1 + d] - push * normal[d]) * per_mass;
    Invariants kept = {
        .mass = point->flux[0] * per_area,
        .impulse = (push - point->flux[0] * sweep) * per_area,
        .enthalpy = (point->flux[dim + 1] - push * sweep) * per_mass +
                    0.5 * (square(sweep) - dot(dim, flow.velocity, flow.velocity)),
    };
    bool is_supersonic = real_of(square(kept.mass * mean.volume) - mean.gas.sound_squared) > 0;
    flow.volume = find_volume(&physics->fluid, &kept, real_of(mean.volume), is_supersonic);
    flow.gas = gas_at(&physics->fluid, &kept, flow.volume);
    for (int d = 0; d < dim; d++)
        flow.velocity[d] += (kept.mass * flow.volume + sweep) * normal[d];
    flow.enthalpy = gas_enthalpy(&flow.gas) + 0.5 * dot(dim, flow.velocity, flow.velocity);
    for (int k = 0; k < carried_count(physics); k++)
        flow.carried[k] = point->flux[dim + 2 + k] * per_mass;
    flow_conserved(dim, physics, &flow, out);
}

static inline scalar enthalpy_at(const Fluid *fluid, scalar pressure, scalar entropy)
{
    Gas gas = gas_from(fluid, PAIR_PRESSURE_ENTROPY, pressure, entropy);
    return gas_enthalpy(&gas);
}

/* From the rises of enthalpy: a compressor's if the real one is positive, else a turbine's. */
static inline scalar efficiency(scalar real, scalar ideal)
{
    return real_of(real) > 0 ? ideal * inverse(real) : real * inverse(ideal);
}

/* From the state to the trace. Losses are in the frame of the point's row: Rubino (2019), equations
 * 2.46 and 3.23. */
DEFINE_KERNEL(flow_changes)
{
    const Fluid *fluid = &physics->fluid;
    Flow flows[2] = {flow_of(dim, physics, point->state), flow_of(dim, physics, point->trace)},
         seen[2];
    Gas totals[2], seen_totals[2];
    for (int k = 0; k < 2; k++) {
        seen[k] = flow_in_row(dim, point, flows[k]);
        totals[k] = flow_total(fluid, &flows[k]);
        seen_totals[k] = flow_total(fluid, &seen[k]);
    }
    scalar entropy = gas_entropy(fluid, &flows[0].gas);
    scalar lost = seen_totals[0].pressure - seen_totals[1].pressure;
    scalar work = flows[1].enthalpy - flows[0].enthalpy;
    scalar expanded = enthalpy_at(fluid, flows[1].gas.pressure, entropy);
    scalar spouting_squared = 2 * (seen[0].enthalpy - expanded);

    out[CHANGE_LOSS] = lost * inverse(seen_totals[1].pressure - flows[1].gas.pressure);
    out[CHANGE_COMPRESSOR_LOSS] = lost * inverse(seen_totals[0].pressure - flows[0].gas.pressure);
    out[CHANGE_ENTROPY] = gas_entropy(fluid, &flows[1].gas) - entropy;
    out[CHANGE_ENTROPY_COEFFICIENT] =
        real_of(spouting_squared) > 0
            ? seen_totals[0].temperature * out[CHANGE_ENTROPY] * inverse(spouting_squared)
            : NAN;
    out[CHANGE_PRESSURE_RATIO] = totals[1].pressure * inverse(totals[0].pressure);
    out[CHANGE_STATIC_PRESSURE_RATIO] = flows[1].gas.pressure * inverse(flows[0].gas.pressure);
    out[CHANGE_TOTAL_EFFICIENCY] =
        efficiency(work, enthalpy_at(fluid, totals[1].pressure, entropy) - flows[0].enthalpy);
    out[CHANGE_STATIC_EFFICIENCY] = efficiency(work, expanded - flows[0].enthalpy);
}
