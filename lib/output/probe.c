/* Sampling a field at a point, and its reverse mode. */
#include "output/probe.h"

#include <string.h>

static Sampler probe_sampler(Pool *pool, const Probe *probe, const Space *space)
{
    Points location = points_new(pool, 1);
    memcpy(location.at[0], probe->at, sizeof probe->at);
    return sampler_new(pool, space, space->mesh->shapes[probe->element], location);
}

double *probe_values(Pool *pool, const Probe *probe, const OutputType *field,
                     const Problem *problem, const double vector[])
{
    SCRATCH_POOL(scratch);
    const Physics *physics = problem->space->physics;
    Local local = local_new(scratch, problem, physics->dim);
    Sampler sampler = probe_sampler(scratch, probe, problem->space);
    int count = time_grid_part(problem->time_grid, probe->row)->count;
    int cell = space_cell(problem->space, probe->element);
    double *values = NEW(pool, double, count);
    if (cell != NONE)
        for (int n = 0; n < count; n++) {
            RealPoint point;
            local_select(&local, cell, n);
            local_interpolate(&local, vector);
            sampler_point(&sampler, &local, 0, &point);
            values[n] = output_value(physics, field, &point);
        }
    comm_allreduce(space_comm(problem->space), REDUCE_SUM, (size_t)count, values);
    return values;
}

void probe_reverse(const Probe *probe, const OutputType *field, const Problem *problem,
                   const double vector[], const double weights[], const AdjointVariables *adjoints)
{
    SCRATCH_POOL(scratch);
    const Physics *physics = problem->space->physics;
    ReverseSweep sweep = reverse_new(scratch, problem, physics->dim);
    Sampler sampler = probe_sampler(scratch, probe, problem->space);
    int cell = space_cell(problem->space, probe->element);
    if (cell == NONE)
        return;
    for (int n = 0; n < problem_time_grid(problem, cell)->count; n++) {
        RealPoint point, adjoint = {0};
        reverse_begin(&sweep, cell, n, vector);
        sampler_point(&sampler, &sweep.local, 0, &point);
        output_reverse(physics, field, &point, MEMBER_STATE | MEMBER_GRADIENT | MEMBER_GEOMETRY,
                       weights[n], &adjoint);
        reverse_to_modes(&sweep);
        sampler_reverse(&sampler, &sweep, 0, &adjoint, adjoints);
        reverse_finish(&sweep, adjoints);
    }
}
