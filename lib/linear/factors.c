/* Static condensation, and solves with its factors. */
#include "linear/factors.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* Offsets in numbers. */
typedef struct {
    size_t forward;  /* [A^-1; -C A^-1] */
    size_t backward; /* A^-1 B */
    size_t schur;
} Place;

struct Factors {
    const Pattern *pattern;
    const Sparsity *sparsity;
    Arithmetic arithmetic;
    size_t number_size, entry_count;
    int largest;
    Place *places;
    char *blocks, *entries, *traces;
    Pool *transient; /* holds the entries */
    Sparse *sparse;
    bool singular;
};

Factors *factors_new(Pool *pool, const Pattern *pattern, const Sparsity *sparsity,
                     Arithmetic arithmetic)
{
    Factors *f = NEW(pool, Factors, 1);
    *f = (Factors){.pattern = pattern,
                   .sparsity = sparsity,
                   .arithmetic = arithmetic,
                   .number_size = arithmetic_size(arithmetic),
                   .largest = pattern_largest_element(pattern),
                   .places = NEW(pool, Place, pattern->element_count),
                   .transient = pool_new(pool),
                   .sparse = sparse_new(pool, sparsity, arithmetic)};
    size_t used = 0;
    for (int e = 0; e < pattern->element_count; e++) {
        size_t interior = (size_t)pattern_interior(pattern, e),
               links = (size_t)pattern_links(pattern, e);
        f->places[e] = (Place){used, used + (interior + links) * interior, f->entry_count};
        used += (interior + 2 * links) * interior;
        size_t width = (size_t)(sparsity->block_start[e + 1] - sparsity->block_start[e]);
        f->entry_count += width * width;
    }
    f->blocks = pool_allocate(pool, used, f->number_size);
    f->traces = pool_allocate(pool, (size_t)sparsity->size, f->number_size);
    return f;
}

double factors_memory(const Pattern *pattern, int copies, Arithmetic arithmetic)
{
    double numbers = 1.3 * pattern->factor_entries; /* MUMPS's fronts and margin */
    for (int e = 0; e < pattern->element_count; e++) {
        double links = pattern_links(pattern, e);
        numbers += pow(pattern_interior(pattern, e) + links, 2) + links * links;
    }
    return numbers * copies * copies * (double)arithmetic_size(arithmetic);
}

void factors_open(Factors *f)
{
    pool_clear(f->transient);
    f->entries = pool_allocate(f->transient, f->entry_count, f->number_size);
    f->singular = false;
}

void *factors_workspace(Pool *pool, const Pattern *pattern)
{
    size_t largest = (size_t)pattern_largest_element(pattern);
    return NEW(pool, double complex, largest *(largest + 1));
}

typedef struct {
    const double *real, *imaginary;
    size_t size;
} Matrix;

static void pack_block(const Factors *f, Matrix m, int top, int height, int left, int width,
                       char *block)
{
    for (int i = 0; i < height; i++) {
        size_t at = (size_t)(top + i) * m.size + (size_t)left;
        dense_pack(f->arithmetic, (size_t)width, m.real + at, m.imaginary ? m.imaginary + at : NULL,
                   1, block + (size_t)i * width * f->number_size);
    }
}

/* Adds up the rows, and the columns, of links to the same unknown. */
static void fold_repeats(const Factors *f, int element, const void *full, void *folded)
{
    SCRATCH_POOL(scratch);
    const Pattern *p = f->pattern;
    const int *unknowns = f->sparsity->unknowns + f->sparsity->block_start[element] - 1;
    size_t count = (size_t)pattern_links(p, element), width = 0,
           *places = NEW(scratch, size_t, count);
    for (size_t k = 0; k < count; k++) {
        while (unknowns[places[k]] != p->links[p->link_start[element] + k] - p->block_start[0] + 1)
            places[k]++;
        width += places[k] == width;
    }
    double complex *terms = NEW(scratch, double complex, (count * count)),
                   *sums = NEW(scratch, double complex, (width * width));
    dense_unpack(f->arithmetic, count * count, full, (double *)terms, (double *)terms + 1, 2);
    for (size_t k = 0; k < count * count; k++)
        sums[places[k / count] * width + places[k % count]] += terms[k];
    dense_pack(f->arithmetic, width * width, (double *)sums, (double *)sums + 1, 2, folded);
}

/* Whether an element links to some unknown twice. */
static bool has_repeats(const Factors *f, int element)
{
    return f->sparsity->block_start[element + 1] - f->sparsity->block_start[element] <
           pattern_links(f->pattern, element);
}

void factors_condense(Factors *f, int element, const double *real, const double *imaginary,
                      void *workspace)
{
    int n = pattern_interior(f->pattern, element), t = pattern_links(f->pattern, element);
    size_t size = f->number_size;
    Matrix matrix = {real, imaginary, (size_t)(n + t)};
    char *inverse = f->blocks + size * f->places[element].forward, *lower = inverse + size * n * n;
    char *backward = f->blocks + size * f->places[element].backward;
    char *entries = f->entries + size * f->places[element].schur;
    bool repeats = has_repeats(f, element);
    char *schur = repeats ? (char *)workspace + size * n * t : entries;

    pack_block(f, matrix, 0, n, 0, n, inverse);
    int *pivots = (int *)((double complex *)workspace + (size_t)n * n);
    if (!dense_invert(f->arithmetic, n, inverse, workspace, pivots)) {
#pragma omp atomic write
        f->singular = true;
    }
    pack_block(f, matrix, n, t, 0, n, workspace);
    dense_gemm(f->arithmetic, t, n, n, -1, workspace, inverse, 0, lower);
    pack_block(f, matrix, 0, n, n, t, workspace);
    dense_gemm(f->arithmetic, n, t, n, 1, inverse, workspace, 0, backward);
    pack_block(f, matrix, n, t, n, t, schur);
    dense_gemm(f->arithmetic, t, t, n, 1, lower, workspace, 1, schur);
    if (repeats)
        fold_repeats(f, element, schur, entries);
}

void factors_set(Factors *f, int element, const double *matrix, int stride)
{
    SCRATCH_POOL(scratch);
    size_t links = (size_t)pattern_links(f->pattern, element);
    char *entries = f->entries + f->number_size * f->places[element].schur;
    bool repeats = has_repeats(f, element);
    char *full = repeats ? pool_allocate(scratch, links * links, f->number_size) : entries;
    dense_pack(f->arithmetic, links * links, matrix, matrix + 1, stride, full);
    if (repeats)
        fold_repeats(f, element, full, entries);
}

void *factors_entries(const Factors *f)
{
    return f->entries;
}

bool factors_are_singular(const Factors *f)
{
    return f->singular;
}

Status factors_close(Factors *f, Error *error)
{
    Status status = f->singular
                        ? FAIL_AS(STATUS_UNCONVERGED, error, "an element's matrix is singular")
                        : sparse_factor(f->sparse, f->entries, error);
    pool_clear(f->transient);
    f->entries = NULL;
    return status;
}

/* An element's step of a solve. `x` holds its interior entries, then room for those of its links.
 * `y` is as large. */
typedef struct {
    int interior, links;
    const char *forward, *backward;
    char *x, *y, *x_links, *y_links;
} Step;

static Step open_step(const Factors *f, int element, char *room, const double *vector, int stride)
{
    const double *own = vector + (size_t)stride * f->pattern->interior_start[element];
    size_t size = f->number_size, interior = (size_t)pattern_interior(f->pattern, element);
    char *y = room + f->largest * size;
    dense_pack(f->arithmetic, interior, own, own + 1, stride, room);
    return (Step){(int)interior,
                  pattern_links(f->pattern, element),
                  f->blocks + size * f->places[element].forward,
                  f->blocks + size * f->places[element].backward,
                  room,
                  y,
                  room + interior * size,
                  y + interior * size};
}

/* The elements' shares are summed afterwards, in one order on any number of threads. */
static void reduce(const Factors *f, bool transposed, double *vector, int stride)
{
    SCRATCH_POOL(shared);
    const Pattern *p = f->pattern;
    int parts = arithmetic_parts(f->arithmetic), link_count = p->link_start[p->element_count];
    double *shares = NEW(shared, double, ((size_t)parts * link_count));
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        char *room = pool_allocate(own, 2 * (size_t)f->largest, f->number_size);
#pragma omp for
        for (int e = 0; e < p->element_count; e++) {
            if (!pattern_interior(p, e))
                continue;
            Step s = open_step(f, e, room, vector, stride);
            double *interior = vector + (size_t)stride * p->interior_start[e];
            double *share = shares + (size_t)parts * p->link_start[e];
            if (transposed) {
                dense_gemv_transposed(f->arithmetic, s.interior, s.links, -1, s.backward, s.x, 0,
                                      s.y_links);
            } else {
                dense_gemv(f->arithmetic, s.interior + s.links, s.interior, 1, s.forward, s.x, 0,
                           s.y);
                dense_unpack(f->arithmetic, (size_t)s.interior, s.y, interior, interior + 1,
                             stride);
            }
            dense_unpack(f->arithmetic, (size_t)s.links, s.y_links, share, share + 1, parts);
        }
    }
    for (size_t k = 0; k < (size_t)link_count; k++)
        for (int part = 0; part < parts; part++)
            vector[(size_t)stride * p->links[k] + part] += shares[parts * k + part];
}

static void recover(const Factors *f, bool transposed, double *vector, int stride)
{
    const Pattern *p = f->pattern;
    int parts = arithmetic_parts(f->arithmetic);
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        double *linked = NEW(own, double, 2 * f->largest);
        char *room = pool_allocate(own, 2 * (size_t)f->largest, f->number_size);
#pragma omp for
        for (int e = 0; e < p->element_count; e++) {
            if (!pattern_interior(p, e))
                continue;
            Step s = open_step(f, e, room, vector, stride);
            double *interior = vector + (size_t)stride * p->interior_start[e];
            for (int part = 0; part < parts; part++)
                for (int k = 0; k < s.links; k++)
                    linked[part * s.links + k] =
                        vector[(size_t)stride * p->links[p->link_start[e] + k] + part];
            dense_pack(f->arithmetic, (size_t)s.links, linked, linked + s.links, 1, s.x_links);
            if (transposed)
                dense_gemv_transposed(f->arithmetic, s.interior + s.links, s.interior, 1, s.forward,
                                      s.x, 0, s.y);
            else
                dense_gemv(f->arithmetic, s.interior, s.links, -1, s.backward, s.x_links, 1, s.x);
            dense_unpack(f->arithmetic, (size_t)s.interior, transposed ? s.y : s.x, interior,
                         interior + 1, stride);
        }
    }
}

void factors_reduce(const Factors *f, double *vector, int stride)
{
    reduce(f, false, vector, stride);
}

void factors_recover(const Factors *f, double *vector, int stride)
{
    recover(f, false, vector, stride);
}

static Status solve(Factors *f, bool transposed, double *vector, int stride, Error *error)
{
    size_t count = (size_t)(pattern_size(f->pattern) - f->pattern->block_start[0]);
    double *traces = vector + (size_t)stride * f->pattern->block_start[0];
    reduce(f, transposed, vector, stride);
    dense_pack(f->arithmetic, count, traces, traces + 1, stride, f->traces);
    TRY((transposed ? sparse_solve_transposed : sparse_solve)(f->sparse, f->traces, error));
    dense_unpack(f->arithmetic, count, f->traces, traces, traces + 1, stride);
    recover(f, transposed, vector, stride);
    return STATUS_OK;
}

Status factors_solve(Factors *f, double *vector, int stride, Error *error)
{
    return solve(f, false, vector, stride, error);
}

Status factors_solve_transposed(Factors *f, double *vector, int stride, Error *error)
{
    return solve(f, true, vector, stride, error);
}
