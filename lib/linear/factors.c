/* Driving the kernels of fronts over a tree, and MUMPS on what is left. */
#include "linear/factors.h"

#include "base/machine.h"
#include "linear/simd.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

struct Factors {
    const FactorPlan *plan;
    const FrontKernels *kernels;
    Fronts fronts;
    int *leaves; /* [elements]: the front of each */
    bool singular;
    /* For MUMPS: */
    Sparse *sparse;
    Pool *transient; /* holds the entries */
    double *entries;
    size_t *offsets; /* [elements + 1], in those */
};

FactorPlan *plan_new(Pool *pool, const Pattern *pattern, Precision precision)
{
    bool uses_mumps = precision == PRECISION_PIVOTED;
    FactorPlan *plan = NEW(pool, FactorPlan, 1);
    *plan = (FactorPlan){pattern, precision, fronts_arrange(pool, pattern, !uses_mumps),
                         uses_mumps ? pattern_sparsity(pool, pattern) : NULL};
    return plan;
}

Factors *factors_new(Pool *pool, const FactorPlan *plan, bool is_complex)
{
    const FrontTree *tree = plan->tree;
    const FrontKernels *kernels = simd->fronts[plan->precision];
    int parts = 1 + is_complex, elements = plan->pattern->element_count;
    size_t spare = FRONT_SPARE_ROWS * (size_t)(tree->widest + 1);
    Factors *f = NEW(pool, Factors, 1);
    *f = (Factors){plan,
                   kernels,
                   {tree, parts,
                    pool_allocate(pool, parts * (tree->entries + spare), kernels->stored_size),
                    pool_allocate(pool, tree->rows, kernels->real_size),
                    pool_allocate(pool, tree->pivot_rows, kernels->real_size),
                    NEW(pool, int, tree->pivot_rows), NEW(pool, void *, tree->count)},
                   .leaves = NEW(pool, int, elements)};
    for (int k = 0; k < tree->count; k++)
        if (tree->fronts[k].element >= 0)
            f->leaves[tree->fronts[k].element] = k;
    if (!plan->sparsity)
        return f;
    f->sparse = sparse_new(pool, plan->sparsity, is_complex);
    f->transient = pool_new(pool);
    f->offsets = NEW(pool, size_t, elements + 1);
    for (int e = 0; e < elements; e++) {
        size_t width =
            (size_t)(plan->sparsity->block_start[e + 1] - plan->sparsity->block_start[e]);
        f->offsets[e + 1] = f->offsets[e] + parts * width * width;
    }
    return f;
}

double factors_memory(const Pattern *pattern, int copies, Precision precision)
{
    const FrontKernels *kernels = simd->fronts[precision];
    double kept = pattern->factor_entries, passing = 0.3 * kept;
    for (int e = 0; e < pattern->element_count; e++) {
        double interior = pattern_interior(pattern, e), links = pattern_links(pattern, e);
        kept += interior * (interior + 2 * links);
        passing += precision == PRECISION_PIVOTED ? 2 * links * links : 0;
    }
    return (kept * (double)kernels->stored_size + passing * (double)kernels->real_size) * copies *
           copies;
}

/* Adds up the rows, and the columns, of links to the same unknown. */
static void hand_to_mumps(const Factors *f, const Front *front, const void *block)
{
    SCRATCH_POOL(scratch);
    const Sparsity *sparsity = f->plan->sparsity;
    const int *start = &sparsity->block_start[front->element],
              *unknowns = sparsity->unknowns + *start - 1;
    size_t parts = (size_t)f->fronts.parts, width = (size_t)(start[1] - start[0]),
           stride = (size_t)front_stride((int)parts * (front->pivots + front->border)),
           *places = NEW(scratch, size_t, front->border);
    for (int k = 0; k < front->border; k++)
        while (unknowns[places[k]] !=
               front->unknowns[front->pivots + k] - f->plan->pattern->block_start[0] + 1)
            places[k]++;
    const double *row = (const double *)front_matrix(block) + front->pivots * (stride + parts);
    double *sums = f->entries + f->offsets[front->element];
    for (int i = 0; i < front->border; i++, row += stride)
        for (int j = 0; j < front->border; j++)
            for (size_t part = 0; part < parts; part++)
                sums[parts * (places[i] * width + places[j]) + part] += row[parts * j + part];
}

static void eliminate(Factors *f, int index, const ElementMatrix *matrix)
{
    const Front *front = &f->fronts.tree->fronts[index];
    unsigned mode = machine_flush_denormals();
    if (!f->kernels->eliminate(&f->fronts, index, matrix)) {
#pragma omp atomic write
        f->singular = true;
    }
    machine_restore_denormals(mode);
    if (front->parent >= 0)
        return;
    if (f->sparse)
        hand_to_mumps(f, front, f->fronts.updates[index]);
    free(f->fronts.updates[index]);
}

void factors_take(Factors *f, int element, const ElementMatrix *matrix)
{
    eliminate(f, f->leaves[element], matrix);
}

typedef struct {
    int count;
    Factors *const *each;
    Supplier supplier;
    Pool **pools; /* [threads] */
    void **work;
} Batch;

static void eliminate_fronts(void *context, int first, int end)
{
    const Batch *batch = context;
    const Front *fronts = batch->each[0]->fronts.tree->fronts;
    if (fronts[first].is_trunk) {
#pragma omp taskloop grainsize(1)
        for (int k = 0; k < batch->count; k++)
            eliminate(batch->each[k], first, NULL);
        return;
    }
    int thread = omp_get_thread_num();
    if (!batch->work[thread])
        batch->work[thread] = batch->supplier.open(batch->pools[thread], batch->supplier.context);
    for (int index = first; index < end; index++) {
        if (fronts[index].element >= 0)
            batch->supplier.supply(batch->work[thread], fronts[index].element);
        for (int k = 0; k < batch->count && fronts[index].element < 0; k++)
            eliminate(batch->each[k], index, NULL);
    }
}

static void condense(int count, Factors *const each[], Supplier supplier)
{
    SCRATCH_POOL(scratch);
    int threads = omp_get_max_threads();
    Batch batch = {count, each, supplier, NEW(scratch, Pool *, threads),
                   NEW(scratch, void *, threads)};
    for (int k = 0; k < threads; k++)
        batch.pools[k] = pool_new(scratch);
    for (int k = 0; k < count; k++) {
        Factors *f = each[k];
        f->singular = false;
        if (!f->sparse)
            continue;
        pool_clear(f->transient);
        f->entries = NEW(f->transient, double, f->offsets[f->plan->pattern->element_count]);
    }
    fronts_ascend(batch.each[0]->fronts.tree, eliminate_fronts, &batch);
}

const double *factors_condense(Factors *f, Supplier supplier)
{
    condense(1, &f, supplier);
    return f->singular ? NULL : f->entries;
}

Status factors_compute(int count, Factors *const each[], Supplier supplier, Error *error)
{
    condense(count, each, supplier);
    for (int k = 0; k < count; k++) {
        Factors *f = each[k];
        if (f->singular)
            return FAIL_AS(STATUS_UNCONVERGED, error, "%s matrix is singular",
                           f->sparse ? "an element's" : "a front's");
        if (!f->sparse)
            continue;
        TRY(sparse_factor(f->sparse, f->entries, error));
        pool_clear(f->transient);
    }
    return STATUS_OK;
}

static Substitution open_solve(Pool *pool, const Factors *f, bool transposed, double *vector)
{
    double *imaginary = f->fronts.parts == 2 ? vector + pattern_size(f->plan->pattern) : NULL;
    return (Substitution){
        &f->fronts,
        transposed,
        {vector, imaginary},
        pool_allocate(pool, f->fronts.parts * f->fronts.tree->slots, f->kernels->real_size)};
}

/* For MUMPS, the elements' shares are summed in one order on any number of threads. */
static void go_forward(const Factors *f, Substitution *s)
{
    const FrontTree *tree = f->fronts.tree;
    int parts = f->fronts.parts;
    fronts_ascend(tree, f->kernels->forward, s);
    for (const Front *front = tree->fronts; f->sparse && front < tree->fronts + tree->count;
         front++)
        for (int i = 0; i < front->border; i++)
            for (int part = 0; part < parts; part++)
                s->vector[part][front->unknowns[front->pivots + i]] +=
                    ((const double *)s->slots)[parts * (front->slot + i) + part];
}

static Status solve_traces(const Factors *f, const Substitution *s, Error *error)
{
    SCRATCH_POOL(scratch);
    size_t parts = (size_t)f->fronts.parts, count = parts * f->plan->sparsity->size;
    size_t first = (size_t)f->plan->pattern->block_start[0];
    double *packed = NEW(scratch, double, count);
    for (size_t k = 0; k < count; k++)
        packed[k] = s->vector[k % parts][first + k / parts];
    TRY(sparse_solve(f->sparse, s->transposed, packed, error));
    for (size_t k = 0; k < count; k++)
        s->vector[k % parts][first + k / parts] = packed[k];
    return STATUS_OK;
}

Status factors_solve(const Factors *f, bool transposed, double vector[], Error *error)
{
    SCRATCH_POOL(scratch);
    Substitution s = open_solve(scratch, f, transposed, vector);
    go_forward(f, &s);
    if (f->sparse)
        TRY(solve_traces(f, &s, error));
    fronts_descend(f->fronts.tree, f->kernels->backward, &s);
    return STATUS_OK;
}

void factors_reduce(const Factors *f, double *vector)
{
    SCRATCH_POOL(scratch);
    Substitution s = open_solve(scratch, f, false, vector);
    go_forward(f, &s);
}

void factors_recover(const Factors *f, double *vector)
{
    fronts_descend(f->fronts.tree, f->kernels->backward,
                   &(Substitution){&f->fronts, false, {vector}, NULL});
}
