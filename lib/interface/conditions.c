/* Collecting the interface conditions of a case, and moving them in a march. */
#include "interface/conditions.h"

#include "interface/nonreflecting.h"
#include "interface/phase_lag.h"
#include "interface/row_interface.h"
#include "model/rows.h"

/* This rank's cells whose fluxes enter the coupling terms of a row. */
static Group find_flux_cells(Pool *pool, const InterfaceConditions *interfaces, int row)
{
    SCRATCH_POOL(scratch);
    const Mesh *mesh = interfaces->space->mesh;
    bool *is_source = NEW(scratch, bool, interfaces->count);
    bool *is_listed = NEW(scratch, bool, mesh->element_count);
    for (const InterfaceCondition *condition = interfaces->items;
         condition < interfaces->items + interfaces->count; condition++)
        if (condition->boundary.row == row)
            for (int k = 0; k < condition->term_count; k++)
                is_source[condition->terms[k].source] |=
                    condition->terms[k].field == INTERFACE_FLUX;
    Group elements = {0};
    for (int t = 0; t < interfaces->count; t++)
        if (is_source[t])
            for (int k = 0; k < interfaces->items[t].boundary.faces.count; k++) {
                int e = mesh->faces[interfaces->items[t].boundary.faces.members[k]].element[0];
                if (!is_listed[e] && space_cell(interfaces->space, e) != NONE)
                    *APPEND(pool, elements.members, elements.count) =
                        space_cell(interfaces->space, e);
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
    InterfaceConditions *interfaces = NEW(pool, InterfaceConditions, 1);
    *interfaces = (InterfaceConditions){.space = space,
                                        .time_grid = time_grid,
                                        .flux_cells = NEW(pool, Group, setup->row_count),
                                        .motion_pool = pool_new(pool)};
    InterfaceBuilder b = {pool, interfaces, setup};
    for (int r = 0; r < setup->row_count; r++)
        phase_lag_add_conditions(&b, r);
    for (int k = 0; k < setup->interface_count; k++)
        row_interface_add_conditions(&b, &setup->interfaces[k]);
    for (int k = 0; k < setup->boundary_count; k++)
        if (setup->boundaries[k].plane)
            nonreflecting_add_conditions(&b, &setup->boundaries[k]);
    for (int r = 0; r < setup->row_count; r++)
        interfaces->flux_cells[r] = find_flux_cells(pool, interfaces, r);
    interfaces->known_term = NEW(pool, double, interfaces->width);
    interface_conditions_move(interfaces);
    return interfaces->count ? interfaces : NULL;
}

void interface_conditions_move(const InterfaceConditions *interfaces)
{
    const Row *rows = interfaces->space->rows;
    pool_clear(interfaces->motion_pool);
    for (InterfaceCondition *condition = interfaces->items;
         condition && condition < interfaces->items + interfaces->count; condition++) {
        const CoupledBoundary *source = &interfaces->items[condition->partner].boundary;
        const Row *own = &rows[condition->boundary.row], *other = &rows[source->row];
        condition->displacement =
            is_marched(interfaces) ? (other->speed - own->speed) * interfaces->time_grid->times[0]
                                   : 0;
        if (condition->sliding_mortar)
            *condition->sliding_mortar = mortar_between(
                interfaces->motion_pool, interfaces->space, &condition->boundary, source,
                condition->displacement, own->pitch > 0 ? row_sector_width(other) : 0);
    }
}
