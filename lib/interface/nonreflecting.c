/* The coupling terms of inlets and outlets. */
#include "interface/nonreflecting.h"

#include "interface/radial_equilibrium.h"
#include "model/rows.h"

#include <math.h>

/* The limit on circumferential modes to either side of zero. Shorter waves feel the prescribed
 * values. */
enum { WAVES_PER_PASSAGE = 8, MAX_WAVES = 48 };

/* The mean over time and pitch keeps the prescribed values, so its term has the factor 0. */
static void add_nonreflecting_terms(const InterfaceBuilder *b, int condition,
                                    CharacteristicOperatorKind kind)
{
    for (int k = 0; k <= b->interfaces->items[condition].time_grid->set.count; k++) {
        SCRATCH_POOL(scratch);
        Wave *waves;
        int count = builder_list_waves(scratch, b, condition, k, &waves);
        for (const Wave *wave = waves; wave && wave < waves + count; wave++)
            builder_add_term(b, condition, builder_wave_term(b, condition, k, *wave),
                             INTERFACE_PRIMITIVES, builder_add_operator(b, condition, kind, *wave),
                             k || wave->wavenumber != 0);
    }
}

void nonreflecting_add_conditions(const InterfaceBuilder *b, const Boundary *boundary)
{
    const Row *row = &b->setup->rows[case_face_row(b->setup, boundary->group->members[0])];
    CoupledBoundary *rings;
    int count =
        coupled_boundaries_of_planes(b->pool, b->interfaces->space, 1, boundary->plane,
                                     fmin(WAVES_PER_PASSAGE * row->passages, MAX_WAVES), &rings);
    for (int k = 0, first = b->interfaces->count; k < count; k++) {
        int condition = builder_add_condition(b, rings[k]);
        if (boundary->is_nonreflecting)
            add_nonreflecting_terms(b, condition,
                                    boundary->type->open_boundary == OPEN_BOUNDARY_INLET
                                        ? OPERATOR_NONREFLECTING_INLET
                                        : OPERATOR_NONREFLECTING_OUTLET);
        if (boundary->radial_equilibrium != EQUILIBRIUM_OFF)
            radial_equilibrium_add_terms(b, boundary->radial_equilibrium, count, rings, first, k);
    }
}
