/* The frequencies that might be added to a set, the simplest combinations first. */
#include "driver/frequency_indicator.h"
#include "model/rows.h"

enum { MOST_CANDIDATES = 100, MOST_BASES = 8, PASSING_HARMONICS = 8 };

static Frequencies find_bases(Pool *pool, const Case *setup, int row)
{
    Frequencies bases = {0};
    for (int r = 0; r < setup->row_count; r++) {
        Frequencies forcing =
            row == NONE || r == row ? case_forcing_frequencies(pool, setup, r) : (Frequencies){0};
        for (int k = 0; k < forcing.count; k++)
            frequencies_add(pool, &bases, forcing.values[k]);
    }
    Frequencies arriving =
        row == NONE ? (Frequencies){0} : case_arriving_frequencies(pool, setup, row);
    for (int k = 0; k < arriving.count; k++)
        frequencies_add(pool, &bases, arriving.values[k]);
    return bases;
}

Frequencies frequency_candidates(Pool *pool, const Case *setup, int row)
{
    SCRATCH_POOL(scratch);
    Frequencies set = time_grid_part(setup->time_grid, row == NONE ? 0 : row)->set, all = {0};
    for (int k = 0; k < set.count; k++)
        frequencies_add(scratch, &all, set.values[k]);
    int own = all.count, most = own + MOST_CANDIDATES;

    /* A forcing frequency that the set has goes by the set's digits. */
    Frequencies bases = find_bases(scratch, setup, row);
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
    /* A wake is narrow, and a passage may hold several blades. */
    for (int k = 0; row != NONE && k < PASSING_HARMONICS * bases.count && all.count < most; k++) {
        int times = 1 + k / bases.count;
        frequencies_add(scratch, &all, times * bases.values[k % bases.count]);
    }
    return frequencies_sorted(pool, (Frequencies){all.count - own, all.values + own});
}
