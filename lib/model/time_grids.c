/* Choosing the instants of each row for the spectral scheme. */
#include "model/time_grids.h"

#include "base/report.h"
#include "model/forcing.h"
#include "model/frequency_sets.h"
#include "time/dealiasing.h"
#include "time/instants.h"

/* The fraction of a sum or difference of two frequencies that may alias onto a member of the set
 * without a warning. */
static const double NOTICEABLE_LEAKAGE = 0.05;

static const double *rescale_instants(Pool *pool, Instants earlier, Frequencies set)
{
    double *times = pool_copy(pool, earlier.times, (size_t)earlier.count, sizeof *times);
    for (int n = 0; n < earlier.count && earlier.frequency > 0 && set.count; n++)
        times[n] *= earlier.frequency / set.values[0];
    return times;
}

/* The forcing can be analysed only on a time grid, so this copy of the case gets a provisional
 * grid. */
static const Case *with_provisional_time_grid(Pool *pool, const Case *setup,
                                              const Frequencies sets[])
{
    Case *provisional = pool_copy(pool, setup, 1, sizeof *setup);
    const TimeGrid **parts = NEW(pool, const TimeGrid *, setup->row_count);
    for (int r = 0; r < setup->row_count; r++) {
        int count = 2 * sets[r].count + 1;
        parts[r] = time_grid_at(pool, sets[r], count, instants_spread(pool, sets[r], count), 0);
    }
    provisional->time_grid = time_grid_of_parts(pool, setup->row_count, parts);
    return provisional;
}

/* Adds the spectral lines of a row's motions and prescribed values, and the blade passing
 * frequencies of its neighbours. */
static void add_forcing(Pool *pool, const Case *setup, int row, SpectralLines *forcing)
{
    SpectralLines own = forcing_lines(pool, setup, row);
    Frequencies passing = blade_passing_frequencies(pool, setup, row);
    for (int k = 0; k < own.count; k++)
        *APPEND(pool, forcing->items, forcing->count) = own.items[k];
    for (int k = 0; k < passing.count; k++)
        *APPEND(pool, forcing->items, forcing->count) = (SpectralLine){passing.values[k], 1};
}

/* Rows that share a frequency set share their instants too, so the instants must suit the forcing
 * of all those rows. */
static Instants dealias(Pool *pool, const Case *setup, const Frequencies sets[], int row,
                        int fewest)
{
    SCRATCH_POOL(scratch);
    const Case *provisional = with_provisional_time_grid(scratch, setup, sets);
    SpectralLines forcing = {0};
    for (int r = 0; r < setup->row_count; r++)
        if (sets[r].values == sets[row].values)
            add_forcing(scratch, provisional, r, &forcing);
    Dealiasing choice = dealiasing_choose(pool, sets[row], forcing, fewest);
    if (choice.leakage > NOTICEABLE_LEAKAGE)
        report_warning("%s: %d instants cannot keep all that the set lacks from aliasing onto it; "
                       "smooth the forcing, or use fewer unrelated frequencies",
                       spectrum_location(&setup->description->time.spectrum), choice.count);
    return (Instants){choice.count, .times = choice.times};
}

/* Replaces a row's known instants, unless they were chosen for this set. The instants of a
 * continuation level were not: such a level has fewer frequencies, or no oversampling. */
static Status choose_instants(Pool *pool, const Case *setup, const Frequencies sets[], int row,
                              Instants *instants, Error *error)
{
    Frequencies set = sets[row];
    double factor = setup->description->time.oversampling;
    int count;

    if (instants_count(set, factor > 0 ? factor : 1, &count, error) != STATUS_OK)
        return FAIL_AT(error, "%s", setup->description->time.oversampling_location);
    bool dealiases = factor == 0 && set.count;
    bool is_known = dealiases ? instants->frequency_count == set.count && instants->count > count
                              : instants->count == count;
    if (is_known)
        instants->times = rescale_instants(pool, *instants, set);
    else if (dealiases)
        *instants = dealias(pool, setup, sets, row, 0);
    else
        *instants = (Instants){count, .times = instants_choose(pool, set, count)};
    return STATUS_OK;
}

/* The row with the most frequencies represents the joined time grid, so that row must have the most
 * instants. A row with a smaller set can have more only by dealiasing a sharper forcing. */
static void match_largest(Pool *pool, const Case *setup, const Frequencies sets[],
                          Instants instants[])
{
    int leader = 0, most = 0;
    for (int r = 0; r < setup->row_count; r++) {
        most = instants[r].count > most ? instants[r].count : most;
        if (sets[r].count > sets[leader].count ||
            (sets[r].count == sets[leader].count && instants[r].count > instants[leader].count))
            leader = r;
    }
    if (instants[leader].count == most)
        return;
    Instants more = dealias(pool, setup, sets, leader, most);
    for (int r = 0; r < setup->row_count; r++)
        instants[r] = sets[r].values == sets[leader].values ? more : instants[r];
}

Status time_grids_build(Pool *pool, Instants earlier, Case *setup, Error *error)
{
    const TimeGrid **parts = NEW(pool, const TimeGrid *, setup->row_count);
    Instants *instants = NEW(pool, Instants, setup->row_count);
    Frequencies *sets;
    Setting prescribe_initial = setup->description->time.prescribe_initial;
    int fixed_count = prescribe_initial.value;
    TRY(frequency_sets_of_rows(pool, setup, &sets, error));

    for (int r = 0; r < setup->row_count; r++) {
        if (fixed_count && !sets[r].count && !setup->lists_frequencies)
            return FAIL(
                error,
                "%s: a steady case has no other instant to solve for; remove it, or give harmonics",
                prescribe_initial.location);
        instants[r] = r < earlier.row_count ? earlier.rows[r] : earlier;
        TRY(choose_instants(pool, setup, sets, r, &instants[r], error));
    }
    match_largest(pool, setup, sets, instants);
    /* If du/dt does not depend on u, then only u(0) determines the mean of u. */
    fixed_count |= setup->physics.rate && !formula_uses_position(setup->physics.rate);
    for (int r = 0; r < setup->row_count; r++) {
        TRY(instants_check(sets[r], instants[r].count, instants[r].times,
                           spectrum_location(&setup->description->time.spectrum), error));
        parts[r] = time_grid_at(pool, sets[r], instants[r].count, instants[r].times, fixed_count);
    }
    setup->time_grid = time_grid_of_parts(pool, setup->row_count, parts);
    return STATUS_OK;
}
