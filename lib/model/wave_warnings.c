/* Warnings of waves that a row would lose, with the remedies. */
#include "base/report.h"
#include "model/rows.h"
#include "model/waves.h"

#include <math.h>

enum { MIN_STEPS_PER_CYCLE = 8, LOW_HARMONICS = 4 };

static const char *describe(Pool *pool, const Case *setup, const SourceWaves *sources, int k)
{
    return pool_format(
        pool, sources->kinds[k] == SOURCE_BLADES ? "the blade passing of '%s'" : "what forces '%s'",
        setup->rows[sources->origins[k]].name);
}

static bool are_neighbours(const Case *setup, int a, int b)
{
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++)
        if ((i->rows[0] == a && i->rows[1] == b) || (i->rows[0] == b && i->rows[1] == a))
            return true;
    return false;
}

/* The lowest of a source's first harmonics that a set has, or 0. */
static int find_harmonic(Frequencies set, Wave base)
{
    for (int multiple = 1; multiple <= LOW_HARMONICS; multiple++)
        if (frequencies_find(set, multiple * fabs(base.frequency)) >= 0)
            return multiple;
    return 0;
}

static void check_march(const Case *setup, const Row *row, const char *what, double frequency)
{
    const Marching *march = setup->marching;
    if (MIN_STEPS_PER_CYCLE * frequency * march->step > 1 + 1e-9)
        report_warning(
            "%s has frequency %.7g in '%s', and a cycle has only %.3g steps; shorten the step",
            what, frequency, row->name, 1 / (frequency * march->step));
    if (march->period > 0 && fabs(remainder(frequency * march->period, 1)) > 1e-4)
        report_warning("%s has frequency %.7g in '%s', which [time] lacks, and so will the "
                       "spectrum; remove 'frequency'",
                       what, frequency, row->name);
}

const char *waves_advise_frequency(Pool *pool, const Case *setup, int number, Wave wave)
{
    const char *name = setup->rows[number].name;
    Frequencies set = time_grid_part(setup->time_grid, number)->set;
    bool is_harmonic = set.count && !setup->lists_frequencies;
    for (int k = 0; k < set.count; k++)
        is_harmonic &= frequencies_find(set, (k + 1) * set.values[0]) == k;
    double multiple = is_harmonic ? wave.frequency / set.values[0] : 0;
    if (is_harmonic && multiple <= MAX_HARMONICS && fabs(remainder(multiple, 1)) < 1e-5 * multiple)
        return pool_format(pool, "set harmonics = %.0f in [zone %s]", multiple, name);
    return pool_format(pool, "set frequencies = %s%s%.7g in [zone %s]",
                       set.count ? frequencies_text(pool, set, 9) : "", set.count ? ", " : "",
                       wave.frequency, name);
}

/* Of two waves that share a frequency in a row, one may come from the row's own uniform forcing.
 * Returns advice on the phase angle that gives this wave the lag of the other, or null. */
static const char *advise_phase_angle(Pool *pool, const Case *setup, int number, Wave wave)
{
    const Row *row = &setup->rows[number];
    SourceWaves sources = waves_find_sources(setup, number);
    int k = 0;
    while (k < sources.count &&
           (sources.origins[k] != number || sources.kinds[k] != SOURCE_UNIFORM))
        k++;
    const Periodic *p = setup->periodics, *end = p + setup->periodic_count;
    while (p < end && (case_face_row(setup, setup->pairs[p->first].face) != number ||
                       !pair_is_pitchwise(setup, &setup->pairs[p->first])))
        p++;
    if (k == sources.count || p == end)
        return NULL;
    double multiple = wave.frequency / sources.waves[k].frequency,
           uniform = multiple * sources.waves[k].wavenumber,
           represented = row_wavenumber(row, wave.frequency);
    bool is_lost = fabs(wave.wavenumber - uniform) * row->pitch < 1e-4,
         is_represented = fabs(represented - uniform) * row->pitch < 1e-4;
    if (multiple < 0.5 || fabs(remainder(multiple, 1)) > 1e-4 || is_lost == is_represented)
        return NULL;
    double pitch = copysign(row->pitch,
                            case_pitchwise_distance(setup, setup->pairs[p->first].transform)),
           lag = remainder((is_lost ? represented : wave.wavenumber) * pitch, 1) / multiple;
    return pool_format(pool, "set phase_angle = %.7g in the periodic section at %s",
                       fabs(lag) < 1e-8 ? 0 : -360 * lag, p->location);
}

const char *waves_advise_phase_lag(Pool *pool, const Case *setup, int number, Wave wave)
{
    const Row *row = &setup->rows[number];
    const char *angle = advise_phase_angle(pool, setup, number, wave);
    int passages = waves_fitting_passages((wave.wavenumber - row_wavenumber(row, wave.frequency)) *
                                          row->pitch);
    const char *sector =
        passages ? pool_format(pool, "set passages = %d in [zone %s]", passages, row->name)
                 : "choose a wavelength that fits a whole number of passages";
    return angle ? pool_format(pool, "%s, or %s", angle, sector) : sector;
}

static void check_spectrum(const Case *setup, int number, const char *what, Wave base)
{
    SCRATCH_POOL(scratch);
    const Row *row = &setup->rows[number];
    Frequencies set = time_grid_part(setup->time_grid, number)->set;
    int multiple = find_harmonic(set, base);
    double factor = copysign(multiple ? multiple : 1, base.frequency);
    Wave wave = {factor * base.frequency, factor * base.wavenumber};
    bool is_meant = !set.count && row_has_own_set(row);
    if (!multiple && !is_meant)
        report_warning("%s reaches '%s' at frequency %.9g, which its set lacks, and so is lost; %s",
                       what, row->name, wave.frequency,
                       waves_advise_frequency(scratch, setup, number, wave));
    double mismatch = wave.wavenumber - row_wavenumber(row, wave.frequency);
    if (multiple && fabs(remainder(mismatch * row_sector_width(row), 1)) > 1e-4)
        report_warning("%s is lost in '%s', where another wave has its frequency of %.7g with "
                       "another phase lag; %s",
                       what, row->name, wave.frequency,
                       waves_advise_phase_lag(scratch, setup, number, wave));
}

static void check_interface(const Case *setup, const Interface *i)
{
    const Row *first = &setup->rows[i->rows[0]], *second = &setup->rows[i->rows[1]];
    if (i->is_mixing_plane || first->pitch == 0 || second->pitch == 0)
        return;
    if (first->speed != second->speed && !setup->marching && !setup->time_grid->set.count)
        report_warning("%s: the case is steady, so this interface is a mixing plane; for wakes to "
                       "cross it, give [time] harmonics",
                       i->location);
    if (first->speed == second->speed && fabs(row_sector_width(first) - row_sector_width(second)) >
                                             PITCH_TOLERANCE * row_sector_width(first))
        report_warning("%s: '%s' and '%s' stand still to each other and span %s and %s, so "
                       "steady wakes are mixed out here; for them "
                       "to cross, make the spans equal",
                       i->location, first->name, second->name,
                       case_pitch_text(setup, row_sector_width(first)).text,
                       case_pitch_text(setup, row_sector_width(second)).text);
}

void waves_give_warnings(const Case *setup)
{
    SCRATCH_POOL(scratch);
    for (int k = 0; k < setup->interface_count; k++)
        check_interface(setup, &setup->interfaces[k]);
    if (!setup->interface_count || (!setup->marching && !setup->time_grid->set.count))
        return;
    for (int r = 0; r < setup->row_count; r++) {
        SourceWaves sources = waves_find_sources(setup, r);
        for (int k = 0; k < sources.count; k++) {
            bool is_own =
                sources.origins[k] == r; /* forcing.c checks the frequency of a row's own source */
            if (sources.costs[k] >= UNLIKELY_COST ||
                (sources.kinds[k] == SOURCE_BLADES &&
                 !are_neighbours(setup, r, sources.origins[k])) ||
                (is_own &&
                 !find_harmonic(time_grid_part(setup->time_grid, r)->set, sources.waves[k])))
                continue;
            if (setup->marching)
                check_march(setup, &setup->rows[r], describe(scratch, setup, &sources, k),
                            fabs(sources.waves[k].frequency));
            else
                check_spectrum(setup, r, describe(scratch, setup, &sources, k), sources.waves[k]);
        }
    }
}
