/* Numbering of the unknowns. */
#include "hdg/space.h"

#include "case/rows.h"

#include <limits.h>

static Side *side_at(const Space *space, int face, int neighbour)
{
    const Face *f = &space->setup->mesh->faces[face];
    return &space->cells[f->element[neighbour]].sides[f->side[neighbour]];
}

static void add_stretch(Pool *pool, Space *space, int end, int row)
{
    Stretch last = space->stretch_count ? space->stretches[space->stretch_count - 1] : (Stretch){0};
    if (space->stretch_count && last.row == row)
        space->stretches[space->stretch_count - 1].end = end;
    else
        *APPEND(pool, space->stretches, space->stretch_count) = (Stretch){last.end, end, row};
}

static void number_traces(Pool *pool, Space *space)
{
    SCRATCH_POOL(scratch);
    const Case *setup = space->setup;
    const Mesh *mesh = setup->mesh;
    Pattern *pattern = &space->pattern;
    bool *is_image = NEW(scratch, bool, mesh->face_count);
    for (int k = 0; k < setup->pair_count; k++)
        is_image[setup->pairs[k].image] = !case_pair_lags(setup, &setup->pairs[k]);
    pattern->block_start = NEW(pool, int, mesh->face_count + 1);
    pattern->block_start[0] = pattern->interior_start[space->cell_count];
    for (int f = 0; f < mesh->face_count; f++) {
        if (is_image[f])
            continue;
        int trace = pattern->block_count++;
        pattern->block_start[trace + 1] =
            pattern->block_start[trace] +
            space->components * lattice_count(mesh_face_shape(mesh, f), space->order);
        add_stretch(pool, space, pattern->block_start[trace + 1], case_face_row(setup, f));
        *side_at(space, f, 0) = (Side){trace, .boundary = setup->face_boundaries[f]};
        if (!mesh_face_is_outer(mesh, f))
            *side_at(space, f, 1) = (Side){trace, .symmetry = mesh_face_symmetry(mesh, f)};
        space->cells[mesh->faces[f].element[0]].on_boundary |= setup->face_boundaries[f] != NULL;
    }
    for (const FacePair *pair = setup->pairs; pair && pair < setup->pairs + setup->pair_count;
         pair++)
        if (is_image[pair->image])
            *side_at(space, pair->image, 0) =
                (Side){side_at(space, pair->face, 0)->trace, .symmetry = pair->symmetry};
}

static void turn_plane(Pool *pool, Space *space, const Plane *plane)
{
    for (int k = 0; plane && k < plane->group->count; k++)
        side_at(space, plane->group->members[k], 0)->turn = turn_from_meridian(
            pool, space->setup->baseline, plane, plane->group->members[k], space->order);
}

static void turn_traces(Pool *pool, Space *space)
{
    const Case *setup = space->setup;
    const Turn *turn = NULL;
    for (int k = 0; k < setup->pair_count; k++) {
        const FacePair *pair = &setup->pairs[k];
        int modes = lattice_count(mesh_face_shape(setup->mesh, pair->face), space->order);
        if (!turn || turn->modes != modes || pair->shift.distance != pair[-1].shift.distance)
            turn = turn_by_angle(pool, setup->mesh->dim, modes, pair->shift);
        side_at(space, pair->image, 0)->turn = pair->shift.track.turns ? turn : NULL;
    }
    for (int k = 0; k < 2 * setup->interface_count; k++)
        turn_plane(pool, space, &setup->interfaces[k / 2].sides[k % 2]);
    for (int k = 0; k < setup->boundary_count; k++)
        turn_plane(pool, space, setup->boundaries[k].plane);
}

void space_link_traces(Pool *pool, Space *space)
{
    Pattern *pattern = &space->pattern;
    int *link = pattern->links = NEW(pool, int, pattern->link_start[space->cell_count]);
    for (const Cell *cell = space->cells; cell < space->cells + space->cell_count; cell++)
        for (int c = 0; c < space->components; c++)
            for (int s = 0; s < cell->reference->side_count; s++)
                for (int i = 0, modes = cell->reference->sides[s].modes; i < modes; i++)
                    *link++ = pattern->block_start[cell->sides[s].trace] + c * modes + i;
    space->size = pattern_size(pattern);
}

Status space_new(Pool *pool, const Case *setup, int order, Space **result, Error *error)
{
    const Mesh *mesh = setup->mesh;
    int count = mesh->element_count, components = setup->physics.components;
    Space *space = *result = NEW(pool, Space, 1);
    *space = (Space){
        .setup = setup,
        .physics = &setup->physics,
        .order = order,
        .components = components,
        .cell_count = count,
        .cells = NEW(pool, Cell, count),
        .pattern = {count, .interior_start = NEW(pool, int, count + 1),
                    .link_start = NEW(pool, int, count + 1)},
    };
    /* Turbulence and shocks have fronts inside elements, which can hide between too few points. */
    int surplus = physics_measures(&setup->physics) ? 2 : 0;
    Movement movement = setup->track.turns && setup->physics.has_moving_row ? MESH_TURNS
                        : setup->motion_count                               ? MESH_DEFORMS
                                                                            : MESH_AT_REST;
    int *interior = space->pattern.interior_start, *links = space->pattern.link_start;
    for (int e = 0; e < count; e++) {
        const Reference **reference = &space->references[mesh->shapes[e]];
        if (!*reference)
            *reference =
                reference_new(pool, mesh->shapes[e], order, mesh->order, movement, surplus);
        space->cells[e].reference = *reference;
        interior[e + 1] = interior[e] + components * (*reference)->modes;
        links[e + 1] = links[e] + components * (*reference)->trace_modes;
        space->cells[e].row = setup->element_rows[e];
        add_stretch(pool, space, interior[e + 1], setup->element_rows[e]);
        if (interior[e + 1] + links[e + 1] > INT_MAX / 2)
            return FAIL(
                error,
                "an instant has more than %d unknowns; lower the order or the number of elements",
                INT_MAX / 2);
    }
    number_traces(pool, space);
    if (setup->track.turns && setup->physics.model->is_flow)
        turn_traces(pool, space);
    space_link_traces(pool, space);
    space->deformation = deformation_new(pool, setup);
    return STATUS_OK;
}
