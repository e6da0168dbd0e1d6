/* Warnings of waves that would be lost without a word. */
#include "case/waves.h"

#include "base/report.h"

#include <math.h>

enum { STEPS_A_PASSING = 8, LOW_HARMONICS = 4 };

static const char *describe(Pool *pool, const Case *setup, const Bases *bases, int k)
{
    return pool_format(pool, bases->of_blades[k] ? "the blade passing of '%s'" : "what forces '%s'",
                       setup->rows[bases->origins[k]].name);
}

static bool are_neighbours(const Case *setup, int a, int b)
{
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++)
        if ((i->rows[0] == a && i->rows[1] == b) || (i->rows[0] == b && i->rows[1] == a))
            return true;
    return false;
}

/* The lowest of a base's first harmonics that a set has, or 0. */
static int find_harmonic(Frequencies set, Wave base)
{
    for (int times = 1; times <= LOW_HARMONICS; times++)
        if (frequencies_find(set, times * fabs(base.frequency)) >= 0)
            return times;
    return 0;
}

static void doubt_march(const Case *setup, const Row *row, const char *what, double frequency)
{
    const Marching *march = setup->marching;
    if (STEPS_A_PASSING * frequency * march->step > 1 + 1e-9)
        report_warning(
            "%s has frequency %.7g in '%s', and a cycle has only %.3g steps; shorten the step",
            what, frequency, row->name, 1 / (frequency * march->step));
    if (march->period > 0 && fabs(remainder(frequency * march->period, 1)) > 1e-4)
        report_warning("%s has frequency %.7g in '%s', which [time] lacks, and so will the "
                       "spectrum; remove 'frequency'",
                       what, frequency, row->name);
}

static void doubt_spectrum(const Case *setup, int number, const char *what, Wave base)
{
    const Row *row = &setup->rows[number];
    Frequencies set = timeline_part(setup->timeline, number)->set;
    int times = find_harmonic(set, base);
    double frequency = fabs(base.frequency),
           wanted = times * base.wavenumber * (base.frequency > 0 ? 1 : -1) * row_span(row);
    bool is_meant = !set.count && row_has_own_set(row);
    if (!times && !is_meant)
        report_warning("%s reaches '%s' at frequency %.9g, which its set lacks, and so is lost; "
                       "add that to 'frequencies' in [zone %s]",
                       what, row->name, frequency, row->name);
    double held = row_wavenumber(row, times * frequency) * row_span(row);
    if (times && fabs(remainder(wanted - held, 1)) > 1e-4)
        report_warning(
            "%s is lost in '%s', where another wave has its frequency of %.7g with a phase lag of "
            "%.5g degrees in place of %.5g; "
            "give the two the same lag by phase_angle, or take enough 'passages' for both to fit",
            what, row->name, times * frequency, 360 * remainder(held, 1),
            360 * remainder(wanted, 1));
}

static void doubt_interface(const Case *setup, const Interface *i)
{
    const Row *first = &setup->rows[i->rows[0]], *second = &setup->rows[i->rows[1]];
    if (i->mixes || first->pitch == 0 || second->pitch == 0)
        return;
    if (first->speed != second->speed && !setup->marching && !setup->timeline->set.count)
        report_warning("%s: the case is steady, so this interface is a mixing plane; for wakes to "
                       "cross it, give [time] harmonics",
                       i->place);
    if (first->speed == second->speed &&
        fabs(row_span(first) - row_span(second)) > PITCH_TOLERANCE * row_span(first))
        report_warning("%s: '%s' and '%s' stand still to each other and span %s and %s, so "
                       "steady wakes are mixed out here; for them "
                       "to cross, make the spans equal",
                       i->place, first->name, second->name,
                       case_pitch_text(setup, row_span(first)).text,
                       case_pitch_text(setup, row_span(second)).text);
}

void waves_warn_of_doubts(const Case *setup)
{
    SCRATCH_POOL(scratch);
    for (int k = 0; k < setup->interface_count; k++)
        doubt_interface(setup, &setup->interfaces[k]);
    for (int r = 0; r < setup->row_count && setup->interface_count &&
                    (setup->marching || setup->timeline->set.count);
         r++) {
        Bases bases = waves_find_bases(setup, r);
        for (int k = 0; k < bases.count; k++) {
            bool is_own = bases.origins[k] == r; /* forcing.c sees to the frequency of that */
            if (bases.costs[k] >= UNLIKELY ||
                (bases.of_blades[k] && !are_neighbours(setup, r, bases.origins[k])) ||
                (is_own && !find_harmonic(timeline_part(setup->timeline, r)->set, bases.waves[k])))
                continue;
            if (setup->marching)
                doubt_march(setup, &setup->rows[r], describe(scratch, setup, &bases, k),
                            fabs(bases.waves[k].frequency));
            else
                doubt_spectrum(setup, r, describe(scratch, setup, &bases, k), bases.waves[k]);
        }
    }
}
