/* The frequencies that might be added to a set, the simplest combinations first. */
#include "driver/frequency_indicator.h"
#include "model/rows.h"

enum { MAX_CANDIDATES = 100, MAX_BASES = 8, PASSING_HARMONICS = 8 };

/* The frequencies that force a row, or that reach it from other rows. With NONE, those that force
 * any row. */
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
    int own = all.count, limit = own + MAX_CANDIDATES;

    /* A forcing frequency that the set already has takes the set's exact value. */
    Frequencies bases = find_bases(scratch, setup, row);
    for (int k = 0; k < bases.count && all.count < limit; k++) {
        frequencies_add(scratch, &all, bases.values[k]);
        bases.values[k] = all.values[frequencies_find(all, bases.values[k])];
    }
    bases.count = bases.count < MAX_BASES ? bases.count : MAX_BASES;
    bases = bases.count ? bases : set;

    Frequencies known = frequencies_sorted(scratch, all);
    frequencies_combine(scratch, &all, known, bases, limit);
    Frequencies pairs = frequencies_sorted(scratch, all);
    frequencies_combine(scratch, &all, set, set, limit);
    frequencies_combine(scratch, &all, pairs, bases, limit);
    /* A wake is narrow and a passage may hold several blades, so the higher blade-passing harmonics
     * are candidates too. */
    int multiples = row == NONE ? 0 : PASSING_HARMONICS * bases.count;
    for (int k = 0; k < multiples && all.count < limit; k++) {
        int times = 1 + k / bases.count;
        frequencies_add(scratch, &all, times * bases.values[k % bases.count]);
    }
    return frequencies_sorted(pool, (Frequencies){all.count - own, all.values + own});
}
