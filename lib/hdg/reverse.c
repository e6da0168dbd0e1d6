/* From the adjoints of a kernel's inputs to those of an element's values and geometry. */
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
                          .adjoints = local_new(pool, problem, gradients),
                          .geometry_adjoint = pool_allocate(pool, 1, bytes),
                          .prescribed_adjoint = pool_allocate(
                              pool, (size_t)problem_max_points(problem->space), sizeof(PointData))};
}

void reverse_begin(ReverseSweep *sweep, int element, int instant, const double state[])
{
    Local *adjoints = &sweep->adjoints;
    local_select(&sweep->local, element, instant);
    local_interpolate(&sweep->local, state);
    local_select(adjoints, element, instant);
    memset(adjoints->values, 0,
           sizeof(double) * (2 + adjoints->gradients) * adjoints->components *
               adjoints->reference->points.count);
    geometry_clear(sweep->geometry_adjoint, adjoints->reference);
    const Physics *physics = adjoints->physics;
    if (physics_mesh_data(physics) || physics->has_gust)
        memset(sweep->prescribed_adjoint, 0,
               adjoints->reference->points.count * sizeof *sweep->prescribed_adjoint);
}

void reverse_add_prescribed(ReverseSweep *sweep, const PrescribedData *prescribed_data, int index,
                            const RealPoint *adjoint)
{
    const Local *local = &sweep->local;
    const Geometry *geometry = local->geometry;
    RealPoint at;
    problem_locate(local->problem, local->element, local->instant, geometry->position[index], &at);
    for (int slot = PRESCRIBED_GUST_GRADIENT; slot < PRESCRIBED_COUNT; slot++)
        sweep->prescribed_adjoint[index][slot] += adjoint->prescribed[slot];
    const Case *setup = local->space->setup;
    row_evaluate_reverse(setup, &setup->rows[local->cell->row], prescribed_data, &at,
                         geometry->size / 10, adjoint->prescribed,
                         sweep->geometry_adjoint->position[index]);
}

void reverse_add_point(ReverseSweep *sweep, const QuadratureBlock *block, int index,
                       const RealPoint *adjoint)
{
    const Local *adjoints = &sweep->adjoints;
    const Reference *r = adjoints->reference;
    const Space *space = adjoints->space;
    Geometry *geometry = sweep->geometry_adjoint;
    double *value = adjoints->values + index;
    int side = NONE;
    while (side + 1 < r->side_count && index >= r->sides[side + 1].first_point)
        side++;
    for (int group = 0; group < 1 + adjoints->gradients + (side != NONE); group++)
        for (int c = 0; c < adjoints->components; c++, value += r->points.count)
            *value +=
                space->physics->scale[c] * POINT_GROUP(adjoint, group, adjoints->gradients)[c];
    vec3_add(geometry->position[index], 1, adjoint->position);
    vec3_add(geometry->grid_velocity[index], 1, adjoint->grid_velocity);
    if (side == NONE) {
        geometry->size += adjoint->size;
    } else {
        double per_area = adjoint->size / adjoints->geometry->side_areas[side];
        vec3_add(geometry->normal[index - r->volume_points], 1, adjoint->normal);
        geometry->volume += per_area;
        geometry->side_areas[side] -= per_area * block->size;
    }
    if (block->has) {
        PrescribedData prescribed_data = quadrature_block_prescribed(block, space->setup);
        RealPoint prescribed_adjoint = *adjoint;
        if (space->physics->has_gust) /* the grid velocity has the gust subtracted */
            vec3_add(&prescribed_adjoint.prescribed[PRESCRIBED_GUST], -1, adjoint->grid_velocity);
        reverse_add_prescribed(sweep, &prescribed_data, index, &prescribed_adjoint);
    }
}

void reverse_to_modes(ReverseSweep *sweep)
{
    local_values_transposed(&sweep->adjoints);
}
