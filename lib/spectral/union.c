/* The union of sets of frequencies, and instants that sample it. */
#include "spectral/union.h"

#include "spectral/instants.h"

/* Nothing is solved at these instants, so more of them are cheaper than a search for the best. */
enum { OVERSAMPLING = 2 };

const Timeline *timeline_unite(Pool *pool, int count, const Timeline *const lines[])
{
    SCRATCH_POOL(scratch);
    Frequencies all = {0};
    for (int k = 0; k < count; k++)
        for (int j = 0; j < lines[k]->set.count; j++)
            frequencies_add(scratch, &all, lines[k]->set.values[j]);
    for (int k = 0; k < count; k++)
        if (lines[k]->set.count >= all.count)
            return lines[k];
    all = frequencies_sorted(scratch, all);
    int instants = 2 * OVERSAMPLING * all.count + 1;
    return timeline_at(pool, all, instants, instants_spread(scratch, all, instants), 0);
}
