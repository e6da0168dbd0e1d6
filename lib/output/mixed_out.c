/* From a boundary's sums, through the mixed-out state or an average, to an output. */
#include "output/mixed_out.h"

#include "base/vec3.h"
#include "model/rows.h"
#include "output/sample.h"
#include "physics/kernels/kernels.h"

#include <string.h>

static const Kernel mixed_out_kernel = KERNEL(flow_mixed_out),
                    station_kernel = KERNEL(flow_station_values);

Integrand station_average_integrand(Weighting weighting)
{
    return (Integrand){weighting == WEIGHT_NONE ? (Kernel)KERNEL(flow_station_integrands)
                                                : station_kernel,
                       weighting};
}

/* Passes plain numbers to a kernel, as a point's prescribed values. */
static RealPoint point_of_numbers(int count, const double numbers[])
{
    RealPoint point = {.has = PRESCRIBED_BIT(count) - 1};
    memcpy(point.prescribed, numbers, count * sizeof *numbers);
    return point;
}

/* The uniform state with the same flows of mass, momentum and energy. In an annulus it lies on the
 * meridian. */
static RealPoint mixed_out_state(const Physics *physics, StationAverage average, const Sums *sums)
{
    RealPoint flows = point_of_numbers(INTEGRAND_COUNT, sums->values), mixed = {0};
    double out[MIXED_COUNT] = {0}, position[3];
    mixed_out_kernel.real(physics, &flows, out);
    memcpy(mixed.state, out, sizeof mixed.state);
    periodicity_radial(&physics->periodicity, position);
    for (int d = 0; d < 3; d++)
        position[d] = physics->periodicity.center[d] + out[MIXED_RADIUS] * position[d];
    row_locate(average.row ? average.row : &(Row){0}, position, 0, &mixed);
    return mixed;
}

static Sums mixed_out_state_reverse(const Physics *physics, const Sums *sums,
                                    const RealPoint *mixed_adjoint)
{
    RealPoint flows = point_of_numbers(INTEGRAND_COUNT, sums->values), adjoint = {0};
    double seeds[MIXED_COUNT], radial[3];
    memcpy(seeds, mixed_adjoint->state, sizeof mixed_adjoint->state);
    periodicity_radial(&physics->periodicity, radial);
    seeds[MIXED_RADIUS] = vec3_dot(radial, mixed_adjoint->position);
    physics_reverse(physics, mixed_out_kernel, &flows, MEMBER_GEOMETRY, MIXED_COUNT, seeds,
                    &adjoint);
    Sums adjoints = {0};
    memcpy(adjoints.values, adjoint.prescribed, sizeof(double[INTEGRAND_COUNT]));
    return adjoints;
}

/* The index of the sum that holds a station's value, or NONE. Without a row, the values in the
 * frame are the absolute ones. */
static int source_of(StationAverage average, int known)
{
    if (average.row || known < AT_STATION_RELATIVE_TOTAL_PRESSURE)
        return known;
    if (known == AT_STATION_RELATIVE_TOTAL_PRESSURE)
        return AT_STATION_TOTAL_PRESSURE;
    return known == AT_STATION_RELATIVE_TOTAL_ENTHALPY ? AT_STATION_TOTAL_ENTHALPY : NONE;
}

static void station_values(const Physics *physics, StationAverage average, const Sums *sums,
                           double known[])
{
    if (average.weighting == WEIGHT_NONE) {
        RealPoint mixed = mixed_out_state(physics, average, sums);
        if (isfinite(mixed.state[0]))
            station_kernel.real(physics, &mixed, known);
        else
            known[0] = NAN;
        return;
    }
    for (int k = 0; k < AT_STATION_COUNT; k++)
        known[k] = source_of(average, k) == NONE ? 0 : sums_mean(sums, source_of(average, k));
}

static Sums station_values_reverse(const Physics *physics, StationAverage average, const Sums *sums,
                                   const double seeds[])
{
    if (average.weighting == WEIGHT_NONE) {
        RealPoint mixed = mixed_out_state(physics, average, sums), adjoint = {0};
        physics_reverse(physics, station_kernel, &mixed, MEMBER_STATE | MEMBER_GEOMETRY,
                        AT_STATION_COUNT, seeds, &adjoint);
        return mixed_out_state_reverse(physics, sums, &adjoint);
    }
    Sums adjoints = {0};
    for (int k = 0; k < AT_STATION_COUNT; k++)
        if (source_of(average, k) != NONE)
            sums_mean_reverse(sums, source_of(average, k), seeds[k], &adjoints);
    return adjoints;
}

/* Sets the point that the output's own kernel takes. Returns false if a station has no state. */
static bool find_point(const Physics *physics, StationAverage average, const Sums stations[2],
                       RealPoint *point)
{
    if (average.output->kind != OUTPUT_CHANGE) {
        *point = mixed_out_state(physics, average, stations);
        return isfinite(point->state[0]);
    }
    double known[2 * AT_STATION_COUNT] = {0};
    for (int s = 0; s < 2; s++)
        station_values(physics, average, &stations[s], &known[s * AT_STATION_COUNT]);
    *point = point_of_numbers(LENGTH(known), known);
    return isfinite(known[0] + known[AT_STATION_COUNT]);
}

double station_average_value(const Physics *physics, StationAverage average, const Sums stations[2])
{
    RealPoint point;
    return find_point(physics, average, stations, &point)
               ? output_value(physics, average.output, &point)
               : NAN;
}

void station_average_reverse(const Physics *physics, StationAverage average, const Sums stations[2],
                             double seed, Sums adjoints[2])
{
    RealPoint point, adjoint = {0};
    find_point(physics, average, stations, &point);
    output_reverse(physics, average.output, &point, MEMBER_STATE | MEMBER_GEOMETRY, seed, &adjoint);
    if (average.output->kind != OUTPUT_CHANGE)
        adjoints[0] = mixed_out_state_reverse(physics, stations, &adjoint);
    else
        for (int s = 0; s < 2; s++)
            adjoints[s] = station_values_reverse(physics, average, &stations[s],
                                                 &adjoint.prescribed[s * AT_STATION_COUNT]);
}
