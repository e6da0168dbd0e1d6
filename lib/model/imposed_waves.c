/* Decomposing each prescribed value into pitchwise waves, and following the waves through the rows.
 */
#include "model/imposed_waves.h"

#include "base/report.h"
#include "model/prescribed_signal.h"
#include "model/rows.h"
#include "model/waves.h"
#include "time/spectral_lines.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { POINTS = 128, MAX_PATHS = 3, MAX_FREQUENCIES = 8, MAX_SAMPLES = 4000, FEW_WAVES = 5 };

/* Amplitudes, as fractions of the strongest wave of the same value. A wave below FAINT does not
 * count. The loss of a wave above NOTICEABLE gets a warning. The loss of a wave above STRONG is
 * refused if the value has only a few waves. */
static const double FAINT = 1e-3, NOTICEABLE = 0.02, STRONG = 0.1;
static const double ROUND_OFF = 1e-9;

/* A prescribed value along a pitchwise path from one periodic side of its row to the other. */
typedef struct {
    PrescribedSignal signal;
    double points[POINTS + 1][3];
    int point; /* the point at which the value is taken as a signal in time */
} Path;

typedef struct {
    Wave wave; /* in the frame of the value's row */
    double amplitude;
} Mode;

typedef struct {
    int count;
    Mode *items;
} Modes;

static double path_signal(void *context, double time)
{
    const Path *path = context;
    return prescribed_signal_at(&path->signal, path->points[path->point], time);
}

/* The frequencies of the value, the strongest first, at the point where it varies most. */
static Frequencies find_frequencies(Pool *pool, Path *path, const TimeGrid *time_grid)
{
    double period = time_grid->span > 0 ? time_grid->span : 1,
           largest_change = ROUND_OFF * prescribed_signal_magnitude(&path->signal, path->points[0]);
    int most_unsteady = NONE;
    for (path->point = 0; path->point < POINTS; path->point++) {
        double first = path_signal(path, 0),
               change = fabs(path_signal(path, period / M_E) - first) +
                        fabs(path_signal(path, period * M_SQRT1_2) - first);
        most_unsteady = change > largest_change ? path->point : most_unsteady;
        largest_change = fmax(largest_change, change);
    }
    path->point = most_unsteady;
    return most_unsteady == NONE
               ? (Frequencies){0}
               : spectral_lines_frequencies(pool, (Signal){path_signal, path}, time_grid->set);
}

/* The mean and the amplitudes at the first `count` frequencies, [1 + count][POINTS + 1]. One set of
 * samples serves all frequencies, under a Gaussian window that resolves the closest two. */
static double complex *transform_in_time(Pool *pool, Path *path, Frequencies frequencies, int count)
{
    static const double BEATS = 1.3, REACH = 8;
    double gap = INFINITY, highest = 0;
    for (int k = 0; k < frequencies.count; k++) {
        highest = fmax(highest, frequencies.values[k]);
        for (int j = 0; j < count; j++)
            gap = fmin(gap, j == k ? frequencies.values[k]
                                   : fabs(frequencies.values[k] - frequencies.values[j]));
    }
    double width = count ? BEATS / gap : 1,
           step = count ? fmax(1 / (M_PI * highest), 2 * REACH * width / MAX_SAMPLES) : 0;
    int half = count ? (int)(REACH * width / step) : 0;
    double complex *amplitudes = NEW(pool, double complex, (1 + count) * (POINTS + 1));
    for (int n = 0; n <= 2 * half; n++) {
        double weight = exp(-0.5 * pow((n - half) * step / width, 2)) *
                        (count ? step / (width * sqrt(2 * M_PI)) : 1);
        double complex kernels[1 + MAX_FREQUENCIES] = {weight};
        for (int k = 0; k < count; k++)
            kernels[1 + k] = 2 * weight * cexp(-2 * M_PI * I * frequencies.values[k] * n * step);
        for (path->point = 0; path->point <= POINTS; path->point++) {
            double value = path_signal(path, n * step);
            for (int k = 0; k <= count; k++)
                amplitudes[k * (POINTS + 1) + path->point] += kernels[k] * value;
        }
    }
    return amplitudes;
}

/* The phase lag, in cycles, of one frequency's amplitude from one end of the path to the other. NaN
 * if the magnitude differs at the ends, so that the value is no sum of waves: periodic_values.c
 * warns of that. */
static double find_phase_lag(const Row *row, double frequency, const double complex amplitudes[])
{
    double largest = 0;
    for (int p = 0; p <= POINTS; p++)
        largest = fmax(largest, cabs(amplitudes[p]));
    if (fabs(cabs(amplitudes[POINTS]) - cabs(amplitudes[0])) > FAINT * largest)
        return NAN;
    if (cabs(amplitudes[0]) < FAINT * largest)
        return remainder(row_wavenumber(row, frequency) * row_sector_width(row), 1);
    return -carg(amplitudes[POINTS] * conj(amplitudes[0])) / (2 * M_PI);
}

/* Adds the waves of one frequency, by a Fourier transform along the pitch. The mean in time is
 * real, so its negative wavenumbers are implied. */
static void transform_along_pitch(Pool *pool, const Row *row, double frequency,
                                  const double complex amplitudes[], Modes *found)
{
    double lag = frequency > 0 ? find_phase_lag(row, frequency, amplitudes) : 0;
    if (isnan(lag))
        return;
    for (int m = frequency > 0 ? 1 - POINTS / 2 : 1; m < POINTS / 2; m++) {
        double complex sum = 0, phase_step = cexp(2 * M_PI * I * (lag + m) / POINTS);
        for (int p = POINTS; p--;)
            sum = sum * phase_step + amplitudes[p];
        *APPEND(pool, found->items, found->count) =
            (Mode){{frequency, (lag + m) / row_sector_width(row)},
                   (frequency > 0 ? 1 : 2) * cabs(sum) / POINTS};
    }
}

/* Adds the waves of a value along the path from `start`, on one periodic side, to the other side. A
 * value that is uniform along the pitch has the row's phase angle. */
static void decompose(Pool *pool, PrescribedSignal signal, const double start[3], Modes *found)
{
    SCRATCH_POOL(scratch);
    const Case *setup = signal.setup;
    const Row *row = signal.row;
    Path path = {.signal = signal};
    for (int p = 0; p <= POINTS; p++)
        transform_point((PeriodicTransform){setup->periodicity, p * row_sector_width(row) / POINTS},
                        start, path.points[p]);
    Frequencies frequencies = find_frequencies(
        scratch, &path, time_grid_part(setup->time_grid, (int)(row - setup->rows)));
    int count = frequencies.count < MAX_FREQUENCIES ? frequencies.count : MAX_FREQUENCIES;
    const double complex *amplitudes = transform_in_time(scratch, &path, frequencies, count);
    for (int k = 0; k <= count; k++, amplitudes += POINTS + 1) {
        double frequency = k ? frequencies.values[k - 1] : 0;
        if (prescribed_signal_varies_in_space(&signal))
            transform_along_pitch(pool, row, frequency, amplitudes, found);
        else if (k)
            *APPEND(pool, found->items, found->count) =
                (Mode){{frequency, -row->time_lead * frequency / row->pitch}, cabs(*amplitudes)};
    }
}

/* The starts of the paths: the nodes that a boundary, or the whole row if `boundary` is null, has
 * on the row's lower periodic side. A whole ring has no sides, so any of its nodes will do. */
static SamplePoints find_starts(Pool *pool, const Case *setup, int row, const Group *boundary)
{
    const Mesh *mesh = setup->mesh;
    Group side = {0};
    for (const FacePair *pair = setup->pairs; pair && pair < setup->pairs + setup->pair_count;
         pair++)
        if (case_face_row(setup, pair->face) == row && pair_is_pitchwise(setup, pair))
            *APPEND(pool, side.members, side.count) =
                case_pitchwise_distance(setup, pair->transform) > 0 ? pair->face : pair->image;
    bool is_ring = !side.count;
    if (is_ring)
        for (int f = 0; f < mesh->face_count; f++)
            if (case_face_row(setup, f) == row)
                *APPEND(pool, side.members, side.count) = f;
    bool *on_side = NEW(pool, bool, mesh->node_count),
         *on_boundary = NEW(pool, bool, mesh->node_count);
    mesh_mark_nodes(mesh, &side, on_side);
    mesh_mark_nodes(mesh, boundary ? boundary : &side, on_boundary);
    SamplePoints starts = {0};
    for (int n = 0; n < mesh->node_count; n++)
        if (on_side[n] && on_boundary[n])
            memcpy(*APPEND(pool, starts.at, starts.count), mesh->nodes[n], sizeof(double[3]));
    return starts;
}

/* Says why a row cannot represent a wave of its own frame, and gives the remedy; null if it can. */
static const char *explain_loss(Pool *pool, const Case *setup, int number, Wave wave)
{
    const Row *row = &setup->rows[number];
    Frequencies set = time_grid_part(setup->time_grid, number)->set;
    if (wave.frequency > 0 && frequencies_find(set, wave.frequency) < 0)
        return pool_format(pool, "it has frequency %.7g there, which that row's set lacks; %s",
                           wave.frequency, waves_advise_frequency(pool, setup, number, wave));
    double mismatch = wave.wavenumber - row_wavenumber(row, wave.frequency);
    if (fabs(remainder(mismatch * row_sector_width(row), 1)) < FAINT)
        return NULL;
    return pool_format(pool, "%s; %s",
                       wave.frequency > 0
                           ? pool_format(pool,
                                         "another wave has its frequency of %.7g there, with "
                                         "another phase lag",
                                         wave.frequency)
                           : "it is steady there, and does not repeat from one side to the other",
                       waves_advise_phase_lag(pool, setup, number, wave));
}

/* The nearest row that loses a wave, with the reason, or NONE. A frequency that the value's own row
 * lacks is left to case_check_forcing. */
static int find_loss(Pool *pool, const Case *setup, int origin, Wave wave, const char **reason)
{
    if (wave.frequency > 0 &&
        frequencies_find(time_grid_part(setup->time_grid, origin)->set, wave.frequency) < 0)
        return NONE;
    const int *steps = waves_count_interfaces(pool, setup, origin);
    for (int step = 0; step < setup->row_count; step++)
        for (int r = 0; r < setup->row_count; r++) {
            if (steps[r] != step || setup->rows[r].pitch == 0)
                continue;
            double doppler_shift =
                       wave.wavenumber * (setup->rows[origin].speed - setup->rows[r].speed),
                   seen = wave.frequency + doppler_shift;
            Wave there = {fabs(seen) > 1e-5 * fabs(doppler_shift) ? fabs(seen) : 0,
                          seen < 0 ? -wave.wavenumber : wave.wavenumber};
            *reason = explain_loss(pool, setup, r, there);
            if (*reason)
                return r;
        }
    return NONE;
}

static int compare_amplitudes(const void *a, const void *b)
{
    double first = ((const Mode *)a)->amplitude, second = ((const Mode *)b)->amplitude;
    return (first < second) - (first > second);
}

/* Reports the strongest wave that is lost. */
static Status check_path(PrescribedSignal signal, const double start[3], bool *has_warned,
                         Error *error)
{
    SCRATCH_POOL(scratch);
    const Case *setup = signal.setup;
    Modes all = {0};
    decompose(scratch, signal, start, &all);
    if (!all.count)
        return STATUS_OK;
    qsort(all.items, (size_t)all.count, sizeof *all.items, compare_amplitudes);
    double strongest = all.items->amplitude;
    if (!(strongest > 100 * ROUND_OFF * prescribed_signal_magnitude(&signal, start)))
        return STATUS_OK;
    bool has_few = all.count <= FEW_WAVES || all.items[FEW_WAVES].amplitude < FAINT * strongest;
    for (int k = 0; k < all.count && all.items[k].amplitude > NOTICEABLE * strongest; k++) {
        const Mode *part = &all.items[k];
        const char *reason;
        int row = find_loss(scratch, setup, (int)(signal.row - setup->rows), part->wave, &reason);
        if (row == NONE)
            continue;
        error_set(error,
                  "%s: its wave of amplitude %.3g, with %.4g cycles in a pitch of '%s', is lost in "
                  "'%s': %s",
                  formula_location(signal.prescribed_data->formulas[signal.slot]), part->amplitude,
                  fabs(part->wave.wavenumber) * signal.row->pitch, signal.row->name,
                  setup->rows[row].name, reason);
        if (!k || (has_few && part->amplitude > STRONG * strongest))
            return STATUS_FAILED;
        if (!*has_warned)
            report_warning("%s", error->message);
        *has_warned = true;
    }
    return STATUS_OK;
}

static Status check_prescribed(const Case *setup, int row, const PrescribedData *prescribed_data,
                               const Group *boundary, Error *error)
{
    for (int slot = 0; slot < PRESCRIBED_COUNT; slot++) {
        SCRATCH_POOL(scratch);
        PrescribedSignal signal = {setup, &setup->rows[row], prescribed_data, slot};
        if (!prescribed_signal_varies_in_space(&signal) &&
            !formula_uses_time(prescribed_data->formulas[slot]))
            continue;
        SamplePoints starts = find_starts(scratch, setup, row, boundary);
        bool has_warned = false;
        for (int k = 0, count = (int)fmin(starts.count, MAX_PATHS); k < count; k++)
            TRY(check_path(signal, starts.at[(2 * k + 1) * (int64_t)starts.count / (2 * count)],
                           &has_warned, error));
    }
    return STATUS_OK;
}

Status case_check_imposed_waves(const Case *setup, Error *error)
{
    if (setup->marching || !setup->time_grid->set.count)
        return STATUS_OK;
    for (int r = 0; r < setup->row_count; r++) {
        if (setup->rows[r].pitch == 0)
            continue;
        TRY(check_prescribed(setup, r, &setup->volume_data, NULL, error));
        for (const Boundary *b = setup->boundaries; b < setup->boundaries + setup->boundary_count;
             b++)
            TRY(check_prescribed(setup, r, &b->prescribed_data, b->group, error));
    }
    return STATUS_OK;
}
