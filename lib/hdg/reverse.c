/* From the pulls of an element's points to those of its unknowns and nodes. */
#include "hdg/reverse.h"

#include "base/vec3.h"
#include "model/rows.h"

#include <string.h>

ReverseSweep reverse_new(Pool *pool, const Problem *problem, int gradients)
{
    size_t bytes = 0;
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++)
        if (problem->space->references[shape])
            bytes += geometry_bytes(problem->space->references[shape]);
    return (ReverseSweep){.local = local_new(pool, problem, gradients),
                          .pulls = local_new(pool, problem, gradients),
                          .geometry = pool_allocate(pool, 1, bytes),
                          .given = pool_allocate(pool, (size_t)problem_most_points(problem->space),
                                                 sizeof(PointData))};
}

void reverse_open(ReverseSweep *reverse, int element, int instant, const double state[])
{
    Local *pulls = &reverse->pulls;
    local_select(&reverse->local, element, instant);
    local_interpolate(&reverse->local, state);
    local_select(pulls, element, instant);
    memset(pulls->values, 0,
           sizeof(double) * (2 + pulls->gradients) * pulls->components *
               pulls->reference->points.count);
    geometry_clear(reverse->geometry, pulls->reference);
    const Physics *physics = pulls->physics;
    if (physics_mesh_data(physics) || physics->has_gust)
        memset(reverse->given, 0, pulls->reference->points.count * sizeof *reverse->given);
}

void reverse_add_prescribed(ReverseSweep *reverse, const PrescribedData *prescribed_data, int index,
                            const RealPoint *pull)
{
    const Local *local = &reverse->local;
    const Geometry *geometry = local->geometry;
    RealPoint at;
    problem_locate(local->problem, local->element, local->instant, geometry->position[index], &at);
    for (int slot = PRESCRIBED_GUST_GRADIENT; slot < PRESCRIBED_COUNT; slot++)
        reverse->given[index][slot] += pull->given[slot];
    const Case *setup = local->space->setup;
    row_evaluate_reverse(setup, &setup->rows[local->cell->row], prescribed_data, &at,
                         geometry->size / 10, pull->given, reverse->geometry->position[index]);
}

void reverse_add_point(ReverseSweep *reverse, const QuadratureBlock *patch, int index,
                       const RealPoint *pull)
{
    const Local *pulls = &reverse->pulls;
    const Reference *r = pulls->reference;
    const Space *space = pulls->space;
    Geometry *geometry = reverse->geometry;
    double *value = pulls->values + index;
    int side = NONE;
    while (side + 1 < r->side_count && index >= r->sides[side + 1].first_point)
        side++;
    for (int group = 0; group < 1 + pulls->gradients + (side != NONE); group++)
        for (int c = 0; c < pulls->components; c++, value += r->points.count)
            *value += space->physics->scale[c] * POINT_GROUP(pull, group, pulls->gradients)[c];
    vec3_add(geometry->position[index], 1, pull->position);
    vec3_add(geometry->grid_velocity[index], 1, pull->grid_velocity);
    if (side == NONE) {
        geometry->size += pull->size;
    } else {
        double per_area = pull->size / pulls->geometry->side_areas[side];
        vec3_add(geometry->normal[index - r->volume_points], 1, pull->normal);
        geometry->volume += per_area;
        geometry->side_areas[side] -= per_area * patch->size;
    }
    if (patch->has) {
        PrescribedData prescribed_data = quadrature_block_prescribed(patch, space->setup);
        RealPoint of_prescribed = *pull;
        if (space->physics->has_gust) /* quadrature_block_point takes it from the grid's velocity */
            vec3_add(&of_prescribed.given[PRESCRIBED_GUST], -1, pull->grid_velocity);
        reverse_add_prescribed(reverse, &prescribed_data, index, &of_prescribed);
    }
}

void reverse_collect(ReverseSweep *reverse)
{
    local_collect_values(&reverse->pulls);
}
