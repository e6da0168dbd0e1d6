/* From a boundary's sums, through the kernel that mixes them out, to an output. */
#include "output/mixed_out.h"

#include "base/vec3.h"
#include "model/rows.h"
#include "output/sample.h"
#include "physics/kernels/kernels.h"

#include <string.h>

static const Kernel mixer = KERNEL(flow_mixed_out), surveyor = KERNEL(flow_station);

Integrand mixing_integrand(Weighing weighing)
{
    return (Integrand){weighing == WEIGH_LOAD ? (Kernel)KERNEL(flow_through) : surveyor, weighing};
}

/* For a kernel that takes plain numbers, as its given values. */
static RealPoint point_of_numbers(int count, const double numbers[])
{
    RealPoint point = {.has = PRESCRIBED_BIT(count) - 1};
    memcpy(point.given, numbers, count * sizeof *numbers);
    return point;
}

/* The mixed-out state. In an annulus it lies on the meridian. */
static RealPoint mix(const Physics *physics, StationAverage mixing, const Sums *sums)
{
    RealPoint through = point_of_numbers(THROUGH_COUNT, sums->of), mixed = {0};
    double out[MIXED_COUNT] = {0}, place[3];
    mixer.real(physics, &through, out);
    memcpy(mixed.state, out, sizeof mixed.state);
    periodicity_radial(&physics->periodicity, place);
    for (int d = 0; d < 3; d++)
        place[d] = physics->periodicity.center[d] + out[MIXED_RADIUS] * place[d];
    row_locate(mixing.row ? mixing.row : &(Row){0}, place, 0, &mixed);
    return mixed;
}

static Sums pull_mixed(const Physics *physics, const Sums *sums, const RealPoint *of_mixed)
{
    RealPoint through = point_of_numbers(THROUGH_COUNT, sums->of), pull = {0};
    double seeds[MIXED_COUNT], radial[3];
    memcpy(seeds, of_mixed->state, sizeof of_mixed->state);
    periodicity_radial(&physics->periodicity, radial);
    seeds[MIXED_RADIUS] = vec3_dot(radial, of_mixed->position);
    physics_reverse(physics, mixer, &through, MEMBER_GEOMETRY, MIXED_COUNT, seeds, &pull);
    Sums pulls = {0};
    memcpy(pulls.of, pull.given, sizeof(double[THROUGH_COUNT]));
    return pulls;
}

/* Where an average keeps a value; at rest, those of the frame are the absolute ones. */
static int source_of(StationAverage mixing, int known)
{
    if (mixing.row || known < KNOWN_FRAME_PRESSURE)
        return known;
    if (known == KNOWN_FRAME_PRESSURE)
        return KNOWN_TOTAL_PRESSURE;
    return known == KNOWN_FRAME_ENTHALPY ? KNOWN_TOTAL_ENTHALPY : NONE;
}

static void know(const Physics *physics, StationAverage mixing, const Sums *sums, double known[])
{
    if (mixing.weighing == WEIGH_LOAD) {
        RealPoint mixed = mix(physics, mixing, sums);
        if (isfinite(mixed.state[0]))
            surveyor.real(physics, &mixed, known);
        else
            known[0] = NAN;
        return;
    }
    for (int k = 0; k < KNOWN_COUNT; k++)
        known[k] = source_of(mixing, k) == NONE ? 0 : sums_mean(sums, source_of(mixing, k));
}

static Sums pull_known(const Physics *physics, StationAverage mixing, const Sums *sums,
                       const double seeds[])
{
    if (mixing.weighing == WEIGH_LOAD) {
        RealPoint mixed = mix(physics, mixing, sums), pull = {0};
        physics_reverse(physics, surveyor, &mixed, MEMBER_STATE | MEMBER_GEOMETRY, KNOWN_COUNT,
                        seeds, &pull);
        return pull_mixed(physics, sums, &pull);
    }
    Sums pulls = {0};
    for (int k = 0; k < KNOWN_COUNT; k++)
        if (source_of(mixing, k) != NONE)
            sums_mean_reverse(sums, source_of(mixing, k), seeds[k], &pulls);
    return pulls;
}

/* That which the output's own kernel takes. False if a station has no state. */
static bool find_point(const Physics *physics, StationAverage mixing, const Sums stations[2],
                       RealPoint *point)
{
    if (mixing.output->kind != OUTPUT_CHANGE) {
        *point = mix(physics, mixing, stations);
        return isfinite(point->state[0]);
    }
    double known[2 * KNOWN_COUNT] = {0};
    for (int s = 0; s < 2; s++)
        know(physics, mixing, &stations[s], &known[s * KNOWN_COUNT]);
    *point = point_of_numbers(LENGTH(known), known);
    return isfinite(known[0] + known[KNOWN_COUNT]);
}

double mixing_value(const Physics *physics, StationAverage mixing, const Sums stations[2])
{
    RealPoint point;
    return find_point(physics, mixing, stations, &point)
               ? output_value(physics, mixing.output, &point)
               : NAN;
}

void mixing_reverse(const Physics *physics, StationAverage mixing, const Sums stations[2],
                    double seed, Sums pulls[2])
{
    RealPoint point, pull = {0};
    find_point(physics, mixing, stations, &point);
    output_reverse(physics, mixing.output, &point, MEMBER_STATE | MEMBER_GEOMETRY, seed, &pull);
    if (mixing.output->kind != OUTPUT_CHANGE)
        pulls[0] = pull_mixed(physics, stations, &pull);
    else
        for (int s = 0; s < 2; s++)
            pulls[s] = pull_known(physics, mixing, &stations[s], &pull.given[s * KNOWN_COUNT]);
}
