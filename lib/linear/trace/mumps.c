/* The trace solver that gives the whole trace matrix to MUMPS, which can delay a pivot to a later
 * front. It is the reference, and the last resort when the multifrontal solver finds no pivot. */
#include "linear/halo.h"
#include "linear/trace/interface_schur.h"
#include "linear/trace/trace_matrix.h"

typedef struct {
    const Pattern *pattern;
    bool is_on_disk;
    const Sparsity *sparsity;
    InterfaceSchurPlan *distributed; /* null without a halo */
} Analysis;

/* One of `sparse` and `distributed` is null. */
typedef struct {
    const Analysis *analysis;
    int parts;
    SparseLU *sparse;
    InterfaceSchur *distributed;
} MumpsFactors;

/* During a factorisation, we and MUMPS each hold a copy of the elements' Schur complements. */
static FactorCost cost(const Pattern *pattern, int copies, FactorOptions options)
{
    (void)options;
    Fill fill = pattern->fill;
    for (int e = 0; e < pattern->element_count; e++)
        fill.waiting += 2.0 * pattern_links(pattern, e) * pattern_links(pattern, e);
    double indices = 3.0 * pattern->link_start[pattern->element_count];
    FactorCost own = fronts_cost(fill, indices, copies, PRECISION_DOUBLE);
    return pattern->halo ? factor_cost_sum(own, schur_mumps_cost(pattern, copies)) : own;
}

static void *analyze(Pool *pool, const Pattern *pattern, FactorOptions options)
{
    Analysis *analysis = NEW(pool, Analysis, 1);
    *analysis = (Analysis){.pattern = pattern,
                           .is_on_disk = options.is_on_disk,
                           .sparsity = pattern_sparsity(pool, pattern)};
    if (pattern->halo)
        analysis->distributed = schur_plan_all_traces(pool, pattern, options, analysis->sparsity);
    return analysis;
}

static void *create(Pool *pool, void *shared, bool is_complex)
{
    const Analysis *analysis = shared;
    MumpsFactors *factors = NEW(pool, MumpsFactors, 1);
    *factors = (MumpsFactors){.analysis = analysis, .parts = 1 + is_complex};
    if (analysis->distributed) {
        factors->distributed = schur_new(pool, analysis->distributed, is_complex);
        return factors;
    }
    factors->sparse = sparse_new(pool, analysis->sparsity, is_complex);
    if (analysis->is_on_disk)
        sparse_keep_on_disk(factors->sparse);
    return factors;
}

static InterfaceSchur **distributed_factors(Pool *pool, int count, void *const each[])
{
    InterfaceSchur **distributed = NEW(pool, InterfaceSchur *, count);
    for (int k = 0; k < count; k++)
        distributed[k] = ((const MumpsFactors *)each[k])->distributed;
    return distributed;
}

static Status factor(int count, void *const each[], SchurSource source, Error *error)
{
    SCRATCH_POOL(scratch);
    const Analysis *analysis = ((const MumpsFactors *)each[0])->analysis;
    Pool **pools = NEW(scratch, Pool *, count); /* each matrix is freed as soon as it is taken */
    double **entries = NEW(scratch, double *, count);
    for (int k = 0; k < count; k++) {
        const MumpsFactors *factors = each[k];
        pools[k] = pool_new(scratch);
        entries[k] = NEW(pools[k], double, (factors->parts * analysis->sparsity->count));
    }
    Status status = STATUS_OK;
    if (!trace_matrix_collect(analysis->pattern, analysis->sparsity, count, source, entries))
        status = FAIL_AS(STATUS_UNCONVERGED, error, "an element's matrix is singular");
    TRY(comm_agree(pattern_comm(analysis->pattern), status, error));
    for (int k = 0; k < count; k++) {
        const MumpsFactors *factors = each[k];
        if (factors->distributed)
            schur_set_entries(factors->distributed, entries[k]);
        else
            TRY(sparse_factor(factors->sparse, entries[k], error));
        pool_clear(pools[k]);
    }
    if (!analysis->distributed)
        return STATUS_OK;
    return schur_factor_each(count, distributed_factors(scratch, count, each), error);
}

/* MUMPS takes complex numbers with their parts interleaved. */
static Status solve_serial(const MumpsFactors *factors, bool transposed, double vector[],
                           Error *error)
{
    SCRATCH_POOL(scratch);
    const Pattern *pattern = factors->analysis->pattern;
    size_t parts = (size_t)factors->parts, size = (size_t)pattern_size(pattern);
    size_t count = (size_t)factors->analysis->sparsity->size;
    double *traces = vector + pattern->block_start[0];
    double *packed = NEW(scratch, double, (parts * count));
    for (size_t part = 0; part < parts; part++)
        for (size_t i = 0; i < count; i++)
            packed[parts * i + part] = traces[part * size + i];
    TRY(sparse_solve(factors->sparse, transposed, packed, error));
    for (size_t part = 0; part < parts; part++)
        for (size_t i = 0; i < count; i++)
            traces[part * size + i] = packed[parts * i + part];
    return STATUS_OK;
}

static Status solve(int count, void *const each[], bool transposed, double *const vectors[],
                    Error *error)
{
    SCRATCH_POOL(scratch);
    if (((const MumpsFactors *)each[0])->distributed)
        return schur_solve_each(count, distributed_factors(scratch, count, each), transposed,
                                vectors, error);
    for (int k = 0; k < count; k++)
        TRY(solve_serial(each[k], transposed, vectors[k], error));
    return STATUS_OK;
}

const TraceSolver mumps_trace_solver = {
    .is_exact = true,
    .cost = cost,
    .analyze = analyze,
    .create = create,
    .factor = factor,
    .solve = solve,
};
