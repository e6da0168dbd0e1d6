/* Renumbering some elements and their traces as a space of their own. */
#include "hdg/subdomain.h"

#include <string.h>

bool subdomain_admits(const Space *space, int element)
{
    const Cell *cell = &space->cells[element];
    for (int s = 0; s < cell->reference->side_count; s++)
        if (cell->sides[s].boundary && cell->sides[s].boundary->type->open_boundary)
            return false;
    return true;
}

/* A copy of the case with only that blade row. */
static const Case *single_row_case(Pool *pool, const Case *whole, int row)
{
    Case *setup = pool_copy(pool, whole, 1, sizeof *whole);
    setup->rows = pool_copy(pool, &whole->rows[row], 1, sizeof *whole->rows);
    setup->row_count = 1;
    setup->row_order = NEW(pool, int, 1);
    setup->interface_count = 0;
    return setup;
}

static int add_indices(Pool *pool, Subdomain *subdomain, int size, const int range[2])
{
    for (int i = range[0]; i < range[1]; i++)
        *APPEND(pool, subdomain->indices, size) = i;
    return size;
}

static void number_unknowns(Pool *pool, Subdomain *subdomain, Group elements, Space *space)
{
    SCRATCH_POOL(scratch);
    const Pattern *whole = &subdomain->whole->space->pattern;
    Pattern *own = &space->pattern;
    int *traces = NEW(scratch, int, whole->block_count); /* the new number plus 1, or 0 */
    BlockLabel *labels = NEW(scratch, BlockLabel, whole->block_count);
    for (int k = 0; k < elements.count; k++) {
        int e = elements.members[k];
        space->cells[k] = subdomain->whole->space->cells[e];
        space->cells[k].row = 0;
        own->interior_start[k + 1] =
            add_indices(pool, subdomain, own->interior_start[k], &whole->interior_start[e]);
        own->link_start[k + 1] = own->link_start[k] + pattern_links(whole, e);
    }
    own->block_start[0] = own->interior_start[elements.count];
    for (Cell *cell = space->cells; cell < space->cells + elements.count; cell++)
        for (Side *side = cell->sides; side < cell->sides + cell->reference->side_count; side++) {
            if (!traces[side->trace]) {
                int t = own->block_count++;
                own->block_start[t + 1] = add_indices(pool, subdomain, own->block_start[t],
                                                      &whole->block_start[side->trace]);
                traces[side->trace] = t + 1;
                labels[t] = whole->halo ? whole->halo->labels[side->trace] : labels[t];
            }
            side->trace = traces[side->trace] - 1;
        }
    space_link_traces(pool, space);
    pattern_set_halo(pool, own, pattern_comm(whole), labels);
}

/* Makes each side that has lost its neighbour a boundary whose trace keeps its value. */
static void fix_cut_traces(Pool *pool, Space *space)
{
    SCRATCH_POOL(scratch);
    double *uses = NEW(scratch, double, space->pattern.block_count);
    Boundary *cut = NEW(pool, Boundary, 1);
    cut->type = &space->physics->equations->subdomain_cut;
    for (const Cell *cell = space->cells; cell < space->cells + space->cell_count; cell++)
        for (int s = 0; s < cell->reference->side_count; s++)
            uses[cell->sides[s].trace]++;
    halo_exchange_blocks(&space->pattern, REDUCE_SUM, uses);
    for (Cell *cell = space->cells; cell < space->cells + space->cell_count; cell++)
        for (Side *side = cell->sides; side < cell->sides + cell->reference->side_count; side++)
            if (!side->boundary && uses[side->trace] == 1) {
                side->boundary = cut;
                cell->on_boundary = true;
            }
}

static const Space *subdomain_space(Pool *pool, Subdomain *subdomain, int row, Group elements)
{
    int count = elements.count;
    Space *space = pool_copy(pool, subdomain->whole->space, 1, sizeof *space);
    space->setup = single_row_case(pool, space->setup, row);
    space->rows = space->setup->rows;
    space->is_subdomain = true;
    space->cell_count = count;
    space->cells = NEW(pool, Cell, count);
    space->pattern = (Pattern){count, .interior_start = NEW(pool, int, count + 1),
                               .block_start = NEW(pool, int, (MAX_SIDES * count + 1)),
                               .link_start = NEW(pool, int, count + 1)};
    number_unknowns(pool, subdomain, elements, space);
    fix_cut_traces(pool, space);
    space->row_range_count = 1;
    space->row_ranges = pool_copy(pool, &(RowRange){0, space->size, 0}, 1, sizeof(RowRange));
    pattern_order(pool, &space->pattern);
    return space;
}

Subdomain *subdomain_new(Pool *pool, const Problem *whole, int row, Group elements)
{
    Subdomain *subdomain = NEW(pool, Subdomain, 1);
    subdomain->whole = whole;
    const Space *space = subdomain_space(pool, subdomain, row, elements);
    const TimeGrid *grid = time_grid_part(whole->time_grid, row);
    subdomain->problem =
        (Problem){.space = space,
                  .time_grid = grid,
                  .size = (size_t)grid->count * space->size,
                  .element_instants = NEW(pool, ElementInstant, (elements.count * grid->count)),
                  .norm_weights = NEW(pool, double, space->size),
                  .norm_terms = whole->norm_terms,
                  .signal_rates = NEW(pool, double, elements.count),
                  .absorber = absorber_of_cells(pool, whole->absorber, elements)};
    for (int i = 0; i < space->size; i++)
        subdomain->problem.norm_weights[i] = whole->norm_weights[subdomain->indices[i]];
    for (int k = 0; k < elements.count; k++) {
        subdomain->problem.signal_rates[k] = whole->signal_rates[elements.members[k]];
        memcpy(&subdomain->problem.element_instants[k * grid->count],
               problem_element_instant(whole, elements.members[k], 0),
               grid->count * sizeof(ElementInstant));
    }
    return subdomain;
}

double *subdomain_restrict(Pool *pool, const Subdomain *subdomain, const double vector[])
{
    size_t size = (size_t)subdomain->problem.space->size;
    double *own = NEW(pool, double, subdomain->problem.size);
    for (size_t i = 0; i < subdomain->problem.size; i++)
        own[i] = vector[i / size * subdomain->whole->space->size + subdomain->indices[i % size]];
    return own;
}

void subdomain_inject(const Subdomain *subdomain, const double own[], double vector[])
{
    size_t size = (size_t)subdomain->problem.space->size;
    for (size_t i = 0; i < subdomain->problem.size; i++)
        vector[i / size * subdomain->whole->space->size + subdomain->indices[i % size]] = own[i];
}
