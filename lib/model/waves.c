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

enum {
    MAX_PAIR_MULTIPLE = 12,
    MAX_TRIPLE_MULTIPLE = 4,
    EXPECTED_HARMONICS = 8,
    MAX_FITTING_PASSAGES = 1000
};

/* A source wave in the absolute frame. */
typedef struct {
    Wave wave;
    int row; /* in which it arises */
    SourceKind kind;
} Source;

typedef struct {
    int count;
    Source items[MAX_SOURCES];
    double *leads;   /* [rows]: the time by which a blade's vibration leads the previous one's */
    double *periods; /* [rows]: of that vibration */
} Sources;

static double frequency_seen_by(const Row *row, Wave wave)
{
    double doppler_shift = wave.wavenumber * row->speed, frequency = wave.frequency - doppler_shift;
    return fabs(frequency) > 1e-9 * fabs(doppler_shift) ? frequency : 0;
}

static bool is_multiple(Wave wave, Wave base, double pitch)
{
    double multiple =
        base.frequency != 0 ? wave.frequency / base.frequency : wave.wavenumber / base.wavenumber;
    return fabs(remainder(multiple, 1)) < 1e-6 &&
           fabs(wave.frequency - round(multiple) * base.frequency) <= 1e-6 * fabs(wave.frequency) &&
           fabs(wave.wavenumber - round(multiple) * base.wavenumber) * pitch < 1e-6;
}

/* Adds a source, unless it is a multiple of an earlier one. The wave is in the row's own frame. */
static void add_source(const Case *setup, int row, Wave wave, SourceKind kind, Sources *sources)
{
    const Row *r = &setup->rows[row];
    double doppler_shift = wave.wavenumber * r->speed;
    wave.frequency = fabs(wave.frequency + doppler_shift) > 1e-7 * fabs(doppler_shift)
                         ? wave.frequency + doppler_shift
                         : 0;
    for (int k = 0; k < sources->count; k++)
        if (sources->items[k].row == row && is_multiple(wave, sources->items[k].wave, r->pitch))
            return;
    if (sources->count < MAX_SOURCES)
        sources->items[sources->count++] = (Source){wave, row, kind};
}

/* Gives the wave of a row's inter-blade phase angle, or a wave of frequency 0. The partner's side
 * leads. */
static Status find_vibration(const Case *setup, int row, Frequencies frequencies, Wave *wave,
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
                        p->phase_angle->location,
                        setup->periodicity.is_rotational
                            ? "round the axis"
                            : text_position(setup->mesh->dim, setup->periodicity.direction).text);
        Frequencies set = frequencies;
        if (!frequencies.count && !rows_slide(setup))
            set =
                setup->marching ? setup->marching->set : time_grid_part(setup->time_grid, row)->set;
        double cycles = case_number(setup, p->phase_angle, 0) / 360;
        if (set.count)
            *wave = (Wave){set.values[0],
                           -cycles / copysign(setup->rows[row].pitch,
                                              case_pitchwise_distance(setup, pair->transform))};
    }
    return STATUS_OK;
}

/* Forcing that is uniform along the pitch has the row's phase angle. */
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

int *waves_count_interfaces(Pool *pool, const Case *setup, int row)
{
    int *steps = NEW(pool, int, setup->row_count);
    for (int r = 0; r < setup->row_count; r++)
        steps[r] = r == row ? 0 : NONE;
    for (int step = 0; step < setup->row_count; step++)
        for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
             i++)
            for (int s = 0; s < 2 && !i->is_mixing_plane; s++)
                if (steps[i->rows[s]] == step && steps[i->rows[1 - s]] == NONE)
                    steps[i->rows[1 - s]] = step + 1;
    return steps;
}

/* A row sheds wakes only if it has blades, or if it stands still and has steady prescribed values
 * that vary in space. */
static bool has_blades(const Case *setup, int row)
{
    SCRATCH_POOL(scratch);
    for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
         b++) {
        bool sheds = b->type->is_wall && !b->is_axisymmetric;
        for (int slot = 0; slot < PRESCRIBED_COUNT; slot++)
            sheds |= setup->rows[row].speed == 0 &&
                     formula_uses_position(b->prescribed_data.formulas[slot]) &&
                     !formula_uses_time(b->prescribed_data.formulas[slot]);
        if (sheds && case_row_faces(scratch, setup, row, b->group).count)
            return true;
    }
    return false;
}

static void add_seen_source(SourceWaves *seen, const Row *row, Source source, double cost)
{
    Wave wave = source.wave;
    if (frequency_seen_by(row, wave) == 0 || seen->count == LENGTH(seen->waves))
        return;
    seen->costs[seen->count] = cost;
    seen->origins[seen->count] = source.row;
    seen->kinds[seen->count] = source.kind;
    seen->waves[seen->count++] = (Wave){frequency_seen_by(row, wave), wave.wavenumber};
}

static SourceWaves sources_seen_by(const Case *setup, const Sources *sources, int number)
{
    SCRATCH_POOL(scratch);
    const int *steps = waves_count_interfaces(scratch, setup, number);
    const Row *row = &setup->rows[number];
    SourceWaves seen = {0};
    for (int step = 0; step < setup->row_count; step++) {
        for (const Source *s = sources->items; s < sources->items + sources->count; s++)
            if (steps[s->row] == step)
                add_seen_source(&seen, row, *s, 1 + 0.01 * step);
        for (int r = 0; r < setup->row_count; r++) {
            const Row *other = &setup->rows[r];
            if (steps[r] == step && other->pitch > 0 && (!setup->marching || has_blades(setup, r)))
                add_seen_source(
                    &seen, row,
                    (Source){{other->speed / other->pitch, 1 / other->pitch}, r, SOURCE_BLADES},
                    (has_blades(setup, r) ? 1 : UNLIKELY_COST) + 0.01 * step);
        }
    }
    return seen;
}

typedef struct {
    const SourceWaves *seen;
    double frequency, wavenumber, cost; /* the last two belong to the best combination so far */
} CombinationSearch;

/* Tries to complete a sum to the wanted frequency with a multiple of one more source, from index
 * `first` on. */
static void try_last(CombinationSearch *search, int first, Wave sum, double cost)
{
    for (int k = first; k < search->seen->count; k++) {
        Wave base = search->seen->waves[k];
        double multiple = round((search->frequency - sum.frequency) / base.frequency);
        double total = cost + fabs(multiple) * search->seen->costs[k];
        if (fabs(sum.frequency + multiple * base.frequency - search->frequency) <
                1e-5 * search->frequency &&
            total < search->cost) {
            search->cost = total;
            search->wavenumber = sum.wavenumber + multiple * base.wavenumber;
        }
    }
}

static Wave add_multiple(Wave sum, int multiple, Wave base)
{
    return (Wave){sum.frequency + multiple * base.frequency,
                  sum.wavenumber + multiple * base.wavenumber};
}

/* Searches the sums of up to three sources. If no sum has the frequency, the wave is taken to
 * travel at the phase speed of the nearest source. */
static double find_wavenumber(const SourceWaves *seen, double frequency)
{
    CombinationSearch search = {
        seen, frequency,
        seen->count ? seen->waves->wavenumber * frequency / seen->waves->frequency : 0, INFINITY};
    try_last(&search, 0, (Wave){0}, 0);
    for (int a = 0; a < seen->count; a++)
        for (int i = -MAX_PAIR_MULTIPLE; i <= MAX_PAIR_MULTIPLE; i++) {
            Wave sum = add_multiple((Wave){0}, i, seen->waves[a]);
            double cost = abs(i) * seen->costs[a];
            try_last(&search, a + 1, sum, cost);
            for (int b = a + 1;
                 b < seen->count && abs(i) <= MAX_TRIPLE_MULTIPLE && cost < search.cost; b++)
                for (int j = -MAX_TRIPLE_MULTIPLE; j <= MAX_TRIPLE_MULTIPLE; j++)
                    try_last(&search, b + 1, add_multiple(sum, j, seen->waves[b]),
                             cost + abs(j) * seen->costs[b]);
        }
    return search.wavenumber;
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

SourceWaves waves_find_sources(const Case *setup, int row)
{
    SCRATCH_POOL(scratch);
    Sources sources;
    find_sources(scratch, setup, &sources, &(Error){{0}}); /* the case has been built */
    return sources_seen_by(setup, &sources, row);
}

Frequencies case_arriving_frequencies(Pool *pool, const Case *setup, int row)
{
    Frequencies set = {0};
    SourceWaves seen = waves_find_sources(setup, row);
    for (int k = 0; k < seen.count; k++)
        frequencies_add(pool, &set, fabs(seen.waves[k].frequency));
    return set;
}

int waves_fitting_passages(double cycles)
{
    for (int count = 1; count <= MAX_FITTING_PASSAGES; count++)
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
                row->name, fabs(frequency_seen_by(row, source->wave)), 360 * fabs(cycles),
                360 * fabs(cycles) * row->passages, fitting ? fitting : MAX_FITTING_PASSAGES,
                row->name);
}

/* The expected waves of a march: the harmonics of each source, and with the second harmonics the
 * sums and differences of two sources. */
static void expect_waves(Pool *pool, const SourceWaves *seen, Row *row)
{
    for (int multiple = 1; multiple <= EXPECTED_HARMONICS; multiple++)
        for (const Wave *base = seen->waves; base < seen->waves + seen->count; base++) {
            *APPEND(pool, row->waves, row->wave_count) =
                add_multiple((Wave){0}, base->frequency > 0 ? multiple : -multiple, *base);
            for (const Wave *other = seen->waves; multiple == 2 && other < base; other++)
                for (int sign = -1; sign <= 1; sign += 2)
                    if (fabs(add_multiple(*base, sign, *other).frequency) >
                        1e-5 * fabs(base->frequency))
                        *APPEND(pool, row->waves, row->wave_count) =
                            add_multiple(*base, sign, *other);
        }
}

Status waves_assign(Pool *pool, Case *setup, Error *error)
{
    Sources sources;
    if (!setup->marching && !setup->time_grid->set.count)
        return STATUS_OK;
    TRY(find_sources(pool, setup, &sources, error));
    if (setup->marching)
        for (int k = 0; k < sources.count; k++)
            TRY(check_sector(setup, &sources.items[k], error));
    for (int r = 0; r < setup->row_count; r++) {
        Row *row = &setup->rows[r];
        SourceWaves seen = sources_seen_by(setup, &sources, r);
        Frequencies set = time_grid_part(setup->time_grid, r)->set;
        row->time_lead = sources.leads[r];
        row->vibration_period = sources.periods[r];
        if (setup->marching)
            expect_waves(pool, &seen, row);
        for (int k = 0; k < set.count; k++)
            *APPEND(pool, row->waves, row->wave_count) =
                (Wave){set.values[k], row->pitch > 0 ? find_wavenumber(&seen, set.values[k]) : 0};
    }
    return STATUS_OK;
}
