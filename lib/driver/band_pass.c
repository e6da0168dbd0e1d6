/* The time stages of the band-pass filters, and their memory in a dataset. */
#include "driver/band_pass.h"

#include "model/absorbing_layer.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* The relative bandwidth w, of a single filter and of each of several. A wider filter's transient
 * decays sooner. But a wider filter slows the development of the mean flow in the layer, and it
 * reaches the frequencies of the other filters. */
static const double LONE_WIDTH = 0.4, SHARED_WIDTH = 0.12;

/* A vector has one block of the elements' unknowns for y and one for m, of each band in turn. A
 * memory has the blocks of two vectors, and so twice as many. */
static int block_count(const BandPass *filter)
{
    return 2 * filter->bands.count;
}

static size_t block_length(const BandPass *filter)
{
    return (size_t)filter->space->pattern.block_start[0];
}

/* Where each element of the mesh starts in one block of a memory, [elements + 1]. */
static size_t *element_offsets(Pool *pool, const Space *space)
{
    const Mesh *mesh = space->setup->mesh;
    size_t *starts = NEW(pool, size_t, mesh->element_count + 1);
    for (int e = 0; e < mesh->element_count; e++)
        starts[e + 1] =
            starts[e] + (size_t)space->components * lattice_count(mesh->shapes[e], space->order);
    return starts;
}

/* The values of a cell that belong in one block of a memory. */
static double *values_of(const BandPass *filter, int block, int cell)
{
    int blocks = block_count(filter);
    return (block < blocks ? filter->now : filter->before) + block % blocks * block_length(filter) +
           filter->space->pattern.interior_start[cell];
}

static void import(const BandPass *filter, BandPassMemory memory)
{
    SCRATCH_POOL(scratch);
    const Space *space = filter->space;
    const size_t *starts = element_offsets(scratch, space);
    size_t length = starts[space->setup->mesh->element_count];
    int blocks = 2 * block_count(filter);
    for (int block = 0; block < blocks && memory.size == blocks * length; block++)
        for (int e = 0; e < space->cell_count; e++)
            cblas_dcopy(pattern_interior(&space->pattern, e),
                        &memory.values[block * length + starts[space->cells[e].element]], 1,
                        values_of(filter, block, e), 1);
}

BandPassMemory band_pass_export(Pool *pool, const BandPass *filter)
{
    SCRATCH_POOL(scratch);
    if (!filter->absorber)
        return (BandPassMemory){0};
    const Space *space = filter->space;
    const size_t *starts = element_offsets(scratch, space);
    size_t length = starts[space->setup->mesh->element_count];
    int blocks = 2 * block_count(filter);
    double *values = NEW(pool, double, (blocks * length));
    for (int block = 0; block < blocks; block++)
        for (int e = 0; e < space->cell_count; e++)
            cblas_dcopy(pattern_interior(&space->pattern, e), values_of(filter, block, e), 1,
                        &values[block * length + starts[space->cells[e].element]], 1);
    comm_allreduce(space_comm(space), REDUCE_SUM, blocks * length, values);
    return (BandPassMemory){blocks * length, values};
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
    size_t length = block_length(&filter);
    filter.size = block_count(&filter) * length;
    filter.now = NEW(pool, double, filter.size);
    for (int b = 0; b < bands.count; b++)
        memcpy(&filter.now[(2 * b + 1) * length], state, length * sizeof *state);
    filter.before = pool_copy(pool, filter.now, filter.size, sizeof *state);
    filter.stage = NEW(pool, double, filter.size);
    filter.stage_rhs = NEW(pool, double, filter.size);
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
        size_t length = block_length(filter);
        double omega = 2 * M_PI * filter->bands.values[b];
        const double *stage_rhs = &filter->stage_rhs[2 * b * length];
        double *reference = &filter->absorber->references[b * length];
        absorber_set_gain(filter->absorber, b, gain_of(filter, omega, rate));
        for (size_t i = 0; i < length; i++)
            reference[i] = stage_rhs[length + i] / rate - stage_rhs[i] / (filter->width * omega);
    }
}

void band_pass_finish_stage(const BandPass *filter, int stage, double rate, const double state[])
{
    for (int b = 0; b < filter->bands.count; b++) {
        size_t length = block_length(filter);
        double omega = 2 * M_PI * filter->bands.values[b], gain = gain_of(filter, omega, rate);
        const double *stage_rhs = &filter->stage_rhs[2 * b * length];
        const double *reference = &filter->absorber->references[b * length];
        double *y = &filter->stage[2 * b * length], *m = y + length;
        for (size_t i = 0; i < length; i++) {
            y[i] = gain * (state[i] - reference[i]);
            m[i] = (stage_rhs[length + i] + omega / filter->width * y[i]) / rate;
        }
    }
    for (size_t i = 0; i < filter->size; i++)
        filter->rates[stage][i] = rate * filter->stage[i] - filter->stage_rhs[i];
}

void band_pass_accept(BandPass *filter)
{
    double *spare = filter->before;
    filter->before = filter->now;
    filter->now = filter->stage;
    filter->stage = spare;
}

BandPassMemory band_pass_memory_of_periodic_flow(Pool *pool, const Space *space,
                                                 const TimeGrid *periodic, const double vector[])
{
    SCRATCH_POOL(scratch);
    BandPass filter = band_pass_new(scratch, space, vector, (BandPassMemory){0});
    double *waves = NEW(scratch, double, 1 + 2 * periodic->set.count);
    double *weights = NEW(scratch, double, periodic->count);
    for (int block = 0; block < block_count(&filter); block++) {
        bool is_m = block % 2;
        waves[0] = is_m; /* the mean is all in m */
        for (int k = 0; k < periodic->set.count; k++) {
            double complex s = I * periodic->set.values[k] / filter.bands.values[block / 2];
            double complex response =
                (is_m ? 1 : filter.width * s) / (s * s + filter.width * s + 1);
            waves[1 + 2 * k] = creal(response);
            waves[2 + 2 * k] = cimag(response);
        }
        time_grid_functional_weights(periodic, waves, weights);
        cblas_dgemv(CblasRowMajor, CblasTrans, periodic->count, (int)block_length(&filter), 1,
                    vector, space->size, weights, 1, 0, values_of(&filter, block, 0), 1);
    }
    return band_pass_export(pool, &filter);
}
