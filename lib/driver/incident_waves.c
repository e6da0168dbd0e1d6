/* Splitting a neighbouring row's trace into circumferential modes, and shifting each to its
 * frequency in the receiving row's frame. */
#include "driver/incident_waves.h"

#include "interface/circumferential_modes.h"
#include "linear/dense.h"
#include "model/rows.h"

#include <math.h>

enum { MODES_PER_WAVELENGTH = 4 };

/* Circumferential modes act on a trace's moments, which are the mass matrix times its modes. Takes
 * rows of [size] from modes to moments, or back, in place. */
static void apply_mass(const CoupledBoundary *boundary, bool inverse, int rows,
                       double complex fields[])
{
    for (int f = 0; f < boundary->faces.count; f++) {
        SCRATCH_POOL(scratch);
        int modes = coupled_boundary_face_modes(boundary, f);
        double *mass = face_quadrature_mass(scratch, &boundary->quadratures[f]);
        if (inverse)
            dense_invert(modes, mass);
        for (int row = 0; row < rows; row++) {
            double *own = (double *)&fields[row * boundary->size + boundary->first_modes[f]];
            dense_product(modes, 2, modes, by_rows(mass, modes),
                          pool_copy(scratch, own, 2 * (size_t)modes, sizeof *own), 2, own, 2);
        }
    }
}

/* The spectra in time of a coupled boundary's moments, [1 + frequencies][components][size]. */
static double complex *trace_spectra(Pool *pool, const Space *space, const TimeGrid *row_grid,
                                     const CoupledBoundary *boundary, const double vector[])
{
    int width = space->components * boundary->size;
    double complex *spectra = NEW(pool, double complex, (1 + row_grid->set.count) * width);
    for (int i = 0; i < width; i++) {
        SCRATCH_POOL(scratch);
        double *values = NEW(scratch, double, row_grid->count);
        for (int n = 0; n < row_grid->count; n++)
            values[n] = vector[(size_t)n * space->size + boundary->indices[i]];
        const double complex *spectrum = time_grid_spectrum(scratch, row_grid, values);
        for (int k = 0; k <= row_grid->set.count; k++)
            spectra[k * width + i] = spectrum[k];
    }
    apply_mass(boundary, false, (1 + row_grid->set.count) * space->components, spectra);
    return spectra;
}

/* Adds one wave of the source to the candidate of its frequency, if there is one. The wave is in
 * the frame of the row that it arrives in. */
static void receive(const IncidentWaves *waves, const Space *space, const CoupledBoundary *source,
                    const double complex modes[], Wave wave, const IncidentWave *incident)
{
    SCRATCH_POOL(scratch);
    int candidate = frequencies_find(waves->candidates, fabs(wave.frequency)),
        size = incident->boundary.size;
    if (candidate < 0)
        return;
    CircumferentialMode in_source = circumferential_mode_new(scratch, source, wave.wavenumber),
                        in_target =
                            circumferential_mode_new(scratch, &incident->boundary, wave.wavenumber);
    for (int k = 0; k < in_source.count * space->components; k++) {
        int j = k / space->components, c = k % space->components;
        double complex amplitude = 0,
                       *sum = &incident->amplitudes[(candidate * space->components + c) * size];
        for (int i = 0; i < source->size; i++)
            amplitude += in_source.tests[j * source->size + i] * modes[c * source->size + i];
        for (int i = 0; i < size; i++) {
            double complex value = amplitude * in_target.shapes[j * size + i];
            sum[i] += wave.frequency > 0 ? value : conj(value);
        }
    }
}

static void receive_all(const IncidentWaves *waves, const Space *space, const TimeGrid *time_grid,
                        const double vector[], CoupledBoundary source, const IncidentWave *incident)
{
    SCRATCH_POOL(scratch);
    const Row *row = &space->setup->rows[source.row];
    const TimeGrid *row_grid = time_grid_part(time_grid, source.row);
    double relative_speed = row->speed - space->setup->rows[incident->boundary.row].speed;
    int along =
        (int)lround((space->order + 1) * plane_faces_along(source.plane, space->setup->baseline));
    const double complex *spectra = trace_spectra(scratch, space, row_grid, &source, vector);
    for (int k = 0; k <= row_grid->set.count; k++) {
        const double complex *modes = &spectra[k * space->components * source.size];
        double frequency = k ? row_grid->set.values[k - 1] : 0,
               base = k ? remainder(row_wavenumber(row, frequency) * row_sector_width(row), 1) : 0;
        /* Shorter waves are mostly the jumps between faces. */
        for (int most = (along - 1) / MODES_PER_WAVELENGTH, n = -most; n <= most; n++) {
            double wavenumber = (base + n) / row_sector_width(row);
            receive(waves, space, &source, modes,
                    (Wave){frequency + wavenumber * relative_speed, wavenumber}, incident);
        }
    }
}

IncidentWaves incident_waves_find(Pool *pool, const Space *space, const TimeGrid *time_grid,
                                  const double vector[], int row, Frequencies candidates)
{
    const Case *setup = space->setup;
    IncidentWaves waves = {candidates, .components = space->components};
    for (const Interface *i = setup->interfaces; i < setup->interfaces + setup->interface_count;
         i++)
        for (int s = 0; s < 2; s++) {
            if (i->is_mixing_plane || i->rows[s] != row || setup->rows[i->rows[1 - s]].pitch == 0)
                continue;
            CoupledBoundary *rings;
            int count = coupled_boundaries_of_planes(pool, space, 2, i->sides, INFINITY, &rings);
            for (const CoupledBoundary *pair = rings; pair < rings + 2 * count; pair += 2) {
                IncidentWave *incident = APPEND(pool, waves.items, waves.count);
                *incident = (IncidentWave){
                    pair[s],
                    NEW(pool, double complex, candidates.count * space->components * pair[s].size)};
                receive_all(&waves, space, time_grid, vector, pair[1 - s], incident);
                apply_mass(&incident->boundary, true, candidates.count * space->components,
                           incident->amplitudes);
            }
        }
    return waves;
}

void incident_waves_add(const IncidentWaves *waves, double time, double state[])
{
    for (int a = 0; a < waves->count; a++) {
        const IncidentWave *incident = &waves->items[a];
        for (int k = 0, width = waves->components * incident->boundary.size;
             k < waves->candidates.count; k++) {
            double complex phase = cexp(2 * M_PI * I * waves->candidates.values[k] * time);
            for (int i = 0; i < width; i++)
                state[incident->boundary.indices[i]] +=
                    creal(phase * incident->amplitudes[k * width + i]);
        }
    }
}
