/* Finding the pitchwise wave that goes with each frequency of each row. Gopinath (2007).
 *
 * Whatever drives the flow is a wave along the pitch: a row of blades, a prescribed value that
 * travels, or a vibration with an inter-blade phase angle. The flow holds the sums and differences
 * of these source waves. A row sees each sum at a frequency of its own frame, and assigns to a
 * frequency the simplest combination that has it. */
#include "model/waves.h"

#include "model/forcing.h"
#include "model/rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WIDEST_PAIR = 12, WIDEST_TRIPLE = 4, EXPECTED_HARMONICS = 8, MOST_FITTING = 1000 };

/* In the frame at rest. */
typedef struct {
    Wave wave;
    int row; /* in which it arises */
    SourceKind kind;
} Source;

typedef struct {
    int count;
    Source items[MOST_SOURCES];
    double *leads;   /* [rows]: the time by which a blade's vibration is ahead of the last one's */
    double *periods; /* [rows]: of that vibration */
} Sources;

static double seen_by(const Row *row, Wave wave)
{
    double shift = wave.wavenumber * row->speed, frequency = wave.frequency - shift;
    return fabs(frequency) > 1e-9 * fabs(shift) ? frequency : 0;
}

static bool is_multiple(Wave wave, Wave base, double pitch)
{
    double times =
        base.frequency != 0 ? wave.frequency / base.frequency : wave.wavenumber / base.wavenumber;
    return fabs(remainder(times, 1)) < 1e-6 &&
           fabs(wave.frequency - round(times) * base.frequency) <= 1e-6 * fabs(wave.frequency) &&
           fabs(wave.wavenumber - round(times) * base.wavenumber) * pitch < 1e-6;
}

/* The wave is given in the row's own frame. */
static void add_source(const Case *setup, int row, Wave wave, SourceKind kind, Sources *sources)
{
    const Row *r = &setup->rows[row];
    double shift = wave.wavenumber * r->speed;
    wave.frequency = fabs(wave.frequency + shift) > 1e-7 * fabs(shift) ? wave.frequency + shift : 0;
    for (int k = 0; k < sources->count; k++)
        if (sources->items[k].row == row && is_multiple(wave, sources->items[k].wave, r->pitch))
            return;
    if (sources->count < MOST_SOURCES)
        sources->items[sources->count++] = (Source){wave, row, kind};
}

/* The wave of a row's phase angle, or one of frequency 0. The partner's side leads. */
static Status find_vibration(const Case *setup, int row, Frequencies lines, Wave *wave,
                             Error *error)
{
    *wave = (Wave){0};
    for (const Periodic *p = setup->periodics; p < setup->periodics + setup->periodic_count; p++) {
        const FacePair *pair = &setup->pairs[p->first];
        if (!p->phase_angle || case_face_row(setup, pair->face) != row)
            continue;
        if (!pair_is_pitchwise(setup, pair))
            return FAIL(error,
                        "%s: only the sides along the pitch, %s, can have a phase angle; remove it",
                        p->phase_angle->place,
                        setup->periodicity.turns
                            ? "round the axis"
                            : text_position(setup->mesh->dim, setup->periodicity.direction).text);
        Frequencies set = lines;
        if (!lines.count && !rows_slide(setup))
            set =
                setup->marching ? setup->marching->set : time_grid_part(setup->time_grid, row)->set;
        double cycles = case_number(setup, p->phase_angle, 0) / 360;
        if (set.count)
            *wave = (Wave){set.values[0],
                           -cycles / copysign(setup->rows[row].pitch,
                                              case_pitchwise_distance(setup, pair->shift))};
    }
    return STATUS_OK;
}

/* What varies alike all along the pitch has the row's phase angle. */
static Status add_forcing(Pool *pool, const Case *setup, int row, Sources *sources, Error *error)
{
    Wave *waves, vibration;
    int count = forcing_waves(pool, setup, row, &waves);
    Frequencies uniform = {0};
    for (int k = 0; k < count; k++)
        if (isnan(waves[k].wavenumber))
            frequencies_add(pool, &uniform, waves[k].frequency);
    sources->periods[row] =
        setup->motion_count ? frequencies_period(frequencies_sorted(pool, uniform)) : 0;
    TRY(find_vibration(setup, row, uniform, &vibration, error));
    if (vibration.frequency > 0) {
        add_source(setup, row, vibration, SOURCE_UNIFORM, sources);
        sources->leads[row] = -vibration.wavenumber * setup->rows[row].pitch / vibration.frequency;
    }
    for (Wave *wave = waves; wave < waves + count; wave++) {
        SourceKind kind = isnan(wave->wavenumber) ? SOURCE_UNIFORM : SOURCE_TRAVELLING;
        if (kind == SOURCE_UNIFORM)
            wave->wavenumber = vibration.frequency > 0
                                   ? vibration.wavenumber * wave->frequency / vibration.frequency
                                   : 0;
        add_source(setup, row, *wave, kind, sources);
    }
    return STATUS_OK;
}

int *waves_count_steps(Pool *pool, const Case *setup, int row)
{
    int *steps = NEW(pool, int, setup->row_count);
    for (int r = 0; r < setup->row_count; r++)
        steps[r] = r == row ? 0 : NONE;
    for (int step = 0; step < setup->row_count; step++)
        for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
             i++)
            for (int s = 0; s < 2 && !i->mixes; s++)
                if (steps[i->rows[s]] == step && steps[i->rows[1 - s]] == NONE)
                    steps[i->rows[1 - s]] = step + 1;
    return steps;
}

/* A duct sheds no wakes, whatever its pitch, unless it has blades or is given steady ones. */
static bool has_blades(const Case *setup, int row)
{
    SCRATCH_POOL(scratch);
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
         b++) {
        bool sheds = b->type->is_wall && !b->is_round;
        for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
            sheds |= setup->rows[row].speed == 0 &&
                     formula_uses_position(b->prescribed_data.formulas[slot]) &&
                     !formula_uses_time(b->prescribed_data.formulas[slot]);
        if (sheds && case_row_faces(scratch, setup, row, b->group).count)
            return true;
    }
    return false;
}

static void add_base(Bases *bases, const Row *row, Source source, double cost)
{
    Wave wave = source.wave;
    if (seen_by(row, wave) == 0 || bases->count == LENGTH(bases->waves))
        return;
    bases->costs[bases->count] = cost;
    bases->origins[bases->count] = source.row;
    bases->kinds[bases->count] = source.kind;
    bases->waves[bases->count++] = (Wave){seen_by(row, wave), wave.wavenumber};
}

static Bases find_bases(const Case *setup, const Sources *sources, int number)
{
    SCRATCH_POOL(scratch);
    const int *steps = waves_count_steps(scratch, setup, number);
    const Row *row = &setup->rows[number];
    Bases bases = {0};
    for (int step = 0; step < setup->row_count; step++) {
        for (const Source *s = sources->items; s < sources->items + sources->count; s++)
            if (steps[s->row] == step)
                add_base(&bases, row, *s, 1 + 0.01 * step);
        for (int r = 0; r < setup->row_count; r++) {
            const Row *other = &setup->rows[r];
            if (steps[r] == step && other->pitch > 0 && (!setup->marching || has_blades(setup, r)))
                add_base(
                    &bases, row,
                    (Source){{other->speed / other->pitch, 1 / other->pitch}, r, SOURCE_BLADES},
                    (has_blades(setup, r) ? 1 : UNLIKELY) + 0.01 * step);
        }
    }
    return bases;
}

typedef struct {
    const Bases *bases;
    double frequency, wavenumber, cost; /* the last two of the best combination so far */
} Hunt;

/* Completes a sum by a multiple of one more base, from `first` on. */
static void try_last(Hunt *hunt, int first, Wave sum, double cost)
{
    for (int k = first; k < hunt->bases->count; k++) {
        Wave base = hunt->bases->waves[k];
        double times = round((hunt->frequency - sum.frequency) / base.frequency);
        double total = cost + fabs(times) * hunt->bases->costs[k];
        if (fabs(sum.frequency + times * base.frequency - hunt->frequency) <
                1e-5 * hunt->frequency &&
            total < hunt->cost) {
            hunt->cost = total;
            hunt->wavenumber = sum.wavenumber + times * base.wavenumber;
        }
    }
}

static Wave plus(Wave sum, int times, Wave base)
{
    return (Wave){sum.frequency + times * base.frequency, sum.wavenumber + times * base.wavenumber};
}

/* Sums of up to three bases. Where there is none, the wave stands still in the nearest source. */
static double find_wavenumber(const Bases *bases, double frequency)
{
    Hunt hunt = {bases, frequency,
                 bases->count ? bases->waves->wavenumber * frequency / bases->waves->frequency : 0,
                 INFINITY};
    try_last(&hunt, 0, (Wave){0}, 0);
    for (int a = 0; a < bases->count; a++)
        for (int i = -WIDEST_PAIR; i <= WIDEST_PAIR; i++) {
            Wave sum = plus((Wave){0}, i, bases->waves[a]);
            double cost = abs(i) * bases->costs[a];
            try_last(&hunt, a + 1, sum, cost);
            for (int b = a + 1; b < bases->count && abs(i) <= WIDEST_TRIPLE && cost < hunt.cost;
                 b++)
                for (int j = -WIDEST_TRIPLE; j <= WIDEST_TRIPLE; j++)
                    try_last(&hunt, b + 1, plus(sum, j, bases->waves[b]),
                             cost + abs(j) * bases->costs[b]);
        }
    return hunt.wavenumber;
}

static Status find_sources(Pool *pool, const Case *setup, Sources *sources, Error *error)
{
    *sources = (Sources){.leads = NEW(pool, double, setup->row_count),
                         .periods = NEW(pool, double, setup->row_count)};
    for (int r = 0; r < setup->row_count; r++)
        if (setup->rows[r].pitch > 0 || setup->interface_count)
            TRY(add_forcing(pool, setup, r, sources, error));
    return STATUS_OK;
}

Bases waves_find_bases(const Case *setup, int row)
{
    SCRATCH_POOL(scratch);
    Sources sources;
    find_sources(scratch, setup, &sources, &(Error){{0}}); /* the case has been built */
    return find_bases(setup, &sources, row);
}

Frequencies case_arriving_frequencies(Pool *pool, const Case *setup, int row)
{
    Frequencies set = {0};
    Bases bases = waves_find_bases(setup, row);
    for (int k = 0; k < bases.count; k++)
        frequencies_add(pool, &set, fabs(bases.waves[k].frequency));
    return set;
}

int waves_fitting_passages(double cycles)
{
    for (int count = 1; count <= MOST_FITTING; count++)
        if (fabs(remainder(cycles * count, 1)) <= 1e-5)
            return count;
    return 0;
}

/* A march has no phase lag, so a wave must fit its sector. */
static Status check_sector(const Case *setup, const Source *source, Error *error)
{
    const Row *row = &setup->rows[source->row];
    double cycles = source->wave.wavenumber * row->pitch;
    if (fabs(remainder(cycles * row->passages, 1)) < 1e-5)
        return STATUS_OK;
    int fitting = waves_fitting_passages(cycles);
    return FAIL(error,
                "a march has no phase lag, and what drives '%s' at frequency %.7g turns by %.6g "
                "degrees over a pitch, and "
                "so by %.6g over its sector; set passages = %d in [zone %s]",
                row->name, fabs(seen_by(row, source->wave)), 360 * fabs(cycles),
                360 * fabs(cycles) * row->passages, fitting ? fitting : MOST_FITTING, row->name);
}

/* Harmonics, and after the second of those the sums and differences of two bases. */
static void expect_waves(Pool *pool, const Bases *bases, Row *row)
{
    for (int times = 1; times <= EXPECTED_HARMONICS; times++)
        for (const Wave *base = bases->waves; base < bases->waves + bases->count; base++) {
            *APPEND(pool, row->waves, row->wave_count) =
                plus((Wave){0}, base->frequency > 0 ? times : -times, *base);
            for (const Wave *other = bases->waves; times == 2 && other < base; other++)
                for (int sign = -1; sign <= 1; sign += 2)
                    if (fabs(plus(*base, sign, *other).frequency) > 1e-5 * fabs(base->frequency))
                        *APPEND(pool, row->waves, row->wave_count) = plus(*base, sign, *other);
        }
}

Status waves_assign(Pool *pool, Case *setup, Error *error)
{
    Sources sources;
    if (!setup->marching && !setup->time_grid->set.count)
        return STATUS_OK;
    TRY(find_sources(pool, setup, &sources, error));
    for (int k = 0; k < sources.count && setup->marching; k++)
        TRY(check_sector(setup, &sources.items[k], error));
    for (int r = 0; r < setup->row_count; r++) {
        Row *row = &setup->rows[r];
        Bases bases = find_bases(setup, &sources, r);
        Frequencies set = time_grid_part(setup->time_grid, r)->set;
        row->lead = sources.leads[r];
        row->period = sources.periods[r];
        if (setup->marching)
            expect_waves(pool, &bases, row);
        for (int k = 0; k < set.count; k++)
            *APPEND(pool, row->waves, row->wave_count) =
                (Wave){set.values[k], row->pitch > 0 ? find_wavenumber(&bases, set.values[k]) : 0};
    }
    return STATUS_OK;
}
