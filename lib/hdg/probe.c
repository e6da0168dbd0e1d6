/* Sampling a field at a point, and its transpose. */
#include "hdg/probe.h"

#include <string.h>

static Sampler probe_sampler(Pool *pool, const Probe *probe, const Space *space)
{
    Points place = points_new(pool, 1);
    memcpy(place.at[0], probe->at, sizeof probe->at);
    return sampler_new(pool, space, space->cells[probe->element].reference->shape, place);
}

double *probe_values(Pool *pool, const Probe *probe, const OutputType *field,
                     const Problem *problem, const double vector[])
{
    SCRATCH_POOL(scratch);
    const Physics *physics = problem->space->physics;
    Local local = local_new(scratch, problem, physics->dim);
    Sampler sampler = probe_sampler(scratch, probe, problem->space);
    int count = problem_timeline(problem, probe->element)->count;
    double *values = NEW(pool, double, count);
    for (int n = 0; n < count; n++) {
        RealPoint point;
        local_select(&local, probe->element, n);
        local_interpolate(&local, vector);
        sampler_point(&sampler, &local, 0, &point);
        values[n] = output_value(physics, field, &point);
    }
    return values;
}

void probe_pull_back(const Probe *probe, const OutputType *field, const Problem *problem,
                     const double vector[], const double weights[], const Pulls *pulls)
{
    SCRATCH_POOL(scratch);
    const Physics *physics = problem->space->physics;
    Reverse reverse = reverse_new(scratch, problem, physics->dim);
    Sampler sampler = probe_sampler(scratch, probe, problem->space);
    for (int n = 0; n < problem_timeline(problem, probe->element)->count; n++) {
        RealPoint point, pull = {0};
        reverse_open(&reverse, probe->element, n, vector);
        sampler_point(&sampler, &reverse.local, 0, &point);
        output_pull_back(physics, field, &point, PULL_STATE | PULL_GRADIENT | PULL_PLACE,
                         weights[n], &pull);
        reverse_collect(&reverse);
        sampler_pull_back(&sampler, &reverse, 0, &pull, pulls);
        reverse_close(&reverse, pulls);
    }
}
