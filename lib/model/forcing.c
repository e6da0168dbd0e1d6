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
enum { PLACES = 40, MOST_NAMED = 6, STEPS_A_CYCLE = 8 };
static const double NOTICEABLE = 1e-4, APERIODIC = 1e-2, MOSTLY_LOST = 0.8; /* of the variation */

/* A formula that varies in time as its row sees it, at the place where the timeline follows it
 * worst. */
typedef struct {
    Formula *formula;
    double position[3];
    bool is_field;           /* a given value of the position, and not a body's motion */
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

static bool is_carried(const Forcing *forcing)
{
    return forcing->is_field && forcing->signal.row->motion.distance != 0;
}

/* Keeps the places where a quick look sees the formula vary, or all if there are none. */
static void screen(Forcing forcing, double period, double noise, Places *places)
{
    int kept = 0;
    for (int k = 0; k < places->count; k++) {
        memcpy(forcing.position, places->at[k], sizeof forcing.position);
        double first = forcing_at(&forcing, 0);
        if (!(fabs(forcing_at(&forcing, period / M_E) - first) <= noise) ||
            !(fabs(forcing_at(&forcing, period * M_SQRT1_2) - first) <= noise))
            memmove(places->at[kept++], places->at[k], sizeof(double[3]));
    }
    places->count = kept ? kept : places->count;
}

/* On a boundary, or anywhere if that is null. */
static Places find_row_places(Pool *pool, const Case *setup, int row, const Group *boundary)
{
    Group all = {0};
    if (setup->row_count == 1)
        return mesh_places(pool, setup->mesh, boundary);
    for (int f = 0; f < setup->mesh->face_count && !boundary; f++)
        *APPEND(pool, all.members, all.count) = f;
    Group own = case_row_faces(pool, setup, row, boundary ? boundary : &all);
    return mesh_places(pool, setup->mesh, &own);
}

/* For an ODE, x stands for u: these are its first value, and some round about. */
static Places find_places(Pool *pool, const Case *setup, int row, const Group *boundary)
{
    static const double offsets[] = {0.37, 0, -0.29, 1.3};
    if (!setup->physics.equations->is_lumped)
        return find_row_places(pool, setup, row, boundary);
    Places places = {LENGTH(offsets),
                     .at = pool_allocate(pool, LENGTH(offsets), sizeof(double[3]))};
    for (int k = 0; k < places.count; k++)
        places.at[k][0] =
            formula_value(setup->initial.formulas[PRESCRIBED_VALUE], (double[3]){0}, 0) +
            offsets[k] * setup->physics.scale[0];
    return places;
}

/* Tries some places on a boundary, or in the mesh if that is null. A given value is taken where
 * the row has carried its place, and a motion is not. */
static void add_forcing(Forcings *all, Forcing plain, const Group *boundary)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *time_grid = time_grid_part(all->setup->time_grid, all->row);
    if (!formula_uses_time(plain.formula) && !is_carried(&plain))
        return;
    Places places = find_places(scratch, all->setup, all->row, boundary);
    if (!places.count)
        return;
    Forcing *forcing = memcpy(APPEND(all->pool, all->items, all->count), &plain, sizeof plain);
    Coverage *worst = &forcing->worst;
    double noise = 0; /* of a value that is the same all round an axis */
    for (int k = 0; k < places.count && plain.is_field && all->setup->periodicity.turns; k++)
        noise = fmax(noise, ROUND_OFF * prescribed_signal_magnitude(&plain.signal, places.at[k]));
    screen(plain, time_grid->span > 0 ? time_grid->span : 1, noise, &places);
    for (int64_t k = 0; k < (plain.is_field || formula_uses_position(plain.formula) ? PLACES : 1);
         k++) {
        Forcing here = plain;
        memcpy(here.position, places.at[(2 * k + 1) * places.count / (2 * PLACES)],
               sizeof here.position);
        Coverage coverage = coverage_measure(time_grid, (Signal){forcing_at, &here});
        coverage = coverage.variation > noise ? coverage : (Coverage){0};
        if (coverage.miss + NOTICEABLE * coverage.variation >
            worst->miss + NOTICEABLE * worst->variation)
            memcpy(forcing->position, here.position, sizeof here.position);
        *worst = (Coverage){fmax(worst->variation, coverage.variation),
                            fmax(worst->miss, coverage.miss), fmax(worst->drift, coverage.drift)};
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
    add_prescribed(&all, &setup->everywhere, NULL);
    add_formula(&all, setup->physics.rate, NULL);
    return all;
}

static Frequencies likely_lines(Pool *pool, const Case *setup, int row)
{
    if (!setup->marching)
        return time_grid_part(setup->time_grid, row)->set;
    return setup->marching->set.count ? setup->marching->set
                                      : frequencies_harmonic(pool, 1 / setup->marching->end, 1);
}

static Frequencies find_lines(Pool *pool, const Case *setup, int row, Forcing *forcing)
{
    return lines_find(pool, (Signal){forcing_at, forcing}, likely_lines(pool, setup, row));
}

Lines forcing_lines(Pool *pool, const Case *setup, int row)
{
    SCRATCH_POOL(scratch);
    Forcings all = collect(scratch, setup, row);
    Lines found = {0};
    for (Forcing *forcing = all.items; forcing < all.items + all.count; forcing++) {
        if (forcing->worst.variation == 0)
            continue;
        Lines own = lines_measure(scratch, (Signal){forcing_at, forcing},
                                  likely_lines(scratch, setup, row));
        for (int k = 0; k < own.count; k++)
            *APPEND(pool, found.items, found.count) = own.items[k];
    }
    return found;
}

Frequencies case_forcing_frequencies(Pool *pool, const Case *setup, int row)
{
    SCRATCH_POOL(scratch);
    Forcings all = collect(scratch, setup, row);
    Frequencies *lines = NEW(scratch, Frequencies, all.count), found = {0};
    for (int k = 0; k < all.count; k++)
        lines[k] = find_lines(scratch, setup, row, &all.items[k]);
    for (int rank = 0; rank < MAX_HARMONICS; rank++)
        for (int k = 0; k < all.count; k++)
            if (rank < lines[k].count)
                frequencies_add(pool, &found, lines[k].values[rank]);
    return found;
}

/* The phase at two places a pitch apart gives the wavenumber exactly, but for whole cycles. Those
 * come from a place close by. */
static double find_wavenumber(const Case *setup, double pitch, Forcing forcing, Frequencies lines,
                              int line)
{
    static const double steps[] = {0, 1.0 / 1024, 1 - 1.0 / 1024};
    double complex amplitudes[LENGTH(steps)];
    for (int k = 0; k < LENGTH(steps); k++) {
        transform_point((PeriodicTransform){setup->periodicity, steps[k] * pitch}, forcing.position,
                        forcing.position);
        amplitudes[k] = lines_amplitude((Signal){forcing_at, &forcing}, lines, line);
    }
    double rough = -carg(amplitudes[1] * conj(amplitudes[0])) / (2 * M_PI * steps[1]);
    double cycles = -carg(amplitudes[2] * conj(amplitudes[0])) / (2 * M_PI);
    cycles = fabs(cycles) > 1e-7 && isfinite(cycles) ? cycles : 0;
    return (cycles + (isfinite(rough) ? round(rough - cycles) : 0)) / pitch;
}

int forcing_waves(Pool *pool, const Case *setup, int row, Wave **waves)
{
    SCRATCH_POOL(scratch);
    Forcings all = collect(scratch, setup, row);
    double pitch = setup->rows[row].pitch;
    int count = 0;
    *waves = NULL;
    for (Forcing *forcing = all.items; forcing < all.items + all.count; forcing++) {
        Frequencies lines = forcing->worst.variation > 0 ? find_lines(scratch, setup, row, forcing)
                                                         : (Frequencies){0};
        for (int k = 0; k < lines.count && k < MOST_NAMED; k++)
            *APPEND(pool, *waves, count) =
                (Wave){lines.values[k], forcing->is_field && pitch > 0
                                            ? find_wavenumber(setup, pitch, *forcing, lines, k)
                                            : NAN};
    }
    return count;
}

/* The strongest few of the lines that the set lacks, and how many it has. */
static Frequencies find_missing(Pool *pool, Frequencies lines, Frequencies set, int *present)
{
    Frequencies missing = {0};
    *present = 0;
    for (int k = 0; k < lines.count; k++)
        if (frequencies_find(set, lines.values[k]) >= 0)
            ++*present;
        else if (missing.count < MOST_NAMED)
            frequencies_add(pool, &missing, lines.values[k]);
    return frequencies_sorted(pool, missing);
}

static const char *describe(Pool *pool, const Forcing *forcing, Frequencies missing)
{
    return pool_format(pool, "%s: it varies %s%s", formula_place(forcing->formula),
                       missing.count > 1 ? "at frequencies "
                       : missing.count   ? "at frequency "
                                         : "in time",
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

/* Whether the set has any of the case's frequencies, from which freqadapt could go on. */
static bool has_foothold(const Case *setup, int row)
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
                       formula_place(forcing->formula));
    if (!(fmax(worst.miss, worst.drift) > NOTICEABLE * worst.variation))
        return STATUS_OK;

    int present;
    Frequencies missing =
        find_missing(scratch, find_lines(scratch, setup, row, forcing), time_grid->set, &present);
    const char *what = describe(scratch, forcing, missing);
    if (setup->row_count > 1 || is_carried(forcing))
        what = pool_format(scratch, "%s as '%s' sees it", what, setup->rows[row].name);
    bool is_lost = !present && (worst.miss > MOSTLY_LOST * worst.variation ||
                                worst.drift > APERIODIC * worst.variation);
    const char *set = time_grid->set.count ? frequencies_text(scratch, time_grid->set, 9) : "0";
    if (is_listed && !missing.count) {
        error_set(error, "%s in a way that the set {%.300s} cannot follow; %s", what, set,
                  present ? "give its frequencies more digits, remove any start-up ramp, or march"
                          : "march");
        is_lost = !present;
    } else if (is_listed) {
        is_lost = !has_foothold(setup, row);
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
    Frequencies lines = find_lines(scratch, setup, row, forcing);
    int present;
    Frequencies missing = find_missing(scratch, lines, march->set, &present);
    if (lines.count && STEPS_A_CYCLE * lines.values[0] * march->step > 1 + 1e-9)
        report_warning("%s, and a cycle has only %.3g steps; shorten the step",
                       describe(scratch, forcing, (Frequencies){1, lines.values}),
                       1 / (lines.values[0] * march->step));
    if (missing.count && march->set.count)
        report_warning(
            "%s, which [time] lacks, and so will the spectrum; list all in 'frequencies'",
            describe(scratch, forcing, missing));
}

/* Where u(0) takes the place of the equation for the mean, that equation must hold of itself. */
static Status check_integral(const Case *setup, Error *error)
{
    Forcing rate = {.formula = setup->physics.rate};
    if (!rate.formula || formula_uses_position(rate.formula) || setup->marching)
        return STATUS_OK;
    SCRATCH_POOL(scratch);
    Frequencies lines = frequencies_sorted(scratch, find_lines(scratch, setup, 0, &rate));
    double variation, mean = lines_mean((Signal){forcing_at, &rate},
                                        lines.count ? lines.values[0] : 1, &variation);
    if (!(fabs(mean) > APERIODIC * variation))
        return STATUS_OK;
    return FAIL(error,
                "%s: its mean is %.3g, so u grows without end; march, or take that mean away",
                formula_place(rate.formula), mean);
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
