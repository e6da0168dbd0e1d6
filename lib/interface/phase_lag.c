/* The coupling terms of periodic sides with a phase lag. */
#include "interface/phase_lag.h"

#include "model/rows.h"

/* The faces match, so any penalty gives the same solution. A signal speed keeps the equations well
 * scaled. */
void phase_lag_add_conditions(const InterfaceBuilder *b, int row)
{
    const Case *setup = b->setup;
    FacePair *pairs = NULL;
    Group sides[2] = {{0}};
    int count = 0;
    for (const FacePair *pair = setup->pairs; pair && pair < setup->pairs + setup->pair_count;
         pair++)
        if (case_face_row(setup, pair->face) == row && case_pair_has_phase_lag(setup, pair)) {
            *APPEND(b->pool, pairs, count) = *pair;
            *APPEND(b->pool, sides[0].members, sides[0].count) = pair->face;
            *APPEND(b->pool, sides[1].members, sides[1].count) = pair->image;
        }
    if (!count)
        return;
    int first =
        builder_add_condition(b, coupled_boundary_new(b->pool, b->interfaces->space, sides[0]));
    builder_add_condition(b, coupled_boundary_new(b->pool, b->interfaces->space, sides[1]));
    for (int s = 0; s < 2; s++) {
        Mortar mortar = mortar_of_pairs(b->pool, b->interfaces->space, count, pairs, s);
        builder_add_mortar_terms(b, first + s, first + 1 - s,
                                 pool_copy(b->pool, &mortar, 1, sizeof mortar), NONE,
                                 setup->physics.speed_scale);
    }
}
