/* The set of frequencies of each row: listed, harmonics of one, or those of passing blades. */
#include "io/case/sections.h"

#include <math.h>
#include <string.h>

/* A row's name stands for its blade passing, and the sign of a sum of those does not matter. */
static Status read_list(Pool *pool, const Entry *list, const Case *setup, const Row *row,
                        Frequencies *set, Error *error)
{
    char **parts;
    const char *text = "";
    bool has_names = false;
    for (int k = 0, count = text_split(pool, list->text, ',', &parts); k < count; k++) {
        const char *part = parts[k];
        for (const Row *other = setup->rows; row && other < setup->rows + setup->row_count;
             other++) {
            const char *with = text_substitute(pool, part, other->name, row_passing(other, row));
            if (with && row_passing(other, row) == 0)
                return FAIL(error,
                            "%s: frequencies: the blades of '%s' do not pass '%s'; name a row that "
                            "moves past it",
                            list->place, other->name, row->name);
            part = with ? with : part;
        }
        has_names |= part != parts[k];
        text = pool_format(pool, part != parts[k] ? "%s%sabs(%s)" : "%s%s%s", text, k ? ", " : "",
                           part);
    }
    if (frequencies_parse(pool, has_names ? text : list->text, set, error) != STATUS_OK)
        return FAIL_AT(error, "%s: frequencies", list->place);
    return STATUS_OK;
}

/* Rows that move alike and join count as one. */
Frequencies spectra_passing(Pool *pool, const Case *setup, int row)
{
    bool *is_joined = NEW(pool, bool, setup->row_count);
    Frequencies passing = {0};
    is_joined[row] = true;
    for (int round = 0; round < setup->row_count; round++)
        for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
             i++)
            for (int s = 0; s < 2 && !i->mixes; s++) {
                double frequency = row_passing(&setup->rows[i->rows[1 - s]], &setup->rows[row]);
                if (is_joined[i->rows[s]] && frequency > 0)
                    frequencies_add(pool, &passing, frequency);
                is_joined[i->rows[1 - s]] |= is_joined[i->rows[s]] && frequency == 0;
            }
    return passing;
}

bool rows_slide(const Case *setup)
{
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++)
        if (setup->rows[i->rows[0]].speed != setup->rows[i->rows[1]].speed)
            return true;
    return false;
}

static Status read_row(Pool *pool, const Section *time, Case *setup, int number, Frequencies *set,
                       Error *error)
{
    const Row *row = &setup->rows[number];
    const Section *zone = row->section;
    const Section *own = row_has_own_set(row) ? zone : time;
    const Entry *list = section_entry(own, "frequencies");
    double frequency = section_number(zone, "frequency", section_number(time, "frequency", 0));
    int harmonics = 0;
    setup->lists_frequencies |= list != NULL;
    if (list)
        return read_list(pool, list, setup, own == zone ? row : NULL, set, error);
    TRY(section_count(own, "harmonics", 0, MAX_HARMONICS, &harmonics, error));
    if (harmonics && frequency == 0 && !rows_slide(setup))
        return FAIL(error, "%s: [%s] needs the 'frequency' that these are harmonics of", own->place,
                    own->kind);
    if (frequency != 0 && !section_entry(own, "harmonics")) {
        const Section *asking = section_entry(zone, "frequency") ? zone : time;
        return FAIL(error, "%s: [%s] needs the number of 'harmonics' to solve for", asking->place,
                    asking->kind);
    }
    Frequencies bases = frequency > 0 ? (Frequencies){1, &frequency}
                                      : spectra_passing(pool, setup, number),
                all = {0};
    for (int b = 0; b < bases.count; b++)
        for (int k = 1; k <= harmonics; k++)
            frequencies_add(pool, &all, k * bases.values[b]);
    *set = frequencies_sorted(pool, all);
    return frequencies_check(*set, error) == STATUS_OK ? STATUS_OK
                                                       : FAIL_AT(error, "%s", own->place);
}

static bool are_equal(Frequencies a, Frequencies b)
{
    bool equal = a.count == b.count;
    for (int k = 0; equal && k < a.count; k++)
        equal = frequencies_find(b, a.values[k]) == k;
    return equal;
}

/* Sets that count as equal become so, and then share their instants. Without periodic sides there
 * are no waves by which unequal ones could be matched. */
Status spectra_read(Pool *pool, const Section *time, Case *setup, Frequencies **result,
                    Error *error)
{
    Frequencies *sets = *result = NEW(pool, Frequencies, setup->row_count);
    for (int r = 0; r < setup->row_count; r++) {
        TRY(read_row(pool, time, setup, r, &sets[r], error));
        for (int earlier = 0; earlier < r; earlier++)
            sets[r] = are_equal(sets[r], sets[earlier]) ? sets[earlier] : sets[r];
    }
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++) {
        const Row *first = &setup->rows[i->rows[0]], *second = &setup->rows[i->rows[1]];
        if (!i->mixes && (first->pitch == 0 || second->pitch == 0) &&
            !are_equal(sets[i->rows[0]], sets[i->rows[1]]))
            return FAIL(error,
                        "%s: '%s' and '%s' are not both periodic, and so need the same "
                        "frequencies; give them in [time] alone",
                        i->place, first->name, second->name);
    }
    return STATUS_OK;
}

/* The frequency at which all sectors are back where they began, or 0. */
static double find_sector_passing(Pool *pool, const Case *setup)
{
    Frequencies all = {0};
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++) {
        const Row *first = &setup->rows[i->rows[0]];
        double frequency = row_passing(first, &setup->rows[i->rows[1]]) / first->passages;
        if (frequency > 0 && !i->mixes)
            frequencies_add(pool, &all, frequency);
    }
    double period = frequencies_period(frequencies_sorted(pool, all));
    return period > 0 ? 1 / period : 0;
}

/* A march needs no harmonics, and is then analysed at all that its steps resolve. Those of a blade
 * passing belong to the spectral scheme. */
Status spectra_read_march(Pool *pool, const Section *time, const Case *setup, Frequencies *set,
                          Error *error)
{
    const Entry *list = section_entry(time, "frequencies");
    if (list)
        return read_list(pool, list, setup, NULL, set, error);
    double frequency = section_number(time, "frequency", 0);
    int harmonics = frequency > 0 ? MAX_HARMONICS : 0;
    TRY(section_count(time, "harmonics", 0, MAX_HARMONICS, &harmonics, error));
    if (frequency == 0 && rows_slide(setup)) {
        frequency = find_sector_passing(pool, setup);
        harmonics = frequency > 0 ? MAX_HARMONICS : 0;
    }
    if (harmonics && frequency == 0)
        return FAIL(error, "%s: [time] needs the 'frequency' that these are harmonics of",
                    time->place);
    *set = frequencies_harmonic(pool, frequency, harmonics);
    return STATUS_OK;
}
