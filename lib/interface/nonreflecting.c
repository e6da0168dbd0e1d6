/* The coupling terms of inlets and outlets. */
#include "interface/nonreflecting.h"

#include "interface/radial_equilibrium.h"
#include "model/rows.h"

#include <math.h>

/* The most circumferential modes to either side of zero. Shorter waves feel the prescribed values.
 */
enum { WAVES_PER_PASSAGE = 8, MAX_WAVES = 48 };

/* The mean keeps the given values, and so its link has no weight. */
static void link_opening(const Builder *b, int tie, CharacteristicOperatorKind kind)
{
    for (int k = 0; k <= b->ties->items[tie].time_grid->set.count; k++) {
        SCRATCH_POOL(scratch);
        Wave *waves;
        int count = list_waves(scratch, b, tie, k, &waves);
        for (const Wave *wave = waves; wave && wave < waves + count; wave++)
            add_link(b, tie, wave_link(b, tie, k, *wave), INTERFACE_WAVES,
                     add_rule(b, tie, kind, *wave), k || wave->wavenumber != 0);
    }
}

void tie_opening(const Builder *b, const Boundary *boundary)
{
    const Row *row = &b->setup->rows[case_face_row(b->setup, boundary->group->members[0])];
    CoupledBoundary *rings;
    int count =
        coupled_boundaries_of_planes(b->pool, b->ties->space, 1, boundary->plane,
                                     fmin(WAVES_PER_PASSAGE * row->passages, MAX_WAVES), &rings);
    for (int k = 0, first = b->ties->count; k < count; k++) {
        int tie = add_tie(b, rings[k]);
        if (boundary->lets_waves_out)
            link_opening(b, tie,
                         boundary->type->opening == OPEN_BOUNDARY_INLET ? OPERATOR_OPEN_INLET
                                                                        : OPERATOR_OPEN_OUTLET);
        if (boundary->radial_equilibrium != EQUILIBRIUM_OFF)
            radial_equilibrium_add_terms(b, boundary->radial_equilibrium, count, rings, first, k);
    }
}
