/* The stages of the filters, and their memory. */
#include "driver/band_pass.h"

#include "model/absorbing_layer.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* w. A wider filter settles sooner. But it slows the mean flow in the layer as that develops, and
 * it reaches the frequencies of the others. */
static const double LONE_WIDTH = 0.4, SHARED_WIDTH = 0.12;

/* A vector has a run of the elements' unknowns for y and one for m, of each band in turn. A memory
 * has the runs of two vectors, and so twice as many. */
static int count_runs(const BandPass *filter)
{
    return 2 * filter->bands.count;
}

static size_t run_length(const BandPass *filter)
{
    return (size_t)filter->space->pattern.block_start[0];
}

/* Where each element of the mesh starts in one run of a memory, [elements + 1]. */
static size_t *lay_out(Pool *pool, const Space *space)
{
    const Mesh *mesh = space->setup->mesh;
    size_t *starts = NEW(pool, size_t, mesh->element_count + 1);
    for (int e = 0; e < mesh->element_count; e++)
        starts[e + 1] =
            starts[e] + (size_t)space->components * lattice_count(mesh->shapes[e], space->order);
    return starts;
}

/* The values of a cell that belong in one run of a memory. */
static double *values_of(const BandPass *filter, int run, int cell)
{
    int runs = count_runs(filter);
    return (run < runs ? filter->now : filter->before) + run % runs * run_length(filter) +
           filter->space->pattern.interior_start[cell];
}

static void import(const BandPass *filter, BandPassMemory memory)
{
    SCRATCH_POOL(scratch);
    const Space *space = filter->space;
    const size_t *starts = lay_out(scratch, space);
    size_t length = starts[space->setup->mesh->element_count];
    int runs = 2 * count_runs(filter);
    for (int run = 0; run < runs && memory.size == runs * length; run++)
        for (int e = 0; e < space->cell_count; e++)
            cblas_dcopy(pattern_interior(&space->pattern, e),
                        &memory.values[run * length + starts[space->cells[e].element]], 1,
                        values_of(filter, run, e), 1);
}

BandPassMemory band_pass_export(Pool *pool, const BandPass *filter)
{
    SCRATCH_POOL(scratch);
    if (!filter->absorber)
        return (BandPassMemory){0};
    const Space *space = filter->space;
    const size_t *starts = lay_out(scratch, space);
    size_t length = starts[space->setup->mesh->element_count];
    int runs = 2 * count_runs(filter);
    double *values = NEW(pool, double, (runs * length));
    for (int run = 0; run < runs; run++)
        for (int e = 0; e < space->cell_count; e++)
            cblas_dcopy(pattern_interior(&space->pattern, e), values_of(filter, run, e), 1,
                        &values[run * length + starts[space->cells[e].element]], 1);
    comm_combine(space_comm(space), COMBINE_SUM, runs * length, values);
    return (BandPassMemory){runs * length, values};
}

int band_pass_vectors(const Case *setup)
{
    SCRATCH_POOL(scratch);
    int bands = setup->absorption ? absorption_march_frequencies(scratch, setup).count : 0;
    return bands * (2 * (6 + setup->marching->scheme->stages) + 1);
}

BandPass band_pass_new(Pool *pool, const Space *space, const double state[], BandPassMemory memory)
{
    const Case *setup = space->setup;
    Frequencies bands =
        setup->absorption ? absorption_march_frequencies(pool, setup) : (Frequencies){0};
    Absorber *absorber = absorber_of_march(pool, space, bands);
    if (!absorber)
        return (BandPass){0};
    BandPass filter = {.space = space,
                       .absorber = absorber,
                       .bands = bands,
                       .width = bands.count > 1 ? SHARED_WIDTH : LONE_WIDTH};
    size_t length = run_length(&filter);
    filter.size = count_runs(&filter) * length;
    filter.now = NEW(pool, double, filter.size);
    for (int b = 0; b < bands.count; b++)
        memcpy(&filter.now[(2 * b + 1) * length], state, length * sizeof *state);
    filter.before = pool_copy(pool, filter.now, filter.size, sizeof *state);
    filter.stage = NEW(pool, double, filter.size);
    filter.known = NEW(pool, double, filter.size);
    for (int k = 0; k < setup->marching->scheme->stages; k++)
        filter.rates[k] = NEW(pool, double, filter.size);
    import(&filter, memory);
    return filter;
}

/* Eliminating m leaves y = gain (u - reference). */
static double gain_of(const BandPass *filter, double omega, double rate)
{
    return filter->width * omega / (rate + filter->width * omega + omega * omega / rate);
}

void band_pass_set_stage(const BandPass *filter, double rate)
{
    for (int b = 0; b < filter->bands.count; b++) {
        size_t length = run_length(filter);
        double omega = 2 * M_PI * filter->bands.values[b];
        const double *known = &filter->known[2 * b * length];
        double *reference = &filter->absorber->references[b * length];
        absorber_set_gain(filter->absorber, b, gain_of(filter, omega, rate));
        for (size_t i = 0; i < length; i++)
            reference[i] = known[length + i] / rate - known[i] / (filter->width * omega);
    }
}

void band_pass_finish_stage(const BandPass *filter, int stage, double rate, const double state[])
{
    for (int b = 0; b < filter->bands.count; b++) {
        size_t length = run_length(filter);
        double omega = 2 * M_PI * filter->bands.values[b], gain = gain_of(filter, omega, rate);
        const double *known = &filter->known[2 * b * length];
        const double *reference = &filter->absorber->references[b * length];
        double *y = &filter->stage[2 * b * length], *m = y + length;
        for (size_t i = 0; i < length; i++) {
            y[i] = gain * (state[i] - reference[i]);
            m[i] = (known[length + i] + omega / filter->width * y[i]) / rate;
        }
    }
    for (size_t i = 0; i < filter->size; i++)
        filter->rates[stage][i] = rate * filter->stage[i] - filter->known[i];
}

void band_pass_accept(BandPass *filter)
{
    double *spare = filter->before;
    filter->before = filter->now;
    filter->now = filter->stage;
    filter->stage = spare;
}

BandPassMemory band_pass_recall(Pool *pool, const Space *space, const TimeGrid *periodic,
                                const double vector[])
{
    SCRATCH_POOL(scratch);
    BandPass filter = band_pass_new(scratch, space, vector, (BandPassMemory){0});
    double *waves = NEW(scratch, double, 1 + 2 * periodic->set.count);
    double *weights = NEW(scratch, double, periodic->count);
    for (int run = 0; run < count_runs(&filter); run++) {
        bool is_m = run % 2;
        waves[0] = is_m; /* the mean is all in m */
        for (int k = 0; k < periodic->set.count; k++) {
            double complex s = I * periodic->set.values[k] / filter.bands.values[run / 2];
            double complex response =
                (is_m ? 1 : filter.width * s) / (s * s + filter.width * s + 1);
            waves[1 + 2 * k] = creal(response);
            waves[2 + 2 * k] = cimag(response);
        }
        time_grid_weigh(periodic, waves, weights);
        cblas_dgemv(CblasRowMajor, CblasTrans, periodic->count, (int)run_length(&filter), 1, vector,
                    space->size, weights, 1, 0, values_of(&filter, run, 0), 1);
    }
    return band_pass_export(pool, &filter);
}
