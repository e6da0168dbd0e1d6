/* The layout of the prescribed values in an element, and the set-up of a quadrature point. */
#include "hdg/quadrature_block.h"

#include "base/vec3.h"
#include "model/rows.h"

#include <string.h>

static size_t stored_count(const QuadratureBlock *block)
{
    return block->has ? (size_t)(block->end - block->first) * __builtin_popcountll(block->has) : 0;
}

QuadratureBlock quadrature_block_layout(const Space *space, int element, int index, size_t *offset)
{
    const Cell *cell = &space->cells[element];
    const Physics *physics = space->physics;
    Slots everywhere =
        space->setup->volume_data.has | physics_gust_gradient(physics) | physics_mesh_data(physics);
    QuadratureBlock block = {.end = cell->reference->volume_points,
                             .kernel = physics->equations->volume,
                             .has = everywhere};
    *offset = 0;
    for (int s = 0; s < index; s++) {
        const Boundary *boundary = cell->sides[s].boundary;
        *offset += stored_count(&block);
        block = (QuadratureBlock){
            .first = block.end,
            .end = block.end + cell->reference->sides[s].points,
            .kernel = boundary ? boundary->type->kernel : physics->equations->face,
            .boundary = boundary,
            .has = everywhere | (boundary ? boundary->prescribed_data.has : 0)};
    }
    return block;
}

size_t element_prescribed_count(const Space *space, int element)
{
    size_t offset;
    QuadratureBlock last = quadrature_block_layout(
        space, element, space->cells[element].reference->side_count, &offset);
    return offset + stored_count(&last);
}

QuadratureBlock problem_quadrature_block(const Problem *problem, int element, int instant,
                                         int index)
{
    const ElementInstant *data = problem_element_instant(problem, element, instant);
    size_t offset;
    QuadratureBlock block = quadrature_block_layout(problem->space, element, index, &offset);
    block.prescribed = data->prescribed + offset;
    block.order = problem->space->order;
    block.row = problem_row(problem, element);
    block.time = time_grid_time(problem_time_grid(problem, element), instant);
    block.size = index == VOLUME ? data->geometry->size
                                 : data->geometry->volume / data->geometry->side_areas[index - 1];
    return block;
}

void quadrature_block_point(const QuadratureBlock *block, const Reference *reference,
                            const Geometry *geometry, int index, RealPoint *point)
{
    row_locate(block->row, geometry->position[index], block->time, point);
    memcpy(point->grid_velocity, geometry->grid_velocity[index], sizeof point->grid_velocity);
    if (index >= reference->volume_points)
        memcpy(point->normal, geometry->normal[index - reference->volume_points],
               sizeof point->normal);
    point->size = block->size;
    point->order = block->order;
    point->has = block->has;
    if (!block->has)
        return;
    const double *value =
        block->prescribed + (index - block->first) * __builtin_popcountll(block->has);
    for (Slots rest = block->has; rest; rest &= rest - 1)
        point->prescribed[__builtin_ctzll(rest)] = *value++;
    if (block->has & PRESCRIBED_BIT(PRESCRIBED_GUST))
        vec3_add(point->grid_velocity, -1, &point->prescribed[PRESCRIBED_GUST]);
}

PrescribedData quadrature_block_prescribed(const QuadratureBlock *block, const Case *setup)
{
    PrescribedData prescribed_data = setup->volume_data;
    if (block->boundary)
        prescribed_merge(&prescribed_data, &block->boundary->prescribed_data);
    return prescribed_data;
}
