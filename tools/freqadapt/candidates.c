/* The frequencies that might be added to a set, the simplest combinations first. */
#include "indicator.h"

enum { MOST_CANDIDATES = 100, MOST_BASES = 8 };

Frequencies candidates_find(Pool *pool, const Case *setup)
{
    SCRATCH_POOL(scratch);
    Frequencies set = setup->timeline->set, all = {0};
    for (int k = 0; k < set.count; k++)
        frequencies_add(scratch, &all, set.values[k]);
    int own = all.count, most = own + MOST_CANDIDATES;

    /* A forcing frequency that the set has goes by the set's digits. */
    Frequencies bases = case_forcing_frequencies(scratch, setup, 0);
    for (int k = 0; k < bases.count && all.count < most; k++) {
        frequencies_add(scratch, &all, bases.values[k]);
        bases.values[k] = all.values[frequencies_find(all, bases.values[k])];
    }
    bases.count = bases.count < MOST_BASES ? bases.count : MOST_BASES;
    bases = bases.count ? bases : set;

    Frequencies known = frequencies_sorted(scratch, all);
    frequencies_combine(scratch, &all, known, bases, most);
    Frequencies pairs = frequencies_sorted(scratch, all);
    frequencies_combine(scratch, &all, set, set, most);
    frequencies_combine(scratch, &all, pairs, bases, most);
    return frequencies_sorted(pool, (Frequencies){all.count - own, all.values + own});
}
