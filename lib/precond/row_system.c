/* Numbers the unknowns of a blade row and of its coupling blocks. */
#include "precond/row_system.h"

#include "interface/interface_jacobian.h"
#include "precond/coupling_blocks.h"
#include "precond/solver_policy.h"

static int max_plane_unknowns(const Space *space)
{
    return space->physics->dim == 2 ? POLICY.preconditioner.max_plane_unknowns_2d
                                    : POLICY.preconditioner.max_plane_unknowns_3d;
}

typedef struct {
    Pool *pool;
    RowSystem *system;
    const Space *space;
    int *positions;     /* [space->size]: each unknown's position in the row's system */
    int *starts;        /* [faces], with interfaces: where each face's block starts, plus 1 */
    bool *has_flux;     /* [faces], with interfaces: whether the face's fluxes are unknowns */
    BlockLabel *labels; /* [blocks] */
    int link_count, coupling_block_count;
} Numbering;

/* Adds unknowns that lie in the space from `first` on, or that are not in it if `first` is NONE. */
static void add_unknowns(Numbering *n, int first, int count)
{
    for (int i = 0; i < count; i++, n->system->size++) {
        n->system->unknowns[n->system->size] = n->system->equations[n->system->size] =
            first == NONE ? NONE : first + i;
        if (first != NONE)
            n->positions[first + i] = n->system->size;
    }
}

/* A trace shares its block with its flux, so that pivots can be chosen among both. By themselves,
 * the fluxes of two faces that meet would have the same equation. */
static void add_block(Numbering *n, int first, int count, int face, BlockLabel label)
{
    RowSystem *system = n->system;
    add_unknowns(n, first, count);
    if (face != NONE)
        n->starts[face] = system->size - count + 1;
    int fluxes = face != NONE && n->has_flux[face] ? count : 0;
    for (int i = 0; i < fluxes; i++, system->size++) {
        system->unknowns[system->size] = NONE;
        system->equations[system->size] = system->equations[system->size - count];
        system->equations[system->size - count] = NONE;
    }
    n->labels[system->pattern.block_count] = label;
    system->pattern.block_start[++system->pattern.block_count] = system->size;
}

/* Marks the faces of coupled boundaries, and those whose fluxes are unknowns. */
static void mark_coupled_faces(const InterfaceConditions *conditions, bool only_local,
                               bool is_coupled[], bool has_flux[])
{
    for (int t = 0; t < conditions->count; t++)
        for (int k = 0; k < conditions->items[t].boundary.faces.count; k++) {
            int face = conditions->items[t].boundary.faces.members[k];
            is_coupled[face] = true;
            has_flux[face] |= !only_local && interface_inner_mortar(conditions, t);
        }
}

static void finish_element(Numbering *n)
{
    Pattern *pattern = &n->system->pattern;
    int count = ++pattern->element_count;
    pattern->link_start = pool_extend(n->pool, pattern->link_start, (size_t)count, sizeof(int));
    pattern->link_start[count] = n->link_count;
}

static void add_links(Numbering *n, const CoupledBoundary *boundary, int first, int end,
                      bool of_fluxes)
{
    for (int c = 0, m = n->space->components; c < m; c++)
        for (int k = first; k < end; k++) {
            int face = boundary->faces.members[k], modes = coupled_boundary_face_modes(boundary, k);
            if (!n->starts[face])
                add_block(n, NONE, m * modes, face, (BlockLabel){face, true});
            for (int i = 0; i < modes; i++)
                *APPEND(n->pool, n->system->pattern.links, n->link_count) =
                    n->starts[face] - 1 + (of_fluxes * m + c) * modes + i;
        }
}

/* See coupling_block_matrix for the order of a coupling block's unknowns. */
static void add_coupling_block(Numbering *n, const InterfaceConditions *conditions,
                               CouplingBlock block)
{
    CouplingBlockFaces block_faces = coupling_block_faces(conditions, block);
    if (!space_has_face(n->space, block_faces.target->faces.members[block_faces.first_target]))
        return;
    *APPEND(n->pool, n->system->coupling_blocks, n->coupling_block_count) = block;
    add_links(n, block_faces.source, block_faces.first_source,
              block_faces.first_source + block_faces.faces, false);
    if (block.has_fluxes)
        add_links(n, block_faces.source, block_faces.first_source, block_faces.first_source + 1,
                  true);
    if (block.kind == COUPLING_BLOCK_OVERLAP)
        add_links(n, block_faces.target, block_faces.first_target, block_faces.first_target + 1,
                  true);
    finish_element(n);
}

static void add_coupling_blocks(Numbering *n, const InterfaceConditions *conditions,
                                bool only_local)
{
    for (int t = 0; t < conditions->count; t++) {
        const InterfaceCondition *condition = &conditions->items[t];
        if (condition->boundary.row != n->system->row)
            continue;
        const CouplingTerm *inner = only_local ? NULL : interface_inner_mortar(conditions, t);
        bool has_modes = false, has_local = false;
        for (int k = 0; k < condition->term_count; k++) {
            has_modes |= condition->terms[k].wave.count > 0;
            has_local |= coupling_term_is_local(&condition->terms[k]);
        }
        if (has_local)
            for (int k = 0; k < condition->boundary.faces.count; k++)
                add_coupling_block(n, conditions,
                                   (CouplingBlock){COUPLING_BLOCK_FACE, t, k, inner != NULL});
        if (has_local && inner)
            for (int k = 0; k < inner->mortar->count; k++)
                add_coupling_block(n, conditions,
                                   (CouplingBlock){COUPLING_BLOCK_OVERLAP, t, k, true});
        if (has_modes && !only_local &&
            n->space->components * condition->boundary.size <= max_plane_unknowns(n->space))
            add_coupling_block(n, conditions, (CouplingBlock){COUPLING_BLOCK_PLANE, t, 0, false});
    }
}

/* The id of a coupled face's block is the face's number. The ids of the space's shared blocks
 * follow those. */
static void add_trace(Numbering *n, int block, const bool is_coupled[])
{
    const Pattern *whole = &n->space->pattern;
    int face = is_coupled && is_coupled[n->space->trace_faces[block]] ? n->space->trace_faces[block]
                                                                      : NONE;
    BlockLabel label = whole->halo ? whole->halo->labels[block] : (BlockLabel){NONE, false};
    label.id = label.id < 0 ? face : n->space->setup->mesh->face_count + label.id;
    add_block(n, whole->block_start[block], pattern_block(whole, block), face, label);
}

static void add_elements(Numbering *n, const bool is_coupled[])
{
    const Pattern *whole = &n->space->pattern;
    Group *elements = &n->system->elements;
    for (int e = 0; e < n->space->cell_count; e++)
        if (n->space->cells[e].row == n->system->row) {
            elements->members[elements->count++] = e;
            add_unknowns(n, whole->interior_start[e], pattern_interior(whole, e));
        }
    n->system->pattern.block_start[0] = n->system->size;
    const RowRange *range = n->space->row_ranges;
    for (int b = 0; b < whole->block_count; b++) {
        while (range->end <= whole->block_start[b])
            range++;
        if (range->row == n->system->row)
            add_trace(n, b, is_coupled);
    }
    for (const int *e = elements->members; e < elements->members + elements->count; e++) {
        for (int k = whole->link_start[*e]; k < whole->link_start[*e + 1]; k++)
            *APPEND(n->pool, n->system->pattern.links, n->link_count) =
                n->positions[whole->links[k]];
        finish_element(n);
    }
}

RowSystem *row_system_new(Pool *pool, const Jacobian *jacobian, int row, bool only_local)
{
    SCRATCH_POOL(scratch);
    const Space *space = jacobian->problem->space;
    const InterfaceConditions *conditions = jacobian->problem->interfaces;
    int most = space->size + (conditions ? 2 * conditions->width : 0);
    int faces = conditions ? space->setup->mesh->face_count : 0;
    int blocks = space->pattern.block_count + faces;
    RowSystem *system = NEW(pool, RowSystem, 1);
    *system = (RowSystem){.jacobian = jacobian,
                          .row = row,
                          .elements = {.members = NEW(pool, int, space->cell_count)},
                          .pattern = {.block_start = NEW(pool, int, blocks + 1),
                                      .link_start = pool_extend(pool, NULL, 0, sizeof(int))},
                          .unknowns = NEW(pool, int, most),
                          .equations = NEW(pool, int, most)};
    Numbering n = {.pool = pool,
                   .system = system,
                   .space = space,
                   .positions = NEW(scratch, int, space->size),
                   .starts = NEW(scratch, int, faces),
                   .has_flux = NEW(scratch, bool, faces),
                   .labels = NEW(scratch, BlockLabel, blocks)};
    bool *is_coupled = conditions ? NEW(scratch, bool, faces) : NULL;
    if (conditions)
        mark_coupled_faces(conditions, only_local, is_coupled, n.has_flux);
    add_elements(&n, is_coupled);
    if (conditions)
        add_coupling_blocks(&n, conditions, only_local);
    const Group *elements = &system->elements;
    Pattern *pattern = &system->pattern;
    pattern->interior_start = NEW(pool, int, pattern->element_count + 1);
    for (int k = 0; k < pattern->element_count; k++)
        pattern->interior_start[k + 1] =
            pattern->interior_start[k] +
            (k < elements->count ? pattern_interior(&space->pattern, elements->members[k]) : 0);
    system->is_whole =
        !comm_any(space_comm(space), pattern->element_count != space->cell_count ||
                                         system->size != space->size || n.coupling_block_count);
    if (system->is_whole) {
        *pattern = space->pattern;
        return system;
    }
    pattern_set_halo(pool, pattern, space_comm(space), n.labels);
    pattern_order(pool, pattern);
    return system;
}

void row_system_gather(const RowSystem *system, bool transposed, const double vector[],
                       double own[])
{
    const int *positions = transposed ? system->unknowns : system->equations;
    size_t size = (size_t)system->jacobian->problem->space->size;
#pragma omp parallel for if (row_system_time_grid(system)->count > 1)
    for (size_t n = 0; n < (size_t)row_system_time_grid(system)->count; n++)
        for (int i = 0; i < system->size; i++)
            own[n * system->size + i] = positions[i] == NONE ? 0 : vector[n * size + positions[i]];
}

void row_system_scatter(const RowSystem *system, bool transposed, const double own[],
                        double vector[])
{
    const int *positions = transposed ? system->equations : system->unknowns;
    size_t size = (size_t)system->jacobian->problem->space->size;
#pragma omp parallel for if (row_system_time_grid(system)->count > 1)
    for (size_t n = 0; n < (size_t)row_system_time_grid(system)->count; n++)
        for (int i = 0; i < system->size; i++)
            if (positions[i] != NONE)
                vector[n * size + positions[i]] = own[n * system->size + i];
}
