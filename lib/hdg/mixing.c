/* From a boundary's sums, through the kernel that mixes them out, to an output. */
#include "hdg/mixing.h"

#include "base/vector.h"
#include "hdg/sample.h"
#include "physics/kernels/kernels.h"

#include <string.h>

/* A boundary whose vector area is below this share of its area is closed. */
static const double CLOSED = 1e-9;

const Integrand mixing_integrand = {KERNEL(flow_through), WEIGH_LOAD};
static const Kernel mixer = KERNEL(flow_mixed_out);

double mixing_mass_flow(const Sums *sums)
{
    return sums->of[THROUGH_FLUX];
}

static RealPoint station_point(const Sums *sums)
{
    RealPoint point = {.has = GIVEN_BIT(GIVEN_VALUE)};
    for (int c = 0; c < MAX_COMPONENTS; c++) {
        point.flux[c] = sums->of[THROUGH_FLUX + c];
        point.trace[c] = sums->of[THROUGH_TRACE + c] / sums->weight;
    }
    if (vector_length(&sums->of[THROUGH_NORMAL]) > CLOSED * sums->weight)
        memcpy(point.normal, &sums->of[THROUGH_NORMAL], sizeof point.normal);
    point.given[GIVEN_VALUE] = sums->of[THROUGH_SWEEP];
    return point;
}

static int station_count(const OutputType *output)
{
    return output->kind == OUTPUT_CHANGE ? 2 : 1;
}

/* The first station is its state, and the second its trace. False if one has none. */
static bool mix(const Physics *physics, const OutputType *output, const double frame[3],
                const Sums stations[2], RealPoint *mixed)
{
    *mixed = (RealPoint){0};
    memcpy(mixed->row_velocity, frame, sizeof mixed->row_velocity);
    for (int s = 0; s < station_count(output); s++) {
        RealPoint point = station_point(&stations[s]);
        mixer.real(physics, &point, s ? mixed->trace : mixed->state);
    }
    return isfinite(mixed->state[0] + mixed->trace[0]);
}

double mixing_value(const Physics *physics, const OutputType *output, const double frame[3],
                    const Sums stations[2])
{
    RealPoint mixed;
    return mix(physics, output, frame, stations, &mixed) ? output_value(physics, output, &mixed)
                                                         : NAN;
}

void mixing_pull_back(const Physics *physics, const OutputType *output, const double frame[3],
                      const Sums stations[2], double seed, Sums pulls[2])
{
    RealPoint mixed, seeds = {0};
    mix(physics, output, frame, stations, &mixed);
    output_pull_back(physics, output, &mixed, PULL_STATE | PULL_TRACE, seed, &seeds);
    for (int s = 0; s < station_count(output); s++) {
        RealPoint point = station_point(&stations[s]), pull = {0};
        physics_pull_back(physics, mixer, &point, PULL_FLUX | PULL_PLACE, physics->components,
                          s ? seeds.trace : seeds.state, &pull);
        pulls[s] = (Sums){.of[THROUGH_SWEEP] = pull.given[GIVEN_VALUE]};
        memcpy(&pulls[s].of[THROUGH_FLUX], pull.flux, sizeof pull.flux);
        memcpy(&pulls[s].of[THROUGH_NORMAL], pull.normal, sizeof pull.normal);
    }
}
