/* Which links a case has. */
#include "interface/conditions.h"

#include "interface/nonreflecting.h"
#include "interface/phase_lag.h"
#include "interface/row_interface.h"
#include "model/rows.h"

static Group find_suppliers(Pool *pool, const InterfaceConditions *ties, int row)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = ties->space->mesh;
    bool *is_source = NEW(scratch, bool, ties->count),
         *is_listed = NEW(scratch, bool, mesh->element_count);
    for (const InterfaceCondition *tie = ties->items; tie < ties->items + ties->count; tie++)
        if (tie->seam.row == row)
            for (int k = 0; k < tie->link_count; k++)
                is_source[tie->links[k].source] |= tie->links[k].field == INTERFACE_FLUX;
    Group elements = {0};
    for (int t = 0; t < ties->count; t++)
        if (is_source[t])
            for (int k = 0; k < ties->items[t].seam.faces.count; k++) {
                int e = mesh->faces[ties->items[t].seam.faces.members[k]].element[0];
                if (!is_listed[e] && space_cell(ties->space, e) != NONE)
                    *APPEND(pool, elements.members, elements.count) = space_cell(ties->space, e);
                is_listed[e] = true;
            }
    return elements;
}

InterfaceConditions *interface_conditions_new(Pool *pool, const Space *space,
                                              const TimeGrid *time_grid)
{
    const Case *setup = space->setup;
    if (time_grid->is_sampled ||
        (!setup->marching && !time_grid->set.count && time_grid->time_scale > 0))
        return NULL;
    InterfaceConditions *ties = NEW(pool, InterfaceConditions, 1);
    *ties = (InterfaceConditions){space, time_grid, .suppliers = NEW(pool, Group, setup->row_count),
                                  .motion_pool = pool_new(pool)};
    Builder b = {pool, ties, setup};
    for (int r = 0; r < setup->row_count; r++)
        tie_lagging_sides(&b, r);
    for (int k = 0; k < setup->interface_count; k++)
        tie_interface(&b, &setup->interfaces[k]);
    for (int k = 0; k < setup->boundary_count; k++)
        if (setup->boundaries[k].plane)
            tie_opening(&b, &setup->boundaries[k]);
    for (int r = 0; r < setup->row_count; r++)
        ties->suppliers[r] = find_suppliers(pool, ties, r);
    ties->echo = NEW(pool, double, ties->width);
    interface_conditions_move(ties);
    return ties->count ? ties : NULL;
}

void interface_conditions_move(const InterfaceConditions *ties)
{
    const Row *rows = ties->space->rows;
    pool_clear(ties->motion_pool);
    for (InterfaceCondition *tie = ties->items; tie && tie < ties->items + ties->count; tie++) {
        const CoupledBoundary *source = &ties->items[tie->partner].seam;
        const Row *own = &rows[tie->seam.row], *other = &rows[source->row];
        tie->slip = is_marched(ties) ? (other->speed - own->speed) * ties->time_grid->times[0] : 0;
        if (tie->sliding)
            *tie->sliding = mortar_between(ties->motion_pool, ties->space, &tie->seam, source,
                                           tie->slip, own->pitch > 0 ? row_span(other) : 0);
    }
}
