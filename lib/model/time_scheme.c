/* The choice between the spectral scheme and a march, and the steps of a march. */
#include "model/time_scheme.h"

#include "base/report.h"
#include "model/frequency_sets.h"
#include "model/time_grids.h"
#include "time/sampled_grid.h"

#include <math.h>
#include <string.h>

enum { MIN_DEFAULT_SNAPSHOTS = 50, SNAPSHOTS_PER_CYCLE = 10, MAX_DEFAULT_SNAPSHOTS = 500 };

/* A duration is given either as a time, by the key `time_key`, or relative to the period, by the
 * key `count_key` at `count_location`. Fails if neither is given, or if the period is needed and
 * missing. */
static Status check_duration(const TimeDescription *time, double period, const char *time_key,
                             bool has_time, const char *count_key, const char *count_location,
                             Error *error)
{
    if (has_time)
        return STATUS_OK;
    if (!count_location)
        return FAIL(error, "%s: marching needs '%s' or '%s' in [time]", time->scheme_location,
                    count_key, time_key);
    if (period == 0)
        return FAIL(error, "%s: %s needs a period, and %s; give 'frequency', or '%s' in its place",
                    count_location, count_key,
                    time->spectrum.list_count ? "the frequencies have none in common"
                                              : "the case has none",
                    time_key);
    return STATUS_OK;
}

static Status set_steps(const Case *setup, Marching *march, Error *error)
{
    const TimeDescription *time = &setup->description->time;
    double frequency = case_number(setup, time->spectrum.frequency, 0);
    march->period = frequency > 0 ? 1 / frequency : frequencies_period(march->set);
    TRY(check_duration(time, march->period, "step", time->step, "steps", time->steps.location,
                       error));
    TRY(check_duration(time, march->period, "end", time->end, "periods",
                       time->periods ? time->periods->location : NULL, error));
    march->step =
        time->step ? case_number(setup, time->step, 0) : march->period / time->steps.value;
    march->end =
        case_number(setup, time->end, march->period * case_number(setup, time->periods, 0));
    double count = fmax(1, ceil(march->end / march->step - 1e-3));
    if (count > MAX_TIME_STEPS)
        return FAIL(error, "%s: this is %.3g steps; take at most %d", time->location, count,
                    MAX_TIME_STEPS);
    march->steps = (int)count;
    march->window = march->set.count ? sampled_grid_window(march->set) : march->period;
    return STATUS_OK;
}

static bool is_multiple(double whole, double part)
{
    return fabs(remainder(whole, part)) < 1e-9 * whole;
}

/* Enough snapshots to resolve the highest frequency that the case asks for. */
static int default_snapshots(const SpectrumDescription *spectrum, const Marching *march)
{
    bool is_explicit =
        spectrum->list_count || (spectrum->harmonics.location && spectrum->frequency);
    double cycles = is_explicit && march->set.count
                        ? march->window * march->set.values[march->set.count - 1]
                        : 0;
    return (int)fmax(MIN_DEFAULT_SNAPSHOTS,
                     fmin(MAX_DEFAULT_SNAPSHOTS, ceil(SNAPSHOTS_PER_CYCLE * cycles)));
}

static Status build_march(Pool *pool, const Case *setup, Marching *march, Error *error)
{
    const TimeDescription *time = &setup->description->time;
    *march = (Marching){.scheme = time->scheme,
                        .from_steady = time->from_steady,
                        .periodic_tolerance = case_number(setup, time->periodic_tolerance, 0),
                        .record = time->record.location ? time->record.text : "",
                        .record_location =
                            time->record.location ? time->record.location : time->location};
    TRY(frequency_set_of_march(pool, setup, &march->set, error));
    TRY(set_steps(setup, march, error));
    march->snapshots = time->snapshots.location ? time->snapshots.value
                                                : default_snapshots(&time->spectrum, march);
    if (march->periodic_tolerance > 0 &&
        !(march->period > 0 && is_multiple(march->window, march->period) &&
          is_multiple(march->window, march->step) && is_multiple(march->end, march->window)))
        return FAIL(
            error,
            "%s: a periodic stop needs a common period, whole steps in it and whole periods "
            "to march; give frequency, steps and periods",
            time->periodic_tolerance->location);
    return STATUS_OK;
}

Status time_scheme_build(Pool *pool, Instants earlier, Case *setup, Error *error)
{
    if (!setup->description->time.scheme)
        return time_grids_build(pool, earlier, setup, error);
    Marching *march = NEW(pool, Marching, 1);
    setup->marching = march;
    setup->time_grid = time_grid_new(pool, 0, 0, 0);
    return build_march(pool, setup, march, error);
}

void time_give_warnings(const Case *setup)
{
    const TimeDescription *time = &setup->description->time;
    for (int r = 0; r < setup->row_count; r++) {
        const SpectrumDescription *own = &setup->rows[r].zone->spectrum;
        if (setup->lists_frequencies)
            frequencies_warn_if_close(
                time_grid_part(setup->time_grid, r)->set,
                spectrum_location(spectrum_gives_set(own) ? own : &time->spectrum));
    }
    if (time->unused_key.location)
        report_warning(
            "%s: %s has no effect on %s", time->unused_key.location, time->unused_key.text,
            setup->marching ? "a march"
                            : "the spectral scheme; to march, set a scheme such as dirk33");
}
