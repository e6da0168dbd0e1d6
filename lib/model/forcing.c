/* Analysing all that a case varies in time: its frequencies, and whether the time scheme resolves
 * them. */
#include "model/forcing.h"

#include "base/report.h"
#include "model/prescribed_signal.h"
#include "model/rows.h"
#include "time/coverage.h"

#include <math.h>
#include <string.h>

static const double ROUND_OFF = 1e-9;
enum { SAMPLE_POINTS = 40, MAX_REPORTED = 6, MIN_STEPS_PER_CYCLE = 8 };
static const double NOTICEABLE = 1e-4, APERIODIC = 1e-2, MOSTLY_LOST = 0.8; /* of the variation */

/* A formula that varies in time as its row sees it, at the position where the time grid resolves it
 * worst. */
typedef struct {
    Formula *formula;
    double position[3];
    bool is_field; /* it is a prescribed value that depends on the position, not a motion */
    PrescribedSignal signal; /* of a field */
    Coverage worst;
} Forcing;

typedef struct {
    Pool *pool;
    const Case *setup;
    int row, count;
    Forcing *items;
} Forcings;

static double forcing_at(void *context, double time)
{
    Forcing *forcing = context;
    return forcing->is_field ? prescribed_signal_at(&forcing->signal, forcing->position, time)
                             : formula_value(forcing->formula, forcing->position, time);
}

static bool is_in_moving_row(const Forcing *forcing)
{
    return forcing->is_field && forcing->signal.row->motion.distance != 0;
}

/* Keeps the points at which three samples show the formula to vary; or all points, if there are
 * none. */
static void keep_unsteady_points(Forcing forcing, double period, double noise, SamplePoints *points)
{
    int kept = 0;
    for (int k = 0; k < points->count; k++) {
        memcpy(forcing.position, points->at[k], sizeof forcing.position);
        double first = forcing_at(&forcing, 0);
        if (!(fabs(forcing_at(&forcing, period / M_E) - first) <= noise) ||
            !(fabs(forcing_at(&forcing, period * M_SQRT1_2) - first) <= noise))
            memmove(points->at[kept++], points->at[k], sizeof(double[3]));
    }
    points->count = kept ? kept : points->count;
}

/* Sample points of a row: on a boundary, or anywhere if `boundary` is null. */
static SamplePoints row_sample_points(Pool *pool, const Case *setup, int row, const Group *boundary)
{
    Group all = {0};
    if (setup->row_count == 1)
        return mesh_sample_points(pool, setup->mesh, boundary);
    if (!boundary)
        for (int f = 0; f < setup->mesh->face_count; f++)
            *APPEND(pool, all.members, all.count) = f;
    Group own = case_row_faces(pool, setup, row, boundary ? boundary : &all);
    return mesh_sample_points(pool, setup->mesh, &own);
}

/* For an ODE, x stands for u, and the sample points are the initial value and some values near it.
 */
static SamplePoints sample_points(Pool *pool, const Case *setup, int row, const Group *boundary)
{
    static const double offsets[] = {0.37, 0, -0.29, 1.3};
    if (!setup->physics.rate)
        return row_sample_points(pool, setup, row, boundary);
    SamplePoints points = {LENGTH(offsets),
                           .at = pool_allocate(pool, LENGTH(offsets), sizeof(double[3]))};
    for (int k = 0; k < points.count; k++)
        points.at[k][0] =
            formula_value(setup->initial.formulas[PRESCRIBED_VALUE], (double[3]){0}, 0) +
            offsets[k] * setup->physics.scale[0];
    return points;
}

/* Adds a formula if it varies, after sampling it on a boundary, or in the mesh if `boundary` is
 * null. A prescribed value is taken at the absolute position of the row's point, and a motion at
 * the position in the row's frame. */
static void add_forcing(Forcings *all, Forcing plain, const Group *boundary)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *time_grid = time_grid_part(all->setup->time_grid, all->row);
    if (!formula_uses_time(plain.formula) && !is_in_moving_row(&plain))
        return;
    SamplePoints points = sample_points(scratch, all->setup, all->row, boundary);
    if (!points.count)
        return;
    Forcing *forcing = memcpy(APPEND(all->pool, all->items, all->count), &plain, sizeof plain);
    Coverage *worst = &forcing->worst;
    double noise = 0; /* the round-off of a value that is the same all round the axis */
    if (plain.is_field && all->setup->periodicity.is_rotational)
        for (int k = 0; k < points.count; k++)
            noise =
                fmax(noise, ROUND_OFF * prescribed_signal_magnitude(&plain.signal, points.at[k]));
    keep_unsteady_points(plain, time_grid->span > 0 ? time_grid->span : 1, noise, &points);
    int samples = plain.is_field || formula_uses_position(plain.formula) ? SAMPLE_POINTS : 1;
    for (int64_t k = 0; k < samples; k++) {
        Forcing here = plain;
        memcpy(here.position, points.at[(2 * k + 1) * points.count / (2 * SAMPLE_POINTS)],
               sizeof here.position);
        Coverage coverage = coverage_measure(time_grid, (Signal){forcing_at, &here});
        coverage = coverage.variation > noise ? coverage : (Coverage){0};
        if (coverage.interpolation_error + NOTICEABLE * coverage.variation >
            worst->interpolation_error + NOTICEABLE * worst->variation)
            memcpy(forcing->position, here.position, sizeof here.position);
        *worst = (Coverage){fmax(worst->variation, coverage.variation),
                            fmax(worst->interpolation_error, coverage.interpolation_error),
                            fmax(worst->drift, coverage.drift)};
    }
}

static void add_formula(Forcings *all, Formula *formula, const Group *boundary)
{
    add_forcing(all, (Forcing){.formula = formula}, boundary);
}

static void add_prescribed(Forcings *all, const PrescribedData *prescribed_data,
                           const Group *boundary)
{
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
        PrescribedSignal signal = {all->setup, &all->setup->rows[all->row], prescribed_data, slot};
        add_forcing(all,
                    (Forcing){prescribed_data->formulas[slot],
                              .is_field = prescribed_signal_varies_in_space(&signal),
                              .signal = signal},
                    boundary);
    }
}

static Forcings collect(Pool *pool, const Case *setup, int row)
{
    Forcings all = {pool, setup, .row = row};
    for (int k = 0; k < setup->motion_count; k++) {
        const Motion *motion = &setup->motions[k];
        for (int d = 0; d < 3; d++)
            add_formula(&all, motion->translation[d], motion->group);
        add_formula(&all, motion->pitch, motion->group);
    }
    for (int b = 0; b < setup->boundary_count; b++)
        add_prescribed(&all, &setup->boundaries[b].prescribed_data, setup->boundaries[b].group);
    add_prescribed(&all, &setup->volume_data, NULL);
    add_formula(&all, setup->physics.rate, NULL);
    return all;
}

static Frequencies expected_frequencies(Pool *pool, const Case *setup, int row)
{
    if (!setup->marching)
        return time_grid_part(setup->time_grid, row)->set;
    return setup->marching->set.count ? setup->marching->set
                                      : frequencies_harmonic(pool, 1 / setup->marching->end, 1);
}

static Frequencies find_frequencies(Pool *pool, const Case *setup, int row, Forcing *forcing)
{
    return spectral_lines_frequencies(pool, (Signal){forcing_at, forcing},
                                      expected_frequencies(pool, setup, row));
}

SpectralLines forcing_lines(Pool *pool, const Case *setup, int row)
{
    SCRATCH_POOL(scratch);
    Forcings all = collect(scratch, setup, row);
    SpectralLines found = {0};
    for (Forcing *forcing = all.items; forcing < all.items + all.count; forcing++) {
        if (forcing->worst.variation == 0)
            continue;
        SpectralLines own = spectral_lines_find(scratch, (Signal){forcing_at, forcing},
                                                expected_frequencies(scratch, setup, row));
        for (int k = 0; k < own.count; k++)
            *APPEND(pool, found.items, found.count) = own.items[k];
    }
    return found;
}

Frequencies case_forcing_frequencies(Pool *pool, const Case *setup, int row)
{
    SCRATCH_POOL(scratch);
    Forcings all = collect(scratch, setup, row);
    Frequencies *frequencies = NEW(scratch, Frequencies, all.count), found = {0};
    for (int k = 0; k < all.count; k++)
        frequencies[k] = find_frequencies(scratch, setup, row, &all.items[k]);
    for (int rank = 0; rank < MAX_HARMONICS; rank++)
        for (int k = 0; k < all.count; k++)
            if (rank < frequencies[k].count)
                frequencies_add(pool, &found, frequencies[k].values[rank]);
    return found;
}

/* The phases at two points a pitch apart give the wavenumber exactly, apart from whole cycles. The
 * whole cycles come from the phase at a nearby point. */
static double find_wavenumber(const Case *setup, double pitch, Forcing forcing,
                              Frequencies frequencies, int index)
{
    static const double steps[] = {0, 1.0 / 1024, 1 - 1.0 / 1024};
    double complex amplitudes[LENGTH(steps)];
    for (int k = 0; k < LENGTH(steps); k++) {
        transform_point((PeriodicTransform){setup->periodicity, steps[k] * pitch}, forcing.position,
                        forcing.position);
        amplitudes[k] = signal_amplitude((Signal){forcing_at, &forcing}, frequencies, index);
    }
    double estimate = -carg(amplitudes[1] * conj(amplitudes[0])) / (2 * M_PI * steps[1]);
    double cycles = -carg(amplitudes[2] * conj(amplitudes[0])) / (2 * M_PI);
    cycles = fabs(cycles) > 1e-7 && isfinite(cycles) ? cycles : 0;
    return (cycles + (isfinite(estimate) ? round(estimate - cycles) : 0)) / pitch;
}

int forcing_waves(Pool *pool, const Case *setup, int row, Wave **waves)
{
    SCRATCH_POOL(scratch);
    Forcings all = collect(scratch, setup, row);
    double pitch = setup->rows[row].pitch;
    int count = 0;
    *waves = NULL;
    for (Forcing *forcing = all.items; forcing < all.items + all.count; forcing++) {
        Frequencies frequencies = forcing->worst.variation > 0
                                      ? find_frequencies(scratch, setup, row, forcing)
                                      : (Frequencies){0};
        for (int k = 0; k < frequencies.count && k < MAX_REPORTED; k++)
            *APPEND(pool, *waves, count) = (Wave){
                frequencies.values[k], forcing->is_field && pitch > 0
                                           ? find_wavenumber(setup, pitch, *forcing, frequencies, k)
                                           : NAN};
    }
    return count;
}

/* Returns the strongest few of the frequencies that the set lacks, and counts those that it has. */
static Frequencies find_missing(Pool *pool, Frequencies frequencies, Frequencies set, int *present)
{
    Frequencies missing = {0};
    *present = 0;
    for (int k = 0; k < frequencies.count; k++)
        if (frequencies_find(set, frequencies.values[k]) >= 0)
            ++*present;
        else if (missing.count < MAX_REPORTED)
            frequencies_add(pool, &missing, frequencies.values[k]);
    return frequencies_sorted(pool, missing);
}

static const char *describe(Pool *pool, const Forcing *forcing, Frequencies missing)
{
    if (!missing.count)
        return pool_format(pool, "%s: it varies in time", formula_location(forcing->formula));
    return pool_format(pool, "%s: it varies at %s %s", formula_location(forcing->formula),
                       missing.count > 1 ? "frequencies" : "frequency",
                       frequencies_text(pool, missing, 7));
}

static void explain_harmonics(const TimeGrid *time_grid, const char *what, Coverage worst,
                              Error *error)
{
    if (worst.drift > APERIODIC * worst.variation)
        error_set(
            error,
            "%s, and does not repeat with the case's frequency %.7g; make the two agree, list "
            "all in 'frequencies', or march",
            what, time_grid->set.values[0]);
    else
        error_set(error, "%s, which the case lacks: its harmonics of %.7g end at number %d; %s",
                  what, time_grid->set.values[0], time_grid->set.count,
                  worst.drift > NOTICEABLE * worst.variation ? "give the frequency more digits"
                                                             : "raise harmonics");
}

/* Whether the set is empty or has any of the forcing's frequencies, so that freqadapt can refine
 * it. */
static bool is_refinable(const Case *setup, int row)
{
    SCRATCH_POOL(scratch);
    int present;
    Frequencies set = time_grid_part(setup->time_grid, row)->set;
    find_missing(scratch, case_forcing_frequencies(scratch, setup, row), set, &present);
    return present || !set.count;
}

static Status check_spectral(const Case *setup, int row, Forcing *forcing, Error *error)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *time_grid = time_grid_part(setup->time_grid, row);
    Coverage worst = forcing->worst;
    bool is_listed = setup->lists_frequencies || setup->row_count > 1;
    worst.drift = is_listed ? 0 : worst.drift;
    if (worst.variation == 0 && !setup->time_grid->set.count && formula_uses_time(forcing->formula))
        report_warning("%s: it uses t, but the case is steady; it is taken at t = 0",
                       formula_location(forcing->formula));
    if (!(fmax(worst.interpolation_error, worst.drift) > NOTICEABLE * worst.variation))
        return STATUS_OK;

    int present;
    Frequencies missing = find_missing(scratch, find_frequencies(scratch, setup, row, forcing),
                                       time_grid->set, &present);
    const char *what = describe(scratch, forcing, missing);
    if (setup->row_count > 1 || is_in_moving_row(forcing))
        what = pool_format(scratch, "%s as '%s' sees it", what, setup->rows[row].name);
    bool is_lost = !present && (worst.interpolation_error > MOSTLY_LOST * worst.variation ||
                                worst.drift > APERIODIC * worst.variation);
    const char *set = time_grid->set.count ? frequencies_text(scratch, time_grid->set, 9) : "0";
    if (is_listed && !missing.count) {
        error_set(error, "%s in a way that the set {%.300s} cannot follow; %s", what, set,
                  present ? "give its frequencies more digits, remove any start-up ramp, or march"
                          : "march");
        is_lost = !present;
    } else if (is_listed) {
        is_lost = !is_refinable(setup, row);
        error_set(error, "%s, which the set {%.300s} lacks; add to it%s", what, set,
                  is_lost ? "" : ", as freqadapt refine does");
    } else if (time_grid->set.count) {
        explain_harmonics(time_grid, what, worst, error);
    } else {
        return FAIL(error,
                    "%s, but the case is steady; give [time] a frequency and harmonics or a "
                    "marching scheme, or %s",
                    what,
                    formula_uses_time(forcing->formula) ? "remove t"
                                                        : "make it the same all along the pitch");
    }
    if (is_lost)
        return STATUS_FAILED;
    report_warning("%s", error->message);
    return STATUS_OK;
}

static void check_marching(const Case *setup, int row, Forcing *forcing)
{
    SCRATCH_POOL(scratch);
    const Marching *march = setup->marching;
    Frequencies frequencies = find_frequencies(scratch, setup, row, forcing);
    int present;
    Frequencies missing = find_missing(scratch, frequencies, march->set, &present);
    if (frequencies.count && MIN_STEPS_PER_CYCLE * frequencies.values[0] * march->step > 1 + 1e-9)
        report_warning("%s, and a cycle has only %.3g steps; shorten the step",
                       describe(scratch, forcing, (Frequencies){1, frequencies.values}),
                       1 / (frequencies.values[0] * march->step));
    if (missing.count && march->set.count)
        report_warning(
            "%s, which [time] lacks, and so will the spectrum; list all in 'frequencies'",
            describe(scratch, forcing, missing));
}

/* If du/dt does not depend on u, then u(0) replaces the equation for the mean, and that equation
 * must hold by itself. */
static Status check_integral(const Case *setup, Error *error)
{
    Forcing rate = {.formula = setup->physics.rate};
    if (!rate.formula || formula_uses_position(rate.formula) || setup->marching)
        return STATUS_OK;
    SCRATCH_POOL(scratch);
    Frequencies frequencies =
        frequencies_sorted(scratch, find_frequencies(scratch, setup, 0, &rate));
    double variation, mean = signal_mean((Signal){forcing_at, &rate},
                                         frequencies.count ? frequencies.values[0] : 1, &variation);
    if (!(fabs(mean) > APERIODIC * variation))
        return STATUS_OK;
    return FAIL(error,
                "%s: its mean is %.3g, so u grows without end; march, or take that mean away",
                formula_location(rate.formula), mean);
}

Status case_check_forcing(const Case *setup, Error *error)
{
    SCRATCH_POOL(scratch);
    for (int r = 0; r < setup->row_count; r++) {
        Forcings all = collect(scratch, setup, r);
        for (int k = 0; k < all.count; k++)
            if (setup->marching)
                check_marching(setup, r, &all.items[k]);
            else
                TRY(check_spectral(setup, r, &all.items[k], error));
    }
    return check_integral(setup, error);
}
