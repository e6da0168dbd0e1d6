/* The mixed-out state of a station, which is the uniform flow with the same fluxes; and the losses
 * and efficiencies between two stations. */
#include "physics/kernels/gust.h"
#include "physics/kernels/polar.h"

_Static_assert((int)INTEGRAND_COUNT <= MAX_KERNEL_OUTPUTS &&
                   (int)INTEGRAND_COUNT <= PRESCRIBED_COUNT,
               "a point and a kernel's results have room for a boundary's sums");

/* The integrands of a station. In an annulus, vectors are rotated to the reference meridian, and
 * the angular momentum takes the place of the circumferential momentum. */
DEFINE_OUTPUT_KERNEL(flow_station_integrands)
{
    for (int c = 0; c < physics->components; c++) {
        out[INTEGRAND_FLUX + c] = point->flux[c];
        out[INTEGRAND_TRACE + c] = point->trace[c];
    }
    for (int d = 0; d < dim; d++)
        out[INTEGRAND_NORMAL + d] = point->normal[d];
    out[INTEGRAND_SWEEP] = dot(dim, point->grid_velocity, point->normal);
    out[INTEGRAND_AREA] = 1;
    if (!physics->is_annular)
        return;
    Polar here = polar_at(physics, point), meridian = polar_on_meridian(physics);
    scalar r = here.radius, pressure = flow_from_state(dim, physics, point->trace).gas.pressure;
    polar_rotate(dim, &here, &meridian, r, &out[INTEGRAND_FLUX + 1]);
    polar_rotate(dim, &here, &meridian, 1, &out[INTEGRAND_TRACE + 1]);
    polar_rotate(dim, &here, &meridian, 1, &out[INTEGRAND_NORMAL]);
    out[INTEGRAND_MASS_R2] = point->flux[0] * square(r);
    out[INTEGRAND_MASS_PER_R2] = point->flux[0] * inverse(square(r));
    out[INTEGRAND_SWIRL_PER_R] = dot(dim, &point->flux[1], here.tangent) * inverse(r);
    out[INTEGRAND_R] = r;
    out[INTEGRAND_R2] = square(r);
    out[INTEGRAND_PRESSURE] = pressure;
    out[INTEGRAND_PRESSURE_R] = pressure * r;
}

/* The invariants of a flow at the speed v across a plane: rho v, p + rho v^2, and h + v^2 / 2. */
typedef struct {
    scalar mass_flux, impulse, total_enthalpy;
} Invariants;

static inline scalar pressure_at(const Invariants *invariants, scalar volume)
{
    return invariants->impulse - square(invariants->mass_flux) * volume;
}

static inline Gas gas_at(const Fluid *fluid, const Invariants *invariants, scalar volume)
{
    return gas_of(fluid, inverse(volume),
                  invariants->total_enthalpy - 0.5 * square(invariants->mass_flux * volume) -
                      pressure_at(invariants, volume) * volume);
}

enum { MAX_STEPS = 100 };
static const double MAX_STEP = 0.1, STEP_TOLERANCE = 1e-11; /* relative to the volume */

/* The specific volume at which the fluid has the pressure that the invariants leave, or NaN. The
 * mismatch of the two pressures falls with the volume where v is subsonic, and rises where v is
 * supersonic. Newton's method runs on the real parts, and its last step brings the imaginary
 * ones. */
static scalar find_volume(const Fluid *fluid, const Invariants *invariants, double volume,
                          bool is_supersonic)
{
    double last = NAN, side = is_supersonic ? 1 : -1;
    for (int k = 0; k < MAX_STEPS && isfinite(volume); k++) {
        Gas gas = gas_at(fluid, invariants, volume);
        scalar pressure = pressure_at(invariants, volume), mismatch = gas.pressure - pressure;
        double derivative =
            real_of(square(invariants->mass_flux) - square(gas.density) * gas.pressure_r -
                    pressure * gas.pressure_e);
        if (!isfinite(derivative)) {
            volume = (volume + last) / 2;
            continue;
        }
        double step = side * derivative > 0 ? -real_of(mismatch) / (derivative * volume) : side;
        if (fabs(step) < STEP_TOLERANCE)
            return volume - mismatch * (1 / derivative);
        last = volume;
        volume *= 1 + fmax(-MAX_STEP, fmin(step, MAX_STEP));
    }
    return NAN;
}

/* The radial variation in an annulus that is no loss: the swirl a r + b / r and the pressure c + d
 * r that fit the flow best. */
typedef struct {
    scalar radius;            /* the root mean square, weighted by mass flow */
    scalar swirl_energy;      /* per mass, beyond that of solid-body rotation */
    scalar pressure_variance; /* of the fitted pressure */
} RadialProfile;

/* 1 / x for the relative variance of a radius. It fades out where all radii are the same. */
static inline scalar inverse_variance(scalar x)
{
    const double NARROWEST = 1e-4;
    return x * inverse(square(x) + NARROWEST * NARROWEST);
}

/* Also changes the angular momentum in `momentum` into the circumferential momentum at the
 * profile's radius. */
static inline RadialProfile fit_profile(int dim, const Physics *physics, const scalar sums[],
                                        scalar momentum[])
{
    Polar meridian = polar_on_meridian(physics);
    scalar per_mass = inverse(sums[INTEGRAND_FLUX]), per_area = inverse(sums[INTEGRAND_AREA]);
    scalar r2 = sums[INTEGRAND_MASS_R2] * per_mass, radius = square_root(r2);
    polar_rotate(dim, &meridian, &meridian, inverse(radius), momentum);
    scalar vortex =
        (sums[INTEGRAND_SWIRL_PER_R] * radius - dot(dim, momentum, meridian.tangent)) * per_mass;
    scalar per_middle = inverse(sums[INTEGRAND_R] * per_area);
    scalar rise = (sums[INTEGRAND_PRESSURE_R] * per_middle - sums[INTEGRAND_PRESSURE]) * per_area;
    return (RadialProfile){
        radius,
        0.5 * square(vortex) * inverse_variance(r2 * sums[INTEGRAND_MASS_PER_R2] * per_mass - 1),
        square(rise) * inverse_variance(sums[INTEGRAND_R2] * per_area * square(per_middle) - 1)};
}

/* Takes the mean state of a profile to the profile's radius, without loss. Making the pressure
 * uniform has raised the entropy by the acoustic energy over the temperature, and that is
 * undone. */
static inline Gas gas_on_profile(const Fluid *fluid, const Gas *mean, const RadialProfile *profile)
{
    scalar acoustic =
        0.5 * profile->pressure_variance * inverse(square(mean->density) * mean->sound_squared);
    return gas_from(fluid, PAIR_ENTHALPY_ENTROPY, gas_enthalpy(mean) + profile->swirl_energy,
                    gas_entropy(fluid, mean) - acoustic * inverse(mean->temperature));
}

/* A boundary whose vector area is below this fraction of its area is closed. */
static const double CLOSED = 1e-9;

/* The uniform state that has a boundary's fluxes. The point's prescribed values hold the integrals
 * of flow_station_integrands. The integral of the trace only chooses between the subsonic and the
 * supersonic root. A boundary acts on a uniform state as a plane of its vector area does. */
DEFINE_KERNEL(flow_mixed_out)
{
    const scalar *sums = point->prescribed, *flux = &sums[INTEGRAND_FLUX];
    scalar per_area = inverse(magnitude(dim, &sums[INTEGRAND_NORMAL])), per_mass = inverse(flux[0]);
    if (!(CLOSED * real_of(sums[INTEGRAND_AREA] * per_area) < 1))
        per_area = NAN;
    scalar sweep = sums[INTEGRAND_SWEEP] * per_area, normal[3] = {0}, momentum[3] = {0},
           trace[MAX_COMPONENTS];
    for (int d = 0; d < dim; d++) {
        normal[d] = sums[INTEGRAND_NORMAL + d] * per_area;
        momentum[d] = flux[1 + d];
    }
    for (int c = 0; c < MAX_COMPONENTS; c++)
        trace[c] = real_of(sums[INTEGRAND_TRACE + c]) / real_of(sums[INTEGRAND_AREA]);
    RadialProfile profile =
        physics->is_annular ? fit_profile(dim, physics, sums, momentum) : (RadialProfile){0};
    scalar normal_momentum = dot(dim, momentum, normal);
    Flow mean = flow_from_state(dim, physics, trace), flow = {0};
    for (int d = 0; d < dim; d++)
        flow.velocity[d] = (momentum[d] - normal_momentum * normal[d]) * per_mass;
    Invariants invariants = {
        .mass_flux = flux[0] * per_area,
        .impulse = (normal_momentum - flux[0] * sweep) * per_area,
        .total_enthalpy = (flux[dim + 1] - normal_momentum * sweep) * per_mass -
                          profile.swirl_energy +
                          0.5 * (square(sweep) - dot(dim, flow.velocity, flow.velocity)),
    };
    bool is_supersonic =
        real_of(square(invariants.mass_flux * mean.specific_volume) - mean.gas.sound_squared) > 0;
    scalar volume =
        find_volume(&physics->fluid, &invariants, real_of(mean.specific_volume), is_supersonic);
    flow.gas = gas_at(&physics->fluid, &invariants, volume);
    if (physics->is_annular)
        flow.gas = gas_on_profile(&physics->fluid, &flow.gas, &profile);
    for (int d = 0; d < dim; d++)
        flow.velocity[d] += (invariants.mass_flux * volume + sweep) * normal[d];
    flow.total_enthalpy = gas_enthalpy(&flow.gas) + 0.5 * dot(dim, flow.velocity, flow.velocity);
    for (int k = 0; k < transported_count(physics); k++)
        flow.transported[k] = flux[dim + 2 + k] * per_mass;
    flow_conserved(dim, physics, &flow, out);
    out[MIXED_RADIUS] = profile.radius;
}

DEFINE_OUTPUT_KERNEL(flow_station_values)
{
    Flow flow = flow_from_state(dim, physics, point->state),
         relative = flow_in_row_frame(dim, point, flow);
    Gas total = stagnation_state(&physics->fluid, &flow);
    out[AT_STATION_PRESSURE] = flow.gas.pressure;
    out[AT_STATION_ENTROPY] = gas_entropy(&physics->fluid, &flow.gas);
    out[AT_STATION_TOTAL_TEMPERATURE] = total.temperature;
    out[AT_STATION_TOTAL_PRESSURE] = total.pressure;
    out[AT_STATION_TOTAL_ENTHALPY] = flow.total_enthalpy;
    out[AT_STATION_RELATIVE_TOTAL_PRESSURE] = stagnation_state(&physics->fluid, &relative).pressure;
    out[AT_STATION_RELATIVE_TOTAL_ENTHALPY] = relative.total_enthalpy;
    out[AT_STATION_BLADE_ENERGY] = 0.5 * dot(dim, point->row_velocity, point->row_velocity);
}

static inline scalar enthalpy_at(const Fluid *fluid, scalar pressure, scalar entropy)
{
    Gas gas = gas_from(fluid, PAIR_PRESSURE_ENTROPY, pressure, entropy);
    return gas_enthalpy(&gas);
}

/* The isentropic efficiency, from the real and the ideal rise of total enthalpy: a compressor's if
 * the real rise is positive, else a turbine's. */
static inline scalar efficiency(scalar real, scalar ideal)
{
    return real_of(real) > 0 ? ideal * inverse(real) : real * inverse(ideal);
}

/* The entropy of a station's total pressure and total enthalpy. If all three are averages, it
 * differs slightly from the station's own entropy. */
static inline scalar total_entropy(const Fluid *fluid, const scalar station[])
{
    Gas total = gas_from(fluid, PAIR_ENTHALPY_ENTROPY, station[AT_STATION_TOTAL_ENTHALPY],
                         station[AT_STATION_ENTROPY]);
    return station[AT_STATION_ENTROPY] -
           total.pressure * inverse(total.density * total.temperature) *
               logarithm(station[AT_STATION_TOTAL_PRESSURE] * inverse(total.pressure));
}

/* The point's prescribed values hold the results of flow_station_values for the entry, and then for
 * the exit. Losses are in a blade row's frame: Rubino (2019), equations 2.46 and 3.23. A flow
 * without loss keeps its rothalpy. */
DEFINE_KERNEL(flow_changes)
{
    const Fluid *fluid = &physics->fluid;
    const scalar *from = point->prescribed, *to = from + AT_STATION_COUNT;
    scalar entropy = total_entropy(fluid, from);
    scalar exit_enthalpy = from[AT_STATION_RELATIVE_TOTAL_ENTHALPY] +
                           (to[AT_STATION_BLADE_ENERGY] - from[AT_STATION_BLADE_ENERGY]);
    Gas relative = gas_from(fluid, PAIR_ENTHALPY_ENTROPY, from[AT_STATION_RELATIVE_TOTAL_ENTHALPY],
                            entropy),
        ideal = gas_from(fluid, PAIR_ENTHALPY_ENTROPY, exit_enthalpy, entropy);
    scalar lost =
        from[AT_STATION_RELATIVE_TOTAL_PRESSURE] * ideal.pressure * inverse(relative.pressure) -
        to[AT_STATION_RELATIVE_TOTAL_PRESSURE];
    scalar work = to[AT_STATION_TOTAL_ENTHALPY] - from[AT_STATION_TOTAL_ENTHALPY];
    scalar expanded = enthalpy_at(fluid, to[AT_STATION_PRESSURE], entropy);
    scalar spouting_squared = 2 * (exit_enthalpy - expanded);

    out[CHANGE_LOSS] =
        lost * inverse(to[AT_STATION_RELATIVE_TOTAL_PRESSURE] - to[AT_STATION_PRESSURE]);
    out[CHANGE_COMPRESSOR_LOSS] =
        lost * inverse(from[AT_STATION_RELATIVE_TOTAL_PRESSURE] - from[AT_STATION_PRESSURE]);
    out[CHANGE_ENTROPY] = to[AT_STATION_ENTROPY] - from[AT_STATION_ENTROPY];
    out[CHANGE_ENTROPY_COEFFICIENT] =
        real_of(spouting_squared) > 0
            ? relative.temperature * out[CHANGE_ENTROPY] * inverse(spouting_squared)
            : NAN;
    out[CHANGE_PRESSURE_RATIO] =
        to[AT_STATION_TOTAL_PRESSURE] * inverse(from[AT_STATION_TOTAL_PRESSURE]);
    out[CHANGE_STATIC_PRESSURE_RATIO] =
        to[AT_STATION_PRESSURE] * inverse(from[AT_STATION_PRESSURE]);
    out[CHANGE_TEMPERATURE_RATIO] =
        to[AT_STATION_TOTAL_TEMPERATURE] * inverse(from[AT_STATION_TOTAL_TEMPERATURE]);
    out[CHANGE_TOTAL_EFFICIENCY] =
        efficiency(work, enthalpy_at(fluid, to[AT_STATION_TOTAL_PRESSURE], entropy) -
                             from[AT_STATION_TOTAL_ENTHALPY]);
    out[CHANGE_STATIC_EFFICIENCY] = efficiency(work, expanded - from[AT_STATION_TOTAL_ENTHALPY]);
}
