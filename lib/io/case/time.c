/* The [time] section: its scheme, and the steps of a march. */
#include "io/case/sections.h"

#include "base/report.h"
#include "time/instants.h"
#include "time/sampled_grid.h"

#include <math.h>
#include <string.h>

enum { USUAL_SNAPSHOTS = 50, SNAPSHOTS_A_CYCLE = 10, MOST_BY_DEFAULT = 500 };
enum { MAX_SNAPSHOTS = 100000, MAX_STEPS = 100000000 };

/* One of two keys: a count of periods or of steps in one, and a time. */
static Status read_duration(const Section *time, const char *counted, const char *timed,
                            double period, double *duration, Error *error)
{
    if (section_entry(time, timed)) {
        *duration = section_number(time, timed, 0);
        return STATUS_OK;
    }
    if (!section_entry(time, counted))
        return FAIL(error, "%s: marching needs '%s' or '%s' in [time]",
                    section_place(time, "scheme"), counted, timed);
    if (period == 0)
        return FAIL(error, "%s: %s needs a period, and %s; give 'frequency', or '%s' in its place",
                    section_place(time, counted), counted,
                    section_entry(time, "frequencies") ? "the frequencies have none in common"
                                                       : "the case has none",
                    timed);
    return STATUS_OK;
}

static Status read_steps(const Section *time, Marching *march, Error *error)
{
    int steps = 1;
    double frequency = section_number(time, "frequency", 0);
    march->period = frequency > 0 ? 1 / frequency : frequencies_period(march->set);
    TRY(section_count(time, "steps", 1, MAX_STEPS, &steps, error));
    march->step = march->period / steps;
    march->end = march->period * section_number(time, "periods", 0);
    TRY(read_duration(time, "steps", "step", march->period, &march->step, error));
    TRY(read_duration(time, "periods", "end", march->period, &march->end, error));
    double count = fmax(1, ceil(march->end / march->step - 1e-3));
    if (count > MAX_STEPS)
        return FAIL(error, "%s: this is %.3g steps; take at most %d", time->place, count,
                    MAX_STEPS);
    march->steps = (int)count;
    march->window = march->set.count ? sampled_window(march->set) : march->period;
    return STATUS_OK;
}

static bool is_multiple(double whole, double part)
{
    return fabs(remainder(whole, part)) < 1e-9 * whole;
}

static Status read_marching(const Section *time, Marching *march, Error *error)
{
    int from_steady;
    const Entry *record = section_entry(time, "record");
    TRY(read_steps(time, march, error));
    bool is_listed = section_entry(time, "frequencies") ||
                     (section_entry(time, "harmonics") && section_entry(time, "frequency"));
    double cycles =
        is_listed && march->set.count ? march->window * march->set.values[march->set.count - 1] : 0;
    march->snapshots =
        (int)fmax(USUAL_SNAPSHOTS, fmin(MOST_BY_DEFAULT, ceil(SNAPSHOTS_A_CYCLE * cycles)));
    TRY(section_count(time, "snapshots", section_entry(time, "periodic_tolerance") ? 4 : 1,
                      MAX_SNAPSHOTS, &march->snapshots, error));
    TRY(section_choice(time, "start", "initial|steady", &from_steady, error));
    march->from_steady = from_steady;
    march->record = record ? record->text : "";
    march->record_place = section_place(time, "record");
    march->periodic_tolerance = section_number(time, "periodic_tolerance", 0);
    if (march->periodic_tolerance > 0 &&
        !(march->period > 0 && is_multiple(march->window, march->period) &&
          is_multiple(march->window, march->step) && is_multiple(march->end, march->window)))
        return FAIL(
            error,
            "%s: a periodic stop needs a common period, whole steps in it and whole periods "
            "to march; give frequency, steps and periods",
            section_place(time, "periodic_tolerance"));
    return STATUS_OK;
}

/* The scheme is null for `spectral`. */
static Status find_scheme(const Section *time, const Scheme **scheme, Error *error)
{
    const Entry *entry = section_entry(time, "scheme");
    Guess guess = {.wanted = entry ? entry->text : "spectral"};
    *scheme = NULL;
    if (!entry || guess_offer(&guess, "spectral"))
        return STATUS_OK;
    for (*scheme = schemes; (*scheme)->name; ++*scheme)
        if (guess_offer(&guess, (*scheme)->name))
            return STATUS_OK;
    guess_fail(&guess, "scheme", error);
    return FAIL_AT(error, "%s", entry->place);
}

Status time_read(Pool *pool, const Section *time, Instants known, Case *setup, Error *error)
{
    const Scheme *scheme;
    Frequencies set;
    TRY(find_scheme(time, &scheme, error));
    if (!scheme)
        return time_grids_read(pool, time, known, setup, error);
    TRY(spectra_read_march(pool, time, setup, &set, error));
    Marching *march = NEW(pool, Marching, 1);
    *march = (Marching){scheme, .set = set};
    setup->marching = march;
    setup->time_grid = time_grid_new(pool, 0, 0, 0);
    return read_marching(time, march, error);
}

void time_give_warnings(const Section *time, const Case *setup)
{
    static const char *const marching_keys[] = {"steps",     "step",   "periods",
                                                "end",       "start",  "periodic_tolerance",
                                                "snapshots", "record", NULL};
    static const char *const spectral_keys[] = {"oversampling", "prescribe_initial", NULL};
    for (int r = 0; r < setup->row_count && setup->lists_frequencies; r++)
        frequencies_warn_if_close(
            time_grid_part(setup->time_grid, r)->set,
            section_place(setup->rows[r].section->count ? setup->rows[r].section : time,
                          "frequencies"));
    const char *const *idle = setup->marching ? spectral_keys : marching_keys;
    while (*idle && !section_entry(time, *idle))
        idle++;
    if (*idle)
        report_warning("%s: %s has no effect on %s", section_place(time, *idle), *idle,
                       setup->marching
                           ? "a march"
                           : "the spectral scheme; to march, set a scheme such as dirk33");
}

double marching_time(const Marching *march, int step)
{
    return step < march->steps ? step * march->step : march->end;
}

int marching_steps_until(const Marching *march, double time)
{
    double steps = floor(time / march->step + 1e-6);
    return time > march->end - 1e-6 * march->step ? march->steps
                                                  : (int)fmin(steps, march->steps - 1);
}

static const char *describe_instants(Pool *pool, const TimeGrid *line)
{
    if (!line->set.count)
        return "steady";
    if (frequencies_are_harmonic(line->set))
        return pool_format(pool, "%d harmonic%s of frequency %g, at %d instants", line->set.count,
                           line->set.count > 1 ? "s" : "", line->set.values[0], line->count);
    return pool_format(pool, "frequencies %s, at %d instants with condition number %.3g",
                       frequencies_text(pool, line->set, 7), line->count,
                       instants_condition(line->set, line->count, line->times));
}

const char *case_describe_time(Pool *pool, const Case *setup)
{
    const Marching *march = setup->marching;
    if (march)
        return pool_format(pool, "%d steps of %g by %s, to t = %g", march->steps, march->step,
                           march->scheme->name, march->end);
    if (!setup->time_grid->parts)
        return describe_instants(pool, setup->time_grid);
    const char *text = "";
    for (const int *r = setup->sequence; r < setup->sequence + setup->row_count; r++)
        text = pool_format(pool, "%s%s%s: %s", text, *text ? "; " : "", setup->rows[*r].name,
                           describe_instants(pool, setup->time_grid->parts[*r]));
    return text;
}
