/* Numbering the unknowns of a row, and those of its knots. */
#include "precond/row_system.h"

#include "interface/interface_jacobian.h"
#include "precond/coupling_blocks.h"

/* A plane's waves join all its unknowns. Past this many that costs more than it saves. In
 * 3D the fronts are larger in any case. */
static int largest_plane(const Space *space)
{
    return space->physics->dim == 2 ? 1200 : 4000;
}

typedef struct {
    Pool *pool;
    RowSystem *s;
    const Space *space;
    int *places;    /* [space->size]: the own place of each unknown */
    int *starts;    /* [faces], with ties: where each one's block starts, plus 1 */
    bool *has_flux; /* [faces], likewise */
    Label *labels;  /* [blocks] */
    int link_count, knot_count;
} Numbering;

/* They lie in the space from `first` on, unless that is NONE. */
static void add_unknowns(Numbering *n, int first, int count)
{
    for (int i = 0; i < count; i++, n->s->size++) {
        n->s->unknowns[n->s->size] = n->s->equations[n->s->size] = first == NONE ? NONE : first + i;
        if (first != NONE)
            n->places[first + i] = n->s->size;
    }
}

/* A trace shares its block with its flux, so that pivots can be chosen among both. The fluxes of
 * two faces that meet have, by themselves, the same equation. */
static void add_block(Numbering *n, int first, int count, int face, Label label)
{
    RowSystem *s = n->s;
    add_unknowns(n, first, count);
    if (face != NONE)
        n->starts[face] = s->size - count + 1;
    for (int i = 0; face != NONE && n->has_flux[face] && i < count; i++, s->size++) {
        s->unknowns[s->size] = NONE;
        s->equations[s->size] = s->equations[s->size - count];
        s->equations[s->size - count] = NONE;
    }
    n->labels[s->pattern.block_count] = label;
    s->pattern.block_start[++s->pattern.block_count] = s->size;
}

/* Flags the faces of seams, and those whose fluxes are unknowns. */
static void mark_seams(const InterfaceConditions *ties, bool only_local, bool on_seam[],
                       bool has_flux[])
{
    for (int t = 0; t < ties->count; t++)
        for (int k = 0; k < ties->items[t].seam.faces.count; k++) {
            int face = ties->items[t].seam.faces.members[k];
            on_seam[face] = true;
            has_flux[face] |= !only_local && interface_inner_mortar(ties, t);
        }
}

static void close_element(Numbering *n)
{
    Pattern *pattern = &n->s->pattern;
    int count = ++pattern->element_count;
    pattern->link_start = pool_extend(n->pool, pattern->link_start, (size_t)count, sizeof(int));
    pattern->link_start[count] = n->link_count;
}

static void add_links(Numbering *n, const CoupledBoundary *seam, int first, int end, bool of_fluxes)
{
    for (int c = 0, m = n->space->components; c < m; c++)
        for (int k = first; k < end; k++) {
            int face = seam->faces.members[k], modes = coupled_boundary_face_modes(seam, k);
            if (!n->starts[face])
                add_block(n, NONE, m * modes, face, (Label){face, true});
            for (int i = 0; i < modes; i++)
                *APPEND(n->pool, n->s->pattern.links, n->link_count) =
                    n->starts[face] - 1 + (of_fluxes * m + c) * modes + i;
        }
}

/* See coupling_block_matrix for the order of their unknowns. */
static void add_knot(Numbering *n, const InterfaceConditions *ties, CouplingBlock knot)
{
    CouplingBlockFaces ends = coupling_block_faces(ties, knot);
    if (!space_has_face(n->space, ends.target->faces.members[ends.first_target]))
        return;
    *APPEND(n->pool, n->s->knots, n->knot_count) = knot;
    add_links(n, ends.source, ends.first_source, ends.first_source + ends.faces, false);
    if (knot.has_fluxes)
        add_links(n, ends.source, ends.first_source, ends.first_source + 1, true);
    if (knot.kind == COUPLING_BLOCK_OVERLAP)
        add_links(n, ends.target, ends.first_target, ends.first_target + 1, true);
    close_element(n);
}

static void add_knots(Numbering *n, const InterfaceConditions *ties, bool only_local)
{
    for (int t = 0; t < ties->count; t++) {
        const InterfaceCondition *tie = &ties->items[t];
        const CouplingTerm *inner = only_local ? NULL : interface_inner_mortar(ties, t);
        bool has_waves = false, has_local = false;
        for (int k = 0; k < tie->link_count && tie->seam.row == n->s->row; k++) {
            has_waves |= tie->links[k].wave.count > 0;
            has_local |= coupling_term_is_local(&tie->links[k]);
        }
        for (int k = 0; k < tie->seam.faces.count && has_local; k++)
            add_knot(n, ties, (CouplingBlock){COUPLING_BLOCK_FACE, t, k, inner != NULL});
        for (int k = 0; inner && has_local && k < inner->mortar->count; k++)
            add_knot(n, ties, (CouplingBlock){COUPLING_BLOCK_OVERLAP, t, k, true});
        if (has_waves && !only_local &&
            n->space->components * tie->seam.size <= largest_plane(n->space))
            add_knot(n, ties, (CouplingBlock){COUPLING_BLOCK_PLANE, t, 0, false});
    }
}

/* The names of seams' blocks are their faces, and those of the space's shared ones follow. */
static void add_trace(Numbering *n, int block, const bool on_seam[])
{
    const Pattern *whole = &n->space->pattern;
    int face =
        on_seam && on_seam[n->space->trace_faces[block]] ? n->space->trace_faces[block] : NONE;
    Label label = whole->halo ? whole->halo->labels[block] : (Label){NONE, false};
    label.name = label.name < 0 ? face : n->space->setup->mesh->face_count + label.name;
    add_block(n, whole->block_start[block], pattern_block(whole, block), face, label);
}

static void add_elements(Numbering *n, const bool on_seam[])
{
    const Pattern *whole = &n->space->pattern;
    Group *elements = &n->s->elements;
    for (int e = 0; e < n->space->cell_count; e++)
        if (n->space->cells[e].row == n->s->row) {
            elements->members[elements->count++] = e;
            add_unknowns(n, whole->interior_start[e], pattern_interior(whole, e));
        }
    n->s->pattern.block_start[0] = n->s->size;
    const Stretch *stretch = n->space->stretches;
    for (int b = 0; b < whole->block_count; b++) {
        while (stretch->end <= whole->block_start[b])
            stretch++;
        if (stretch->row == n->s->row)
            add_trace(n, b, on_seam);
    }
    for (const int *e = elements->members; e < elements->members + elements->count; e++) {
        for (int k = whole->link_start[*e]; k < whole->link_start[*e + 1]; k++)
            *APPEND(n->pool, n->s->pattern.links, n->link_count) = n->places[whole->links[k]];
        close_element(n);
    }
}

RowSystem *row_system_new(Pool *pool, const Jacobian *jacobian, int row, bool only_local)
{
    SCRATCH_POOL(scratch);
    const Space *space = jacobian->problem->space;
    const InterfaceConditions *ties = jacobian->problem->interfaces;
    int most = space->size + (ties ? 2 * ties->width : 0),
        faces = ties ? space->setup->mesh->face_count : 0,
        blocks = space->pattern.block_count + faces;
    RowSystem *s = NEW(pool, RowSystem, 1);
    *s = (RowSystem){jacobian,
                     row,
                     .elements = {.members = NEW(pool, int, space->cell_count)},
                     .pattern = {.block_start = NEW(pool, int, blocks + 1),
                                 .link_start = pool_extend(pool, NULL, 0, sizeof(int))},
                     .unknowns = NEW(pool, int, most),
                     .equations = NEW(pool, int, most)};
    Numbering n = {pool,
                   s,
                   space,
                   NEW(scratch, int, space->size),
                   NEW(scratch, int, faces),
                   NEW(scratch, bool, faces),
                   .labels = NEW(scratch, Label, blocks)};
    bool *on_seam = ties ? NEW(scratch, bool, faces) : NULL;
    if (ties)
        mark_seams(ties, only_local, on_seam, n.has_flux);
    add_elements(&n, on_seam);
    if (ties)
        add_knots(&n, ties, only_local);
    const Group *elements = &s->elements;
    Pattern *pattern = &s->pattern;
    pattern->interior_start = NEW(pool, int, pattern->element_count + 1);
    for (int k = 0; k < pattern->element_count; k++)
        pattern->interior_start[k + 1] =
            pattern->interior_start[k] +
            (k < elements->count ? pattern_interior(&space->pattern, elements->members[k]) : 0);
    s->is_whole = !comm_any(space_comm(space), pattern->element_count != space->cell_count ||
                                                   s->size != space->size || n.knot_count);
    if (s->is_whole) {
        *pattern = space->pattern;
        return s;
    }
    pattern_share(pool, pattern, space_comm(space), n.labels);
    pattern_order(pool, pattern);
    return s;
}

void row_system_take(const RowSystem *s, bool transposed, const double vector[], double own[])
{
    const int *places = transposed ? s->unknowns : s->equations;
    size_t size = (size_t)s->jacobian->problem->space->size;
#pragma omp parallel for if (row_system_time_grid(s)->count > 1)
    for (size_t n = 0; n < (size_t)row_system_time_grid(s)->count; n++)
        for (int i = 0; i < s->size; i++)
            own[n * s->size + i] = places[i] == NONE ? 0 : vector[n * size + places[i]];
}

void row_system_put(const RowSystem *s, bool transposed, const double own[], double vector[])
{
    const int *places = transposed ? s->equations : s->unknowns;
    size_t size = (size_t)s->jacobian->problem->space->size;
#pragma omp parallel for if (row_system_time_grid(s)->count > 1)
    for (size_t n = 0; n < (size_t)row_system_time_grid(s)->count; n++)
        for (int i = 0; i < s->size; i++)
            if (places[i] != NONE)
                vector[n * size + places[i]] = own[n * s->size + i];
}
