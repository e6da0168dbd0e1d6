/* Frequency sets from a list, from the harmonics of a fundamental, or from the blade passing. */
#include "model/frequency_sets.h"

#include "model/rows.h"

#include <math.h>
#include <string.h>

/* The case's parameters, followed by the name of each row with the frequency at which its blades
 * pass `row`. */
static Parameters with_blade_passing(Pool *pool, const Case *setup, const Row *row)
{
    Parameters all = {0};
    int count = setup->parameters.count + setup->row_count;
    all.names = NEW(pool, const char *, count);
    all.values = NEW(pool, double, count);
    for (int k = 0; k < setup->parameters.count; k++) {
        all.names[all.count] = setup->parameters.names[k];
        all.values[all.count++] = setup->parameters.values[k];
    }
    for (const Row *other = setup->rows; other < setup->rows + setup->row_count; other++) {
        all.names[all.count] = other->name;
        all.values[all.count++] = row_passing_frequency(other, row);
    }
    return all;
}

/* In the list of a `row`, which may be null, another row's name stands for its blade passing
 * frequency. The sign of an expression of such names does not matter. */
static Status evaluate_frequency(const Case *setup, const Row *row, const Expression *expression,
                                 double *frequency, Error *error)
{
    SCRATCH_POOL(scratch);
    bool names_row = false;
    for (const Row *other = setup->rows; other < setup->rows + setup->row_count; other++) {
        if (!row || !text_substitute(scratch, expression->text, other->name, 0))
            continue;
        if (row_passing_frequency(other, row) == 0)
            return FAIL(error,
                        "%s: the blades of '%s' do not pass '%s'; name a row that moves past it",
                        expression->label, other->name, row->name);
        names_row = true;
    }
    Formula *formula;
    TRY(expression_bind(scratch, expression,
                        names_row ? with_blade_passing(scratch, setup, row) : setup->parameters,
                        &formula, error));
    if (!formula_is_constant(formula))
        return FAIL(error, "%s: '%.200s' must be a number: it cannot depend on x, y, z or t",
                    expression->label, expression->text);
    *frequency = formula_value(formula, (double[3]){0}, 0);
    if (*frequency < 0 && !names_row)
        return FAIL(error, "%s: the frequency %g is negative; give its magnitude",
                    expression->label, *frequency);
    *frequency = fabs(*frequency);
    return STATUS_OK;
}

static Status evaluate_list(Pool *pool, const SpectrumDescription *spectrum, const Case *setup,
                            const Row *row, Frequencies *set, Error *error)
{
    Frequencies listed = {0};
    for (int k = 0; k < spectrum->list_count; k++) {
        double frequency;
        TRY(evaluate_frequency(setup, row, &spectrum->list[k], &frequency, error));
        if (frequency > 0)
            *APPEND(pool, listed.values, listed.count) = frequency;
    }
    *set = frequencies_sorted(pool, listed);
    if (frequencies_check(*set, error) != STATUS_OK)
        return FAIL_AT(error, "%s", spectrum->list->label);
    return STATUS_OK;
}

Frequencies blade_passing_frequencies(Pool *pool, const Case *setup, int row)
{
    bool *is_joined = NEW(pool, bool, setup->row_count);
    Frequencies passing = {0};
    is_joined[row] = true;
    for (int pass = 0; pass < setup->row_count; pass++)
        for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
             i++)
            for (int s = 0; s < 2 && !i->is_mixing_plane; s++) {
                double frequency =
                    row_passing_frequency(&setup->rows[i->rows[1 - s]], &setup->rows[row]);
                if (is_joined[i->rows[s]] && frequency > 0)
                    frequencies_add(pool, &passing, frequency);
                is_joined[i->rows[1 - s]] |= is_joined[i->rows[s]] && frequency == 0;
            }
    return passing;
}

static Status set_of_row(Pool *pool, Case *setup, int number, Frequencies *set, Error *error)
{
    const Row *row = &setup->rows[number];
    const SpectrumDescription *zone = &row->zone->spectrum;
    const SpectrumDescription *time = &setup->description->time.spectrum;
    const SpectrumDescription *own = row_has_own_set(row) ? zone : time;
    double frequency = case_number(setup, zone->frequency, case_number(setup, time->frequency, 0));
    int harmonics = own->harmonics.value;
    setup->lists_frequencies |= own->list_count > 0;
    if (own->list_count)
        return evaluate_list(pool, own, setup, own == zone ? row : NULL, set, error);
    if (harmonics && frequency == 0 && !rows_slide(setup))
        return FAIL(error, "%s: [%s] needs the 'frequency' that these are harmonics of",
                    own->location, own == zone ? "zone" : "time");
    if (frequency != 0 && !own->harmonics.location)
        return FAIL(error, "%s: [%s] needs the number of 'harmonics' to solve for",
                    zone->frequency ? zone->location : time->location,
                    zone->frequency ? "zone" : "time");
    Frequencies fundamentals = frequency > 0 ? (Frequencies){1, &frequency}
                                             : blade_passing_frequencies(pool, setup, number);
    Frequencies all = {0};
    for (int b = 0; b < fundamentals.count; b++)
        for (int k = 1; k <= harmonics; k++)
            frequencies_add(pool, &all, k * fundamentals.values[b]);
    *set = frequencies_sorted(pool, all);
    return frequencies_check(*set, error) == STATUS_OK ? STATUS_OK
                                                       : FAIL_AT(error, "%s", own->location);
}

static bool are_equal(Frequencies a, Frequencies b)
{
    bool equal = a.count == b.count;
    for (int k = 0; equal && k < a.count; k++)
        equal = frequencies_find(b, a.values[k]) == k;
    return equal;
}

/* Rows without periodic sides have no pitchwise waves, by which unequal sets could be matched
 * across an interface. */
Status frequency_sets_of_rows(Pool *pool, Case *setup, Frequencies **result, Error *error)
{
    Frequencies *sets = *result = NEW(pool, Frequencies, setup->row_count);
    for (int r = 0; r < setup->row_count; r++) {
        TRY(set_of_row(pool, setup, r, &sets[r], error));
        for (int earlier = 0; earlier < r; earlier++)
            sets[r] = are_equal(sets[r], sets[earlier]) ? sets[earlier] : sets[r];
    }
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++) {
        const Row *first = &setup->rows[i->rows[0]], *second = &setup->rows[i->rows[1]];
        if (!i->is_mixing_plane && (first->pitch == 0 || second->pitch == 0) &&
            !are_equal(sets[i->rows[0]], sets[i->rows[1]]))
            return FAIL(error,
                        "%s: '%s' and '%s' are not both periodic, and so need the same "
                        "frequencies; give them in [time] alone",
                        i->location, first->name, second->name);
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
        double frequency = row_passing_frequency(first, &setup->rows[i->rows[1]]) / first->passages;
        if (frequency > 0 && !i->is_mixing_plane)
            frequencies_add(pool, &all, frequency);
    }
    double period = frequencies_period(frequencies_sorted(pool, all));
    return period > 0 ? 1 / period : 0;
}

/* A march needs no count of harmonics, and is then analysed at all harmonics that its steps
 * resolve. With sliding rows and no fundamental frequency, the count is meant for the spectral
 * scheme, and is ignored. */
Status frequency_set_of_march(Pool *pool, const Case *setup, Frequencies *set, Error *error)
{
    const SpectrumDescription *time = &setup->description->time.spectrum;
    if (time->list_count)
        return evaluate_list(pool, time, setup, NULL, set, error);
    double frequency = case_number(setup, time->frequency, 0);
    int harmonics = frequency > 0 ? MAX_HARMONICS : 0;
    if (time->harmonics.location)
        harmonics = time->harmonics.value;
    if (frequency == 0 && rows_slide(setup)) {
        frequency = find_sector_passing(pool, setup);
        harmonics = frequency > 0 ? MAX_HARMONICS : 0;
    }
    if (harmonics && frequency == 0)
        return FAIL(error, "%s: [time] needs the 'frequency' that these are harmonics of",
                    time->location);
    *set = frequencies_harmonic(pool, frequency, harmonics);
    return STATUS_OK;
}
