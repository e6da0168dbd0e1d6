/* The instants of each row for the spectral scheme. */
#include "io/case/sections.h"

#include "base/report.h"
#include "time/dealiasing.h"
#include "time/instants.h"

/* Of a sum or difference of two frequencies, into a member of the set. */
static const double NOTICEABLE_LEAKAGE = 0.05;

static const double *stretch_instants(Pool *pool, Instants known, Frequencies set)
{
    double *times = pool_copy(pool, known.times, (size_t)known.count, sizeof *times);
    for (int n = 0; n < known.count && known.frequency > 0 && set.count; n++)
        times[n] *= known.frequency / set.values[0];
    return times;
}

/* The forcing can only be looked at on a timeline, so this copy of the case has a rough one. */
static const Case *with_rough_time_grid(Pool *pool, const Case *setup, const Frequencies sets[])
{
    Case *rough = pool_copy(pool, setup, 1, sizeof *setup);
    const TimeGrid **parts = NEW(pool, const TimeGrid *, setup->row_count);
    for (int r = 0; r < setup->row_count; r++) {
        int count = 2 * sets[r].count + 1;
        parts[r] = time_grid_at(pool, sets[r], count, instants_spread(pool, sets[r], count), 0);
    }
    rough->time_grid = time_grid_join(pool, setup->row_count, parts);
    return rough;
}

/* Adds the lines of a row's motions and given values, and the blade passing of its neighbours. */
static void add_forcing(Pool *pool, const Case *setup, int row, Lines *forcing)
{
    Lines own = forcing_lines(pool, setup, row);
    Frequencies passing = spectra_passing(pool, setup, row);
    for (int k = 0; k < own.count; k++)
        *APPEND(pool, forcing->items, forcing->count) = own.items[k];
    for (int k = 0; k < passing.count; k++)
        *APPEND(pool, forcing->items, forcing->count) = (Line){passing.values[k], 1};
}

/* Rows that share a set share their instants too, so these suit the forcing of all of them. */
static Instants dealias(Pool *pool, const Section *time, const Case *setup,
                        const Frequencies sets[], int row, int fewest)
{
    SCRATCH_POOL(scratch);
    const Case *rough = with_rough_time_grid(scratch, setup, sets);
    Lines forcing = {0};
    for (int r = 0; r < setup->row_count; r++)
        if (sets[r].values == sets[row].values)
            add_forcing(scratch, rough, r, &forcing);
    Dealiasing choice = dealiasing_choose(pool, sets[row], forcing, fewest);
    if (choice.leakage > NOTICEABLE_LEAKAGE)
        report_warning("%s: %d instants cannot keep all that the set lacks from aliasing onto it; "
                       "smooth the forcing, or use fewer unrelated frequencies",
                       section_place(time, "frequencies"), choice.count);
    return (Instants){choice.count, .times = choice.times};
}

/* Replaces a row's known instants, unless they were chosen for this set. Those of a level of
 * continuation were not: it has fewer frequencies, or no spare instants. */
static Status choose_instants(Pool *pool, const Section *time, const Case *setup,
                              const Frequencies sets[], int row, Instants *instants, Error *error)
{
    Frequencies set = sets[row];
    double factor;
    int count;
    TRY(section_number_or_auto(time, "oversampling", &factor, error));
    if (instants_count(set, factor > 0 ? factor : 1, &count, error) != STATUS_OK)
        return FAIL_AT(error, "%s", section_place(time, "oversampling"));
    bool dealiases = factor == 0 && set.count;
    bool is_known = dealiases ? instants->frequency_count == set.count && instants->count > count
                              : instants->count == count;
    if (is_known)
        instants->times = stretch_instants(pool, *instants, set);
    else if (dealiases)
        *instants = dealias(pool, time, setup, sets, row, 0);
    else
        *instants = (Instants){count, .times = instants_choose(pool, set, count)};
    return STATUS_OK;
}

/* A row with the most frequencies stands for the whole timeline, so it needs the most instants. A
 * row with a smaller set can only outdo it by dealiasing a sharper forcing. */
static void match_largest(Pool *pool, const Section *time, const Case *setup,
                          const Frequencies sets[], Instants each[])
{
    int lead = 0, most = 0;
    for (int r = 0; r < setup->row_count; r++) {
        most = each[r].count > most ? each[r].count : most;
        if (sets[r].count > sets[lead].count ||
            (sets[r].count == sets[lead].count && each[r].count > each[lead].count))
            lead = r;
    }
    if (each[lead].count == most)
        return;
    Instants more = dealias(pool, time, setup, sets, lead, most);
    for (int r = 0; r < setup->row_count; r++)
        each[r] = sets[r].values == sets[lead].values ? more : each[r];
}

Status time_grids_read(Pool *pool, const Section *time, Instants known, Case *setup, Error *error)
{
    const TimeGrid **parts = NEW(pool, const TimeGrid *, setup->row_count);
    Instants *each = NEW(pool, Instants, setup->row_count);
    Frequencies *sets;
    int held;
    TRY(spectra_read(pool, time, setup, &sets, error));
    TRY(section_choice(time, "prescribe_initial", "off|on", &held, error));
    for (int r = 0; r < setup->row_count; r++) {
        if (held && !sets[r].count && !setup->lists_frequencies)
            return FAIL(
                error,
                "%s: a steady case has no other instant to solve for; remove it, or give harmonics",
                section_place(time, "prescribe_initial"));
        each[r] = r < known.row_count ? known.rows[r] : known;
        TRY(choose_instants(pool, time, setup, sets, r, &each[r], error));
    }
    match_largest(pool, time, setup, sets, each);
    /* Nothing but u(0) fixes the mean of a plain integral. */
    held |= setup->physics.rate && !formula_uses_position(setup->physics.rate);
    for (int r = 0; r < setup->row_count; r++) {
        TRY(instants_check(sets[r], each[r].count, each[r].times,
                           section_place(time, "frequencies"), error));
        parts[r] = time_grid_at(pool, sets[r], each[r].count, each[r].times, held);
    }
    setup->time_grid = time_grid_join(pool, setup->row_count, parts);
    return STATUS_OK;
}

static Instants instants_of(const TimeGrid *line, bool stretch)
{
    return (Instants){line->count, line->times, line->set.count,
                      .frequency = stretch && line->set.count ? line->set.values[0] : 0};
}

Instants case_instants(Pool *pool, const Case *setup, bool stretch)
{
    Instants known = instants_of(setup->time_grid, stretch),
             *rows = NEW(pool, Instants, setup->row_count);
    for (known.rows = rows; known.row_count < setup->time_grid->part_count; known.row_count++)
        rows[known.row_count] = instants_of(setup->time_grid->parts[known.row_count], stretch);
    return known;
}
