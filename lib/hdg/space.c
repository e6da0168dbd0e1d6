/* Numbering of the unknowns. */
#include "hdg/space.h"

#include "model/case_motion.h"
#include "model/rows.h"

#include <limits.h>

/* The side by which a face meets its neighbour 0 or 1; null if this rank has no such element. */
static Side *side_at(const Space *space, int face, int neighbour)
{
    const Face *f = &space->mesh->faces[face];
    int cell = f->element[neighbour] == NONE ? NONE : space_cell(space, f->element[neighbour]);
    return cell == NONE ? NULL : &space->cells[cell].sides[f->side[neighbour]];
}

static void set_side(const Space *space, int face, int neighbour, Side side)
{
    Side *own = side_at(space, face, neighbour);
    if (own)
        *own = side;
}

static void extend_row_ranges(Pool *pool, Space *space, int end, int row)
{
    RowRange last =
        space->row_range_count ? space->row_ranges[space->row_range_count - 1] : (RowRange){0};
    if (space->row_range_count && last.row == row)
        space->row_ranges[space->row_range_count - 1].end = end;
    else
        *APPEND(pool, space->row_ranges, space->row_range_count) = (RowRange){last.end, end, row};
}

/* The elements on the two sides of a face's trace. An outer face has the same element on both. A
 * periodic image that shares its partner's trace has NONE. */
typedef struct {
    int first, second;
} Neighbours;

static Neighbours *find_neighbours(Pool *pool, const Case *setup)
{
    const Face *faces = setup->mesh->faces;
    Neighbours *neighbours = NEW(pool, Neighbours, setup->mesh->face_count);
    for (int f = 0; f < setup->mesh->face_count; f++)
        neighbours[f] =
            (Neighbours){faces[f].element[0], faces[f].element[faces[f].element[1] != NONE]};
    for (int k = 0; k < setup->pair_count; k++) {
        const FacePair *pair = &setup->pairs[k];
        if (case_pair_has_phase_lag(setup, pair))
            continue;
        neighbours[pair->face].second = faces[pair->image].element[0];
        neighbours[pair->image] = (Neighbours){NONE, NONE};
    }
    return neighbours;
}

static int trace_size(const Space *space, int face)
{
    return space->components * lattice_count(mesh_face_shape(space->mesh, face), space->order);
}

static void number_traces(Pool *pool, Space *space, const Neighbours neighbours[])
{
    SCRATCH_POOL(scratch);
    const Case *setup = space->setup;
    const Mesh *mesh = setup->mesh;
    Pattern *pattern = &space->pattern;
    int *traces = NEW(scratch, int, mesh->face_count);
    space->trace_faces = NEW(pool, int, mesh->face_count);
    pattern->block_start = NEW(pool, int, mesh->face_count + 1);
    pattern->block_start[0] = pattern->interior_start[space->cell_count];
    for (int f = 0; f < mesh->face_count; f++) {
        space->trace_total += neighbours[f].first != NONE;
        if (neighbours[f].first == NONE ||
            !(partition_owns(space->partition, neighbours[f].first) ||
              partition_owns(space->partition, neighbours[f].second)))
            continue;
        int trace = traces[f] = pattern->block_count++;
        space->trace_faces[trace] = f;
        pattern->block_start[trace + 1] = pattern->block_start[trace] + trace_size(space, f);
        extend_row_ranges(pool, space, pattern->block_start[trace + 1], case_face_row(setup, f));
        set_side(space, f, 0, (Side){trace, .boundary = setup->face_boundaries[f]});
        if (!mesh_face_is_outer(mesh, f))
            set_side(space, f, 1, (Side){trace, .symmetry = mesh_face_symmetry(mesh, f)});
        if (setup->face_boundaries[f] && space_has_face(space, f))
            space->cells[space_cell(space, neighbours[f].first)].on_boundary = true;
    }
    for (const FacePair *pair = setup->pairs; pair && pair < setup->pairs + setup->pair_count;
         pair++)
        if (neighbours[pair->image].first == NONE)
            set_side(space, pair->image, 0, (Side){traces[pair->face], .symmetry = pair->symmetry});
}

static bool lies_between_ranks(const Partition *partition, Neighbours neighbours)
{
    return neighbours.first != NONE &&
           partition->owners[neighbours.first] != partition->owners[neighbours.second];
}

/* A trace between ranks is labelled by its face. The original is on the rank of the later element,
 * which is the one whose value stays when the elements set their traces in turn. */
static void build_halo(Pool *pool, Space *space, const Neighbours neighbours[])
{
    SCRATCH_POOL(scratch);
    const Partition *partition = space->partition;
    int ranks = partition->comm->size, sides = 2 * space->mesh->face_count;
    int *ends = NEW(scratch, int, ranks + 2);
    GatheredLists candidates = {ends, NULL};
    for (int pass = 0; pass < 2; pass++) { /* to count, and then to fill */
        for (int k = 0; k < sides; k++) {
            if (!lies_between_ranks(partition, neighbours[k / 2]))
                continue;
            int owner =
                partition->owners[k % 2 ? neighbours[k / 2].second : neighbours[k / 2].first];
            if (pass) {
                candidates.items[ends[owner + 1]] = k / 2;
                candidates.items[ends[owner + 1] + 1] = trace_size(space, k / 2);
            }
            ends[owner + 2 - pass] += 2;
        }
        if (pass == 0) {
            for (int r = 0; r < ranks; r++)
                ends[r + 2] += ends[r + 1];
            candidates.items = NEW(scratch, int, ends[ranks + 1]);
        }
    }
    BlockLabel *labels = NEW(scratch, BlockLabel, space->pattern.block_count);
    for (int t = 0; t < space->pattern.block_count; t++) {
        Neighbours own = neighbours[space->trace_faces[t]];
        labels[t] = (BlockLabel){
            lies_between_ranks(partition, own) ? space->trace_faces[t] : NONE,
            !partition_owns(partition, own.first > own.second ? own.first : own.second)};
    }
    pattern_set_known_halo(pool, &space->pattern, partition->comm, labels, candidates);
}

static void set_plane_rotations(Pool *pool, Space *space, const Plane *plane)
{
    if (!plane)
        return;
    for (int k = 0; k < plane->group->count; k++)
        if (space_has_face(space, plane->group->members[k]))
            side_at(space, plane->group->members[k], 0)->rotation = trace_rotation_from_meridian(
                pool, space->baseline, plane, plane->group->members[k], space->order);
}

static void set_trace_rotations(Pool *pool, Space *space)
{
    const Case *setup = space->setup;
    const TraceRotation *rotation = NULL;
    for (int k = 0; k < setup->pair_count; k++) {
        const FacePair *pair = &setup->pairs[k];
        int modes = lattice_count(mesh_face_shape(setup->mesh, pair->face), space->order);
        if (!rotation || rotation->modes != modes ||
            pair->transform.distance != pair[-1].transform.distance)
            rotation = trace_rotation_by_angle(pool, setup->mesh->dim, modes, pair->transform);
        if (space_has_face(space, pair->image))
            side_at(space, pair->image, 0)->rotation =
                pair->transform.periodicity.is_rotational ? rotation : NULL;
    }
    for (int k = 0; k < 2 * setup->interface_count; k++)
        set_plane_rotations(pool, space, &setup->interfaces[k / 2].sides[k % 2]);
    for (int k = 0; k < setup->boundary_count; k++)
        set_plane_rotations(pool, space, setup->boundaries[k].plane);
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

static MeshMotionKind mesh_motion_kind(const Case *setup)
{
    if (setup->periodicity.is_rotational && setup->physics.has_moving_row)
        return MESH_ROTATES;
    return setup->motion_count ? MESH_DEFORMS : MESH_AT_REST;
}

Status space_of_rank(Pool *pool, const Case *setup, const Partition *partition, int order,
                     Space **result, Error *error)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = setup->mesh;
    int count = 0, components = setup->physics.components;
    int *cells = partition ? NEW(pool, int, mesh->element_count) : NULL;
    for (int e = 0; e < mesh->element_count; count += partition_owns(partition, e++))
        if (cells)
            cells[e] = partition_owns(partition, e) ? count : NONE;
    Space *space = *result = NEW(pool, Space, 1);
    *space = (Space){
        .setup = setup,
        .mesh = mesh,
        .baseline = setup->baseline,
        .rows = setup->rows,
        .physics = &setup->physics,
        .order = order,
        .components = components,
        .cell_count = count,
        .cells = NEW(pool, Cell, count),
        .pattern = {count, .interior_start = NEW(pool, int, count + 1),
                    .link_start = NEW(pool, int, count + 1)},
        .partition = partition,
        .element_cells = cells,
    };
    /* Turbulence and shocks have fronts inside elements, which too few quadrature points would
     * miss. */
    int extra_degree = physics_mesh_data(&setup->physics) ? 2 : 0;
    MeshMotionKind movement = mesh_motion_kind(setup);
    int *interior = space->pattern.interior_start, *links = space->pattern.link_start;
    for (int e = 0; e < mesh->element_count; e++) {
        const Reference **reference = &space->references[mesh->shapes[e]];
        if (!*reference)
            *reference =
                reference_new(pool, mesh->shapes[e], order, mesh->order, movement, extra_degree);
        int k = space_cell(space, e);
        if (k == NONE)
            continue;
        space->cells[k] = (Cell){*reference, .row = setup->element_rows[e], .element = e};
        interior[k + 1] = interior[k] + components * (*reference)->modes;
        links[k + 1] = links[k] + components * (*reference)->trace_modes;
        extend_row_ranges(pool, space, interior[k + 1], setup->element_rows[e]);
        if (interior[k + 1] + links[k + 1] > INT_MAX / 2)
            return FAIL(
                error,
                "an instant has more than %d unknowns; lower the order or the number of elements",
                INT_MAX / 2);
    }
    const Neighbours *neighbours = find_neighbours(scratch, setup);
    number_traces(pool, space, neighbours);
    if (partition)
        build_halo(pool, space, neighbours);
    if (setup->periodicity.is_rotational && setup->physics.equations->is_flow)
        set_trace_rotations(pool, space);
    space_link_traces(pool, space);
    space->deformation = case_deformation(pool, setup);
    return STATUS_OK;
}

Status space_new(Pool *pool, const Case *setup, int order, Space **space, Error *error)
{
    return space_of_rank(pool, setup, NULL, order, space, error);
}
