/* Splitting a neighbour's trace into waves, and seeing each from the row's own frame. */
#include "driver/incident_waves.h"

#include "interface/circumferential_modes.h"
#include "linear/dense.h"
#include "model/rows.h"

#include <math.h>

enum { MODES_A_CYCLE = 4 };

/* Ripples act on moments, and a trace holds modes. Takes rows of [size] from modes to moments, or
 * back, in place. */
static void apply_mass(const CoupledBoundary *seam, bool inverse, int rows, double complex fields[])
{
    for (int f = 0; f < seam->faces.count; f++) {
        SCRATCH_POOL(scratch);
        int modes = coupled_boundary_face_modes(seam, f);
        double *mass = face_quadrature_mass(scratch, &seam->tiles[f]);
        if (inverse)
            dense_invert(modes, mass);
        for (int row = 0; row < rows; row++) {
            double *own = (double *)&fields[row * seam->size + seam->first_modes[f]];
            dense_product(modes, 2, modes, by_rows(mass, modes),
                          pool_copy(scratch, own, 2 * (size_t)modes, sizeof *own), 2, own, 2);
        }
    }
}

/* The spectra of the moments of a seam's traces, [lines][components][size]. */
static double complex *take_lines(Pool *pool, const Space *space, const TimeGrid *line,
                                  const CoupledBoundary *seam, const double vector[])
{
    int width = space->components * seam->size;
    double complex *lines = NEW(pool, double complex, (1 + line->set.count) * width);
    for (int i = 0; i < width; i++) {
        SCRATCH_POOL(scratch);
        double *values = NEW(scratch, double, line->count);
        for (int n = 0; n < line->count; n++)
            values[n] = vector[(size_t)n * space->size + seam->places[i]];
        const double complex *spectrum = time_grid_spectrum(scratch, line, values);
        for (int k = 0; k <= line->set.count; k++)
            lines[k * width + i] = spectrum[k];
    }
    apply_mass(seam, false, (1 + line->set.count) * space->components, lines);
    return lines;
}

/* The wave is in the frame of the row that it arrives in. */
static void receive(const IncidentWaves *arrivals, const Space *space,
                    const CoupledBoundary *source, const double complex modes[], Wave wave,
                    const IncidentWave *arrival)
{
    SCRATCH_POOL(scratch);
    int candidate = frequencies_find(arrivals->candidates, fabs(wave.frequency)),
        size = arrival->boundary.size;
    if (candidate < 0)
        return;
    CircumferentialMode there = circumferential_mode_new(scratch, source, wave.wavenumber),
                        here =
                            circumferential_mode_new(scratch, &arrival->boundary, wave.wavenumber);
    for (int k = 0; k < there.count * space->components; k++) {
        int j = k / space->components, c = k % space->components;
        double complex amplitude = 0,
                       *sum = &arrival->amplitudes[(candidate * space->components + c) * size];
        for (int i = 0; i < source->size; i++)
            amplitude += there.tests[j * source->size + i] * modes[c * source->size + i];
        for (int i = 0; i < size; i++) {
            double complex value = amplitude * here.shapes[j * size + i];
            sum[i] += wave.frequency > 0 ? value : conj(value);
        }
    }
}

static void receive_all(const IncidentWaves *arrivals, const Space *space,
                        const TimeGrid *time_grid, const double vector[], CoupledBoundary source,
                        const IncidentWave *arrival)
{
    SCRATCH_POOL(scratch);
    const Row *row = &space->setup->rows[source.row];
    const TimeGrid *line = time_grid_part(time_grid, source.row);
    double slip = row->speed - space->setup->rows[arrival->boundary.row].speed;
    int along =
        (int)lround((space->order + 1) * plane_faces_along(source.plane, space->setup->baseline));
    const double complex *lines = take_lines(scratch, space, line, &source, vector);
    for (int k = 0; k <= line->set.count; k++) {
        const double complex *modes = &lines[k * space->components * source.size];
        double frequency = k ? line->set.values[k - 1] : 0,
               base = k ? remainder(row_wavenumber(row, frequency) * row_span(row), 1) : 0;
        /* Shorter waves are mostly the jumps between faces. */
        for (int most = (along - 1) / MODES_A_CYCLE, n = -most; n <= most; n++) {
            double wavenumber = (base + n) / row_span(row);
            receive(arrivals, space, &source, modes,
                    (Wave){frequency + wavenumber * slip, wavenumber}, arrival);
        }
    }
}

IncidentWaves incident_waves_find(Pool *pool, const Space *space, const TimeGrid *time_grid,
                                  const double vector[], int row, Frequencies candidates)
{
    const Case *setup = space->setup;
    IncidentWaves arrivals = {candidates, .components = space->components};
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++)
        for (int s = 0; s < 2; s++) {
            if (i->mixes || i->rows[s] != row || setup->rows[i->rows[1 - s]].pitch == 0)
                continue;
            CoupledBoundary *rings;
            int count = coupled_boundaries_of_planes(pool, space, 2, i->sides, INFINITY, &rings);
            for (const CoupledBoundary *pair = rings; pair < rings + 2 * count; pair += 2) {
                IncidentWave *arrival = APPEND(pool, arrivals.items, arrivals.count);
                *arrival = (IncidentWave){
                    pair[s],
                    NEW(pool, double complex, candidates.count * space->components * pair[s].size)};
                receive_all(&arrivals, space, time_grid, vector, pair[1 - s], arrival);
                apply_mass(&arrival->boundary, true, candidates.count * space->components,
                           arrival->amplitudes);
            }
        }
    return arrivals;
}

void incident_waves_add(const IncidentWaves *arrivals, double time, double state[])
{
    for (int a = 0; a < arrivals->count; a++) {
        const IncidentWave *arrival = &arrivals->items[a];
        for (int k = 0, width = arrivals->components * arrival->boundary.size;
             k < arrivals->candidates.count; k++) {
            double complex phase = cexp(2 * M_PI * I * arrivals->candidates.values[k] * time);
            for (int i = 0; i < width; i++)
                state[arrival->boundary.places[i]] +=
                    creal(phase * arrival->amplitudes[k * width + i]);
        }
    }
}
