/* Copies of a case and of its space, with other closures and boundary types. */
#include "driver/simplified_model.h"

#include "model/rows.h"
#include "physics/boundary_types.h"

static const Equations *simplify_equations(Pool *pool, const Equations *original,
                                           Simplifications model)
{
    Equations *equations = pool_copy(pool, original, 1, sizeof *original);
    if (model & MODEL_UNIFORM_EDDY_VISCOSITY)
        equations->turbulence.closure = uniform_eddy_viscosity;
    else if (model & MODEL_ROBUST_CLOSURE)
        equations->turbulence.closure = original->turbulence.robust_closure;
    return equations;
}

static Boundary *simplify_boundaries(Pool *pool, const Case *setup, Simplifications model)
{
    Boundary *boundaries =
        pool_copy(pool, setup->boundaries, (size_t)setup->boundary_count, sizeof *boundaries);
    for (Boundary *b = boundaries; b < boundaries + setup->boundary_count; b++) {
        if (model & MODEL_SLIP_WALLS && b->type->is_no_slip)
            b->type = flow_boundary_type("slip");
        if (model & MODEL_THROTTLED_OUTLETS && b->type->open_boundary == OPEN_BOUNDARY_OUTLET) {
            b->type = &throttled_outlet;
            prescribed_set(&b->prescribed_data, PRESCRIBED_VALUE,
                           formula_constant(pool, case_throttle_speed(setup)));
        }
    }
    return boundaries;
}

/* The copy of one of the original case's boundaries. Null stays null. */
static const Boundary *counterpart(const Case *original, const Case *copy, const Boundary *boundary)
{
    return boundary ? &copy->boundaries[boundary - original->boundaries] : NULL;
}

/* The wall distances stay those of the original's no-slip walls. */
static const Case *simplify_case(Pool *pool, const Case *original, Simplifications model)
{
    Case *copy = pool_copy(pool, original, 1, sizeof *original);
    copy->physics.equations = simplify_equations(pool, original->physics.equations, model);
    copy->boundaries = simplify_boundaries(pool, original, model);
    copy->face_boundaries = NEW(pool, const Boundary *, original->mesh->face_count);
    for (int f = 0; f < original->mesh->face_count; f++)
        copy->face_boundaries[f] = counterpart(original, copy, original->face_boundaries[f]);
    return copy;
}

const Space *simplified_space(Pool *pool, const Space *space, Simplifications model)
{
    if (!model)
        return space;
    Space *copy = pool_copy(pool, space, 1, sizeof *space);
    copy->setup = simplify_case(pool, space->setup, model);
    copy->physics = &copy->setup->physics;
    copy->cells = pool_copy(pool, space->cells, (size_t)space->cell_count, sizeof *space->cells);
    for (Cell *cell = copy->cells; cell < copy->cells + copy->cell_count; cell++)
        for (Side *side = cell->sides; side < cell->sides + cell->reference->side_count; side++)
            side->boundary = counterpart(space->setup, copy->setup, side->boundary);
    return copy;
}
