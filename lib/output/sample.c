/* Evaluation of a flow anywhere in an element. */
#include "output/sample.h"

#include "base/vec3.h"
#include "hdg/gust.h"
#include "hdg/mesh_data.h"

#include <string.h>

Sampler sampler_new(Pool *pool, const Space *space, Shape shape, Points points)
{
    return (Sampler){points, basis_modal(pool, shape, space->order, points),
                     .geometry = basis_nodal(pool, shape, space->mesh->order, points)};
}

Sampler sampler_on_side(Pool *pool, const Space *space, int cell, int side, Points points)
{
    Shape shape = space->cells[cell].reference->shape, face = shapes[shape].sides[side].shape;
    Points inside = points_new(pool, points.count), images = points_new(pool, points.count);
    for (int p = 0; p < points.count; p++) {
        shape_side_point(shape, side, points.at[p], inside.at[p]);
        shape_symmetry_point(face, space->cells[cell].sides[side].symmetry, points.at[p],
                             images.at[p]);
    }
    Sampler sampler = sampler_new(pool, space, shape, inside);
    sampler.trace = basis_modal(pool, face, space->order, images);
    sampler.side = side;
    return sampler;
}

static void take_trace(const Sampler *sampler, const Local *local, int index, double state[])
{
    const Reference *r = local->reference;
    const double *modes = local->unknowns + r->modes + r->sides[sampler->side].first_mode;
    for (int c = 0; c < local->components; c++, modes += r->modes + r->trace_modes) {
        state[c] = 0;
        for (int i = 0; i < sampler->trace.functions; i++)
            state[c] += local->physics->scale[c] * modes[i] *
                        sampler->trace.value[i * sampler->points.count + index];
    }
}

static Mapping map_point(const Sampler *sampler, const Local *local, int index)
{
    double nodes[MAX_ELEMENT_NODES][3];
    problem_element_nodes(local->problem, local->element, local->instant, nodes);
    return basis_map(&sampler->geometry, index, nodes);
}

double sampler_point(const Sampler *sampler, const Local *local, int index, RealPoint *point)
{
    const Space *space = local->space;
    const double *mode = local->modes;
    *point = (RealPoint){.size = local->geometry->size,
                         .order = space->order,
                         .has = sampler->skips_mesh_data ? 0 : physics_mesh_data(space->physics)};
    for (int group = 0; group <= local->gradients; group++) {
        double *values = POINT_GROUP(point, group, local->gradients);
        for (int c = 0; c < local->components; c++)
            for (int i = 0; i < sampler->basis.functions; i++)
                values[c] += space->physics->scale[c] * *mode++ *
                             sampler->basis.value[i * sampler->points.count + index];
    }
    if (sampler->trace.functions)
        take_trace(sampler, local, index, point->state);
    Mapping map = map_point(sampler, local, index);
    problem_locate(local->problem, local->element, local->instant, map.position, point);
    memcpy(point->grid_velocity, point->row_velocity, sizeof point->grid_velocity);
    mesh_data_set(local->problem, local->element, local->instant, &map, point->has,
                  point->prescribed);
    if (space->physics->has_gust)
        gust_sample(local, point);
    return map.determinant * sampler->points.weights[index];
}

void sampler_reverse(const Sampler *sampler, ReverseSweep *sweep, int index,
                     const RealPoint *adjoint, const AdjointVariables *sums)
{
    const Local *adjoints = &sweep->adjoints;
    const Space *space = adjoints->space;
    double *mode = adjoints->modes;
    for (int group = 0; group <= adjoints->gradients; group++)
        for (int c = 0; c < adjoints->components; c++)
            for (int i = 0; i < sampler->basis.functions; i++)
                *mode++ += space->physics->scale[c] *
                           POINT_GROUP(adjoint, group, adjoints->gradients)[c] *
                           sampler->basis.value[i * sampler->points.count + index];
    sweep->geometry_adjoint->size += adjoint->size;
    double(*nodes)[3] = sums->placements[adjoints->instant].positions +
                        space->mesh->node_start[adjoints->cell->element];
    double spin[3], position_adjoint[3];
    transform_angular_velocity(space->rows[adjoints->cell->row].motion, spin);
    vec3_cross(adjoint->grid_velocity, spin, position_adjoint);
    vec3_add(position_adjoint, 1, adjoint->position);
    if (space->physics->has_gust)
        gust_sample_reverse(adjoints, map_point(sampler, adjoints, index).position, adjoint,
                            position_adjoint);
    for (int n = 0; n < sampler->geometry.functions; n++)
        vec3_add(nodes[n], sampler->geometry.value[n * sampler->points.count + index],
                 position_adjoint);
    const Placement *sum = &sums->placements[adjoints->instant];
    if (space->physics->captures_shocks)
        metric_tensor_reverse(adjoints->problem, adjoints->element, adjoints->instant,
                              &sampler->geometry, index, adjoint->prescribed, sum);
    if (adjoint->prescribed[PRESCRIBED_WALL_DISTANCE] != 0)
        wall_distance_reverse(adjoints->problem, adjoints->element, adjoints->instant,
                              &sampler->geometry, index,
                              adjoint->prescribed[PRESCRIBED_WALL_DISTANCE], sum);
}

double output_value(const Physics *physics, const OutputType *output, const RealPoint *point)
{
    double out[MAX_KERNEL_OUTPUTS];
    output->kernel.real(physics, point, out);
    return out[output->index];
}

double output_transformed_value(const Physics *physics, const OutputType *output,
                                const RealPoint *point, PeriodicTransform transform)
{
    double out[MAX_KERNEL_OUTPUTS];
    output->kernel.real(physics, point, out);
    if (output->vector_component)
        transform_vector(transform, &out[output->index + 1 - output->vector_component],
                         &out[output->index + 1 - output->vector_component]);
    return out[output->index];
}

void output_reverse(const Physics *physics, const OutputType *output, const RealPoint *point,
                    unsigned members, double seed, RealPoint *adjoint)
{
    double seeds[MAX_KERNEL_OUTPUTS] = {0};
    seeds[output->index] = seed;
    physics_reverse(physics, output->kernel, point, members, output->index + 1, seeds, adjoint);
}

/* The quadrature is finer than the solver's, at whose points the error is unusually small. */
Status sample_add_errors(const Problem *problem, const double vector[], int instant, int row,
                         double errors[], double norms[], Error *error)
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    const Physics *physics = space->physics;
    Local local = local_new(scratch, problem, 0);
    Sampler samplers[SHAPE_COUNT] = {0};
    for (int e = 0; e < space->cell_count; e++) {
        if (row != NONE && space->cells[e].row != row)
            continue;
        Shape shape = space->cells[e].reference->shape;
        if (!samplers[shape].points.count)
            samplers[shape] = sampler_new(scratch, space, shape,
                                          points_quadrature(scratch, shape, 2 * space->order + 4));
        local_select(&local, e, instant);
        local_interpolate(&local, vector);
        for (int p = 0; p < samplers[shape].points.count; p++) {
            RealPoint point;
            double volume = sampler_point(&samplers[shape], &local, p, &point);
            double exact[MAX_KERNEL_OUTPUTS];
            TRY(problem_evaluate(problem, e, &space->setup->exact, &point, error));
            physics->equations->prescribed_state.real(physics, &point, exact);
            for (int c = 0; c < space->components; c++) {
                errors[c] += volume * (point.state[c] - exact[c]) * (point.state[c] - exact[c]);
                norms[c] += volume * exact[c] * exact[c];
            }
        }
    }
    return STATUS_OK;
}
