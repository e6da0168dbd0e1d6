/* Numbering the unknowns of a row, and those of its knots. */
#include "solve/subsystem.h"

#include "solve/knots.h"

/* A plane's waves join all its unknowns. Past this many that costs more than it saves. In
 * 3D the fronts are larger in any case. */
static int largest_plane(const Space *space)
{
    return space->physics->dim == 2 ? 1200 : 4000;
}

typedef struct {
    Pool *pool;
    Subsystem *s;
    const Space *space;
    int *traces, *fluxes; /* [space->size]: the own place of each unknown, and of its flux */
    int link_count, knot_count;
} Numbering;

static void add_unknowns(Numbering *n, int first, int end, int places[])
{
    for (int i = first; i < end; i++) {
        places[i] = n->s->size++;
        n->s->unknowns[places[i]] = places == n->traces ? i : NONE;
        n->s->equations[places[i]] = i;
        if (places == n->fluxes)
            n->s->equations[n->traces[i]] = NONE;
    }
}

/* A trace shares its block with its flux, so that pivots can be chosen among both. The fluxes of
 * two faces that meet have, by themselves, the same equation. */
static void add_block(Numbering *n, int block, bool has_flux)
{
    Pattern *pattern = &n->s->pattern;
    const int *start = &n->space->pattern.block_start[block];
    add_unknowns(n, start[0], start[1], n->traces);
    if (has_flux)
        add_unknowns(n, start[0], start[1], n->fluxes);
    pattern->block_start[++pattern->block_count] = n->s->size;
}

static void mark_fluxes(const Ties *ties, bool has_flux[])
{
    for (int t = 0; t < ties->count; t++)
        for (int k = 0; k < ties->items[t].seam.faces.count && tie_inner_mortar(ties, t); k++)
            has_flux[space_side(ties->space, ties->items[t].seam.faces.members[k])->trace] = true;
}

static void close_element(Numbering *n)
{
    Pattern *pattern = &n->s->pattern;
    int count = ++pattern->element_count;
    pattern->link_start = pool_extend(n->pool, pattern->link_start, (size_t)count, sizeof(int));
    pattern->link_start[count] = n->link_count;
}

static void add_links(Numbering *n, const Seam *seam, int first, int end, const int places[])
{
    for (int c = 0; c < n->space->components; c++)
        for (int i = seam->first_modes[first]; i < seam->first_modes[end]; i++)
            *APPEND(n->pool, n->s->pattern.links, n->link_count) =
                places[seam->places[c * seam->size + i]];
}

/* See knot_matrix for the order of their unknowns. */
static void add_knot(Numbering *n, const Ties *ties, Knot knot)
{
    KnotEnds ends = knot_ends(ties, knot);
    *APPEND(n->pool, n->s->knots, n->knot_count) = knot;
    add_links(n, ends.source, ends.first_source, ends.first_source + ends.faces, n->traces);
    if (knot.has_fluxes)
        add_links(n, ends.source, ends.first_source, ends.first_source + 1, n->fluxes);
    if (knot.kind == KNOT_OVERLAP)
        add_links(n, ends.target, ends.first_target, ends.first_target + 1, n->fluxes);
    close_element(n);
}

static void add_knots(Numbering *n, const Ties *ties, bool only_local)
{
    for (int t = 0; t < ties->count; t++) {
        const Tie *tie = &ties->items[t];
        const Link *inner = only_local ? NULL : tie_inner_mortar(ties, t);
        bool has_waves = false, has_local = false;
        for (int k = 0; k < tie->link_count && tie->seam.row == n->s->row; k++) {
            has_waves |= tie->links[k].wave.count > 0;
            has_local |= link_is_local(&tie->links[k]);
        }
        for (int k = 0; k < tie->seam.faces.count && has_local; k++)
            add_knot(n, ties, (Knot){KNOT_FACE, t, k, inner != NULL});
        for (int k = 0; inner && has_local && k < inner->mortar->count; k++)
            add_knot(n, ties, (Knot){KNOT_OVERLAP, t, k, true});
        if (has_waves && !only_local &&
            n->space->components * tie->seam.size <= largest_plane(n->space))
            add_knot(n, ties, (Knot){KNOT_PLANE, t, 0, false});
    }
}

static void add_elements(Numbering *n, const bool has_flux[])
{
    const Pattern *whole = &n->space->pattern;
    const Group *elements = &n->s->elements;
    for (const int *e = elements->members; e < elements->members + elements->count; e++)
        add_unknowns(n, whole->interior_start[*e], whole->interior_start[*e + 1], n->traces);
    n->s->pattern.block_start[0] = n->s->size;
    const Stretch *stretch = n->space->stretches;
    for (int b = 0; b < whole->block_count; b++) {
        while (stretch->end <= whole->block_start[b])
            stretch++;
        if (stretch->row == n->s->row)
            add_block(n, b, has_flux[b]);
    }
    for (const int *e = elements->members; e < elements->members + elements->count; e++) {
        for (int k = whole->link_start[*e]; k < whole->link_start[*e + 1]; k++)
            *APPEND(n->pool, n->s->pattern.links, n->link_count) = n->traces[whole->links[k]];
        close_element(n);
    }
}

Subsystem *subsystem_new(Pool *pool, const Jacobian *jacobian, int row, bool only_local)
{
    SCRATCH_POOL(scratch);
    const Space *space = jacobian->problem->space;
    const Ties *ties = jacobian->problem->ties;
    const Group *elements = &space->setup->rows[row].elements;
    int most = space->size + (ties ? ties->width : 0);
    Subsystem *s = NEW(pool, Subsystem, 1);
    *s = (Subsystem){jacobian,
                     row,
                     .elements = {.count = elements->count,
                                  .members = pool_copy(pool, elements->members,
                                                       (size_t)elements->count, sizeof(int))},
                     .pattern = {.block_start = NEW(pool, int, space->pattern.block_count + 1),
                                 .link_start = pool_extend(pool, NULL, 0, sizeof(int))},
                     .unknowns = NEW(pool, int, most),
                     .equations = NEW(pool, int, most)};
    Numbering n = {pool, s, space, NEW(scratch, int, space->size),
                   .fluxes = NEW(scratch, int, space->size)};
    bool *has_flux = NEW(scratch, bool, space->pattern.block_count);
    if (ties && !only_local)
        mark_fluxes(ties, has_flux);
    add_elements(&n, has_flux);
    if (ties)
        add_knots(&n, ties, only_local);
    Pattern *pattern = &s->pattern;
    pattern->interior_start = NEW(pool, int, pattern->element_count + 1);
    for (int k = 0; k < pattern->element_count; k++)
        pattern->interior_start[k + 1] =
            pattern->interior_start[k] +
            (k < elements->count ? pattern_interior(&space->pattern, elements->members[k]) : 0);
    s->is_whole =
        pattern->element_count == space->cell_count && s->size == space->size && !n.knot_count;
    if (s->is_whole)
        *pattern = space->pattern;
    else
        pattern_order(pool, pattern);
    return s;
}

void subsystem_take(const Subsystem *s, bool transposed, const double vector[], double own[])
{
    const int *places = transposed ? s->unknowns : s->equations;
    size_t size = (size_t)s->jacobian->problem->space->size;
#pragma omp parallel for if (subsystem_timeline(s)->count > 1)
    for (size_t n = 0; n < (size_t)subsystem_timeline(s)->count; n++)
        for (int i = 0; i < s->size; i++)
            own[n * s->size + i] = places[i] == NONE ? 0 : vector[n * size + places[i]];
}

void subsystem_put(const Subsystem *s, bool transposed, const double own[], double vector[])
{
    const int *places = transposed ? s->equations : s->unknowns;
    size_t size = (size_t)s->jacobian->problem->space->size;
#pragma omp parallel for if (subsystem_timeline(s)->count > 1)
    for (size_t n = 0; n < (size_t)subsystem_timeline(s)->count; n++)
        for (int i = 0; i < s->size; i++)
            if (places[i] != NONE)
                vector[n * size + places[i]] = own[n * s->size + i];
}
