/* The filters and the weighted mass matrices of an absorbing layer, and products with them. */
#include "hdg/absorber.h"

#include "hdg/geometry.h"
#include "linear/dense.h"
#include "linear/vector.h"
#include "model/absorbing_layer.h"

#include <cblas.h>
#include <math.h>

static const double ROUND_OFF = 1e-12; /* a filter's gain below this counts as zero */

/* Sets the matrix S_b of each band whose layer reaches the cell. */
static void build_cell_matrices(Pool *pool, const Space *space, const Cell *cell, int band_count,
                                const AbsorbingLayer layers[], double *matrices[])
{
    SCRATCH_POOL(scratch);
    const Reference *r = cell->reference;
    const Mesh *mesh = space->baseline;
    double nodes[MAX_ELEMENT_NODES][3];
    double *weights = NEW(scratch, double, r->volume_points);
    Mapping *maps = NEW(scratch, Mapping, r->volume_points);
    mesh_gather(mesh, cell->element, mesh->nodes, nodes);
    for (int p = 0; p < r->volume_points; p++)
        maps[p] = basis_map(&r->geometry, p, nodes);
    for (int b = 0; b < band_count; b++) {
        bool is_damped = false;
        for (int p = 0; p < r->volume_points; p++) {
            weights[p] = absorption_rate(space->setup, layers[b], maps[p].position) *
                         maps[p].determinant * r->points.weights[p];
            is_damped |= weights[p] > 0;
        }
        if (is_damped)
            geometry_weighted_mass(r, weights,
                                   matrices[b] = NEW(pool, double, (r->modes * r->modes)));
    }
}

/* B = I + U.(A - U) / c^2, with the flux Jacobians A of the free stream. This is the matrix of the
 * time derivative once a Lorentz transformation has removed the stream from the wave equation. A
 * layer that damped every variable alike would scatter sound back where the stream runs across the
 * rays, in proportion to the square of the Mach number. */
static void set_coupling(const Physics *physics, double coupling[MAX_COMPONENTS][MAX_COMPONENTS])
{
    const FreeStream *stream = &physics->stream;
    int dim = physics->dim, m = physics->components;
    double speed_squared = stream->speed * stream->speed;
    /* The derivatives of the pressure, and of density U.u, with respect to each conserved
     * variable. */
    double pressure[MAX_COMPONENTS] = {stream->grueneisen *
                                       (speed_squared / 2 - stream->isobaric_energy)};
    double momentum[MAX_COMPONENTS] = {-speed_squared};
    /* The fluxes that a unit change of the pressure, and of density U.u, causes. */
    double pressure_flux[MAX_COMPONENTS] = {0}, momentum_flux[MAX_COMPONENTS];
    for (int d = 0; d < dim; d++) {
        pressure[1 + d] = -stream->grueneisen * stream->velocity[d];
        momentum[1 + d] = pressure_flux[1 + d] = stream->velocity[d];
    }
    pressure[dim + 1] = stream->grueneisen;
    pressure_flux[dim + 1] = speed_squared;
    for (int c = 0; c < m; c++)
        momentum_flux[c] =
            (stream->conserved[c] + (c == dim + 1) * stream->pressure) / stream->density;
    for (int i = 0; i < m; i++)
        for (int j = 0; j < m; j++)
            coupling[i][j] =
                (i == j) + (pressure_flux[i] * pressure[j] + momentum_flux[i] * momentum[j]) /
                               (stream->sound_speed * stream->sound_speed) *
                               (physics->scale[j] / physics->scale[i]);
}

/* Allocates the absorber with filters of zeros. Returns null if no band is damped. */
static Absorber *create(Pool *pool, const Space *space, Frequencies bands, int instants)
{
    SCRATCH_POOL(scratch);
    AbsorbingLayer *layers = NEW(scratch, AbsorbingLayer, bands.count);
    bool is_damped = false;
    for (int b = 0; b < bands.count; b++) {
        layers[b] = absorption_layer(space->setup, bands.values[b]);
        is_damped |= layers[b].rate > 0;
    }
    if (!is_damped)
        return NULL;
    Absorber *absorber = NEW(pool, Absorber, 1);
    *absorber = (Absorber){.band_count = bands.count,
                           .instants = instants,
                           .synthesis = NEW(pool, double, 2 * bands.count * instants),
                           .analysis = NEW(pool, double, 2 * bands.count * instants),
                           .matrices = NEW(pool, double *, (size_t)space->cell_count *bands.count)};
    set_coupling(space->physics, absorber->coupling);
    for (int e = 0; e < space->cell_count; e++)
        build_cell_matrices(pool, space, &space->cells[e], bands.count, layers,
                            &absorber->matrices[(size_t)e * bands.count]);
    return absorber;
}

Absorber *absorber_new(Pool *pool, const Space *space, const TimeGrid *time_grid)
{
    SCRATCH_POOL(scratch);
    int count = time_grid->count;
    Absorber *absorber = time_grid->is_sampled ? NULL : create(pool, space, time_grid->set, count);
    if (!absorber)
        return NULL;
    int rows = 2 * absorber->band_count; /* a cosine and a sine for each band */
    double *waves = NEW(scratch, double, 1 + rows);
    cblas_dcopy(rows * count, time_grid->analysis + count, 1, absorber->analysis, 1);
    for (int n = 0; n < count; n++) {
        frequencies_fourier_basis(time_grid->set, time_grid->times[n], waves);
        cblas_dcopy(rows, waves + 1, 1, absorber->synthesis + n, count);
    }
    return absorber;
}

Absorber *absorber_of_march(Pool *pool, const Space *space, Frequencies bands)
{
    Absorber *absorber = create(pool, space, bands, 1);
    if (absorber)
        absorber->references =
            NEW(pool, double, (size_t)bands.count * space->pattern.block_start[0]);
    return absorber;
}

void absorber_set_gain(Absorber *absorber, int band, double gain)
{
    absorber->synthesis[2 * band] = 1;
    absorber->analysis[2 * band] = gain;
}

Absorber *absorber_of_cells(Pool *pool, const Absorber *whole, Group cells)
{
    if (!whole)
        return NULL;
    size_t bands = (size_t)whole->band_count;
    Absorber *part = pool_copy(pool, whole, 1, sizeof *whole);
    part->matrices = NEW(pool, double *, (cells.count * bands));
    for (size_t k = 0; k < cells.count * bands; k++)
        part->matrices[k] = whole->matrices[cells.members[k / bands] * bands + k % bands];
    return part;
}

/* A product with the damping or with its transpose. */
typedef struct {
    const double *from, *to;  /* the two factors of the filters */
    int first_from, first_to; /* the first instants of x and of y that take part */
    double coupling[MAX_COMPONENTS][MAX_COMPONENTS];
} Product;

static void add_band(const Absorber *absorber, const Space *space, const Product *product, int cell,
                     int band, const double x[], double y[], double work[])
{
    const double *matrix = absorber->matrices[(size_t)cell * absorber->band_count + band];
    if (!matrix)
        return;
    int count = absorber->instants, m = space->components;
    int modes = space->cells[cell].reference->modes, width = m * modes;
    size_t start = (size_t)space->pattern.interior_start[cell], size = (size_t)space->size;
    double *amplitudes = work, *weighted = work + 2 * width;
    dense_product(2, width, count - product->first_from,
                  by_rows(&product->from[2 * band * count + product->first_from], count),
                  &x[product->first_from * size + start], space->size, amplitudes, width);
    dense_product(2 * m, modes, modes, by_rows(amplitudes, modes), matrix, modes, weighted, modes);
    for (int k = 0; k < 2; k++)
        dense_product(m, modes, m, by_rows(product->coupling[0], MAX_COMPONENTS),
                      &weighted[k * width], modes, &amplitudes[k * width], modes);
    dense_add_product(count - product->first_to, width, 2,
                      by_columns(&product->to[2 * band * count + product->first_to], count),
                      amplitudes, width, &y[product->first_to * size + start], space->size);
}

static void add_bands(const Absorber *absorber, const Space *space, const Product *product,
                      int first, int end, const double x[], double y[])
{
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        double *work = NEW(own, double, 4 * pattern_largest_element(&space->pattern));
#pragma omp for schedule(dynamic, 32)
        for (int e = 0; e < space->cell_count; e++)
            for (int b = first; b < end; b++)
                add_band(absorber, space, product, e, b, x, y, work);
    }
}

static Product product_of(const Absorber *absorber, int fixed_count, bool transposed, double factor)
{
    Product product;
    if (transposed)
        product = (Product){
            .from = absorber->synthesis, .to = absorber->analysis, .first_from = fixed_count};
    else
        product = (Product){
            .from = absorber->analysis, .to = absorber->synthesis, .first_to = fixed_count};
    for (int i = 0; i < MAX_COMPONENTS; i++)
        for (int j = 0; j < MAX_COMPONENTS; j++)
            product.coupling[i][j] =
                factor * (transposed ? absorber->coupling[j][i] : absorber->coupling[i][j]);
    return product;
}

void absorber_add(const Absorber *absorber, const Space *space, int fixed_count, bool transposed,
                  double factor, const double x[], double y[])
{
    if (!absorber || factor == 0)
        return;
    Product product = product_of(absorber, fixed_count, transposed, factor);
    add_bands(absorber, space, &product, 0, absorber->band_count, x, y);
}

void absorber_add_stage(const Absorber *absorber, const Space *space, const double state[],
                        double y[])
{
    SCRATCH_POOL(scratch);
    if (!absorber)
        return;
    size_t length = (size_t)space->pattern.block_start[0];
    double *difference = pool_reserve(scratch, length, sizeof *difference);
    Product product = product_of(absorber, 0, false, 1);
    for (int b = 0; b < absorber->band_count; b++) {
        vector_combine(length, state, -1, &absorber->references[b * length], difference);
        add_bands(absorber, space, &product, b, b + 1, difference, y);
    }
}

void absorber_add_block(const Absorber *absorber, const Space *space, int cell, const double test[],
                        const double trial[], double matrix[], size_t row, size_t column)
{
    int modes = space->cells[cell].reference->modes, m = space->components;
    if (!absorber)
        return;
    for (int b = 0; b < absorber->band_count; b++) {
        const double *weighted = absorber->matrices[(size_t)cell * absorber->band_count + b];
        if (!weighted)
            continue;
        int count = absorber->instants;
        double gain = 0;
        for (int k = 2 * b; k < 2 * b + 2; k++)
            gain += cblas_ddot(count, test, 1, &absorber->synthesis[k * count], 1) *
                    cblas_ddot(count, trial, 1, &absorber->analysis[k * count], 1);
        if (fabs(gain) <= ROUND_OFF)
            continue;
        for (int i = 0; i < m * modes; i++)
            for (int c = 0; c < m; c++)
                cblas_daxpy(modes, gain * absorber->coupling[i / modes][c],
                            &weighted[i % modes * modes], 1,
                            &matrix[i * row + (size_t)c * modes * column], (int)column);
    }
}
