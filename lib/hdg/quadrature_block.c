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
        space->setup->everywhere.has | physics_gust_gradient(physics) | physics_mesh_data(physics);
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
    const ElementInstant *frame = problem_element_instant(problem, element, instant);
    size_t offset;
    QuadratureBlock patch = quadrature_block_layout(problem->space, element, index, &offset);
    patch.given = frame->given + offset;
    patch.order = problem->space->order;
    patch.row = problem_row(problem, element);
    patch.time = time_grid_time(problem_time_grid(problem, element), instant);
    patch.size = index == VOLUME ? frame->geometry->size
                                 : frame->geometry->volume / frame->geometry->side_areas[index - 1];
    return patch;
}

void quadrature_block_point(const QuadratureBlock *patch, const Reference *reference,
                            const Geometry *geometry, int index, RealPoint *point)
{
    row_locate(patch->row, geometry->position[index], patch->time, point);
    memcpy(point->grid_velocity, geometry->grid_velocity[index], sizeof point->grid_velocity);
    if (index >= reference->volume_points)
        memcpy(point->normal, geometry->normal[index - reference->volume_points],
               sizeof point->normal);
    point->size = patch->size;
    point->order = patch->order;
    point->has = patch->has;
    if (!patch->has)
        return;
    const double *value = patch->given + (index - patch->first) * __builtin_popcountll(patch->has);
    for (Slots rest = patch->has; rest; rest &= rest - 1)
        point->given[__builtin_ctzll(rest)] = *value++;
    if (patch->has & PRESCRIBED_BIT(PRESCRIBED_GUST))
        vec3_add(point->grid_velocity, -1, &point->given[PRESCRIBED_GUST]);
}

PrescribedData quadrature_block_prescribed(const QuadratureBlock *patch, const Case *setup)
{
    PrescribedData prescribed_data = setup->everywhere;
    if (patch->boundary)
        prescribed_merge(&prescribed_data, &patch->boundary->prescribed_data);
    return prescribed_data;
}
