/* Driving the kernels of fronts over a tree, and MUMPS on what is left. */
#include "linear/factors.h"

#include "base/disk_array.h"
#include "base/machine.h"
#include "linear/halo.h"
#include "linear/interface_schur.h"
#include "linear/simd.h"

#include <complex.h>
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
    Pool *pool;
    DiskArray *spill; /* has the fronts' entries, if those are on disk */
    InterfaceSchur *schur;
    double *trial, *miss; /* while factors_error runs: x, and b - A x */
    /* For MUMPS: */
    Sparse *sparse;
    Pool *transient; /* holds the entries */
    double *entries;
    size_t *offsets; /* [elements + 1], in those */
};

FactorPlan *plan_new(Pool *pool, const Pattern *pattern, FactorKind kind)
{
    bool uses_mumps = kind.precision == PRECISION_PIVOTED;
    FactorPlan *plan = NEW(pool, FactorPlan, 1);
    *plan = (FactorPlan){pattern, kind, fronts_arrange(pool, pattern, !uses_mumps),
                         .sparsity = uses_mumps ? pattern_sparsity(pool, pattern) : NULL};
    plan->schur = pattern->halo ? schur_plan(pool, plan) : NULL;
    return plan;
}

static size_t stored_bytes(const FactorPlan *plan, int parts)
{
    size_t spare = FRONT_SPARE_ROWS * (size_t)(plan->tree->widest + 1);
    return parts * (plan->tree->entries + spare) * simd->fronts[plan->kind.precision]->stored_size;
}

Factors *factors_new(Pool *pool, const FactorPlan *plan, bool is_complex)
{
    const FrontTree *tree = plan->tree;
    const FrontKernels *kernels = simd->fronts[plan->kind.precision];
    int parts = 1 + is_complex, elements = plan->pattern->element_count;
    Factors *f = NEW(pool, Factors, 1);
    *f =
        (Factors){plan,
                  kernels,
                  {tree, parts,
                   plan->kind.is_on_disk ? NULL : pool_allocate(pool, stored_bytes(plan, parts), 1),
                   pool_allocate(pool, tree->rows, kernels->real_size),
                   pool_allocate(pool, tree->pivot_rows, kernels->real_size),
                   NEW(pool, int, tree->pivot_rows), NEW(pool, void *, tree->count)},
                  .leaves = NEW(pool, int, elements),
                  .pool = pool_new(pool),
                  .schur = plan->schur ? schur_new(pool, plan->schur, is_complex) : NULL};
    for (int k = 0; k < tree->count; k++)
        if (tree->fronts[k].element >= 0)
            f->leaves[tree->fronts[k].element] = k;
    if (!plan->sparsity)
        return f;
    f->sparse = f->schur ? NULL : sparse_new(pool, plan->sparsity, is_complex);
    if (f->sparse && plan->kind.is_on_disk)
        sparse_keep_on_disk(f->sparse);
    f->transient = pool_new(pool);
    f->offsets = NEW(pool, size_t, elements + 1);
    for (int e = 0; e < elements; e++) {
        size_t width =
            (size_t)(plan->sparsity->block_start[e + 1] - plan->sparsity->block_start[e]);
        f->offsets[e + 1] = f->offsets[e] + parts * width * width;
    }
    return f;
}

/* Fronts that are joined store some zeros, and each row has its scale. */
FactorCost factors_cost(const Pattern *pattern, int copies, FactorKind kind)
{
    const FrontKernels *kernels = simd->fronts[kind.precision];
    const Fill *fill = &pattern->fill;
    double square = (double)copies * copies, real = (double)kernels->real_size * square;
    double entries = fill->entries, waiting = fill->waiting, work = fill->work, rows = 0;
    for (int e = 0; e < pattern->element_count; e++) {
        double interior = pattern_interior(pattern, e), links = pattern_links(pattern, e);
        entries += interior * (interior + 2 * links);
        work += 2 * interior * (interior + links) * (interior + links);
        rows += 3 * interior + 4 * links;
        waiting += kind.precision == PRECISION_PIVOTED ? 2 * links * links : 0;
    }
    FactorCost schur = pattern->halo ? schur_cost(pattern, kind) : (FactorCost){0};
    return (FactorCost){square * (1.02 * entries * (double)kernels->stored_size + schur.kept) +
                            real * rows / copies,
                        real * waiting, real * fill->widest * fill->widest + square * schur.working,
                        square * copies * (work + schur.operations), 2 * square * entries};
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

/* The one that has the shared blocks for its border, or null. */
static const Front *border_front(const Factors *f)
{
    const FrontTree *tree = f->fronts.tree;
    return f->schur && !f->plan->sparsity && f->plan->pattern->halo->count
               ? &tree->fronts[tree->count - 1]
               : NULL;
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
    if (front->parent >= 0 || front == border_front(f))
        return;
    if (f->plan->sparsity)
        hand_to_mumps(f, front, f->fronts.updates[index]);
    free(f->fronts.updates[index]);
}

static double complex matrix_entry(const ElementMatrix *m, int pivots, int size, int i, int j)
{
    const double *entry = &m->entries[((size_t)i * size + j) * m->parts];
    bool has_mass = m->mass && i < pivots && j < pivots && i / m->modes == j / m->modes;
    double mass = has_mass ? m->mass[i % m->modes * m->modes + j % m->modes] : 0;
    return entry[0] + mass * m->rate[0] + I * ((m->parts == 2 ? entry[1] : 0) + mass * m->rate[1]);
}

/* Real factors have taken the real part alone. */
static void subtract_product(const Factors *f, const Front *front, const ElementMatrix *matrix)
{
    int size = front->pivots + front->border, all = pattern_size(f->plan->pattern);
    const int *unknowns = front->unknowns;
    for (int i = 0; i < size; i++) {
        double complex sum = 0;
        for (int j = 0; j < size; j++)
            sum += matrix_entry(matrix, front->pivots, size, i, j) *
                   (f->trial[unknowns[j]] + I * f->trial[all + unknowns[j]]);
        f->miss[unknowns[i]] -= creal(sum);
        f->miss[all + unknowns[i]] -= f->fronts.parts == 2 ? cimag(sum) : 0;
    }
}

void factors_take(Factors *f, int element, const ElementMatrix *matrix)
{
    if (f->trial)
        subtract_product(f, &f->fronts.tree->fronts[f->leaves[element]], matrix);
    else
        eliminate(f, f->leaves[element], matrix);
}

void *factors_place(Factors *f, int element)
{
    int size = pattern_links(f->plan->pattern, element);
    void *block = f->fronts.updates[f->leaves[element]] = pool_loose(
        f->kernels->real_size * size * front_stride(f->fronts.parts * size) + FRONT_ALIGNMENT, 1);
    return front_matrix(block);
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
    if (!batch->work[thread] && batch->supplier.open)
        batch->work[thread] = batch->supplier.open(batch->pools[thread], batch->supplier.context);
    for (int index = first; index < end; index++) {
        if (fronts[index].element >= 0 && batch->supplier.supply)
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
        f->fronts.entries = f->spill ? disk_array_open(scratch, f->spill) : f->fronts.entries;
        if (!f->plan->sparsity)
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

static Status make_spills(int count, Factors *const each[], Error *error)
{
    for (int k = 0; k < count; k++)
        if (each[k]->plan->kind.is_on_disk && !each[k]->spill)
            TRY(disk_array_new(each[k]->pool, stored_bytes(each[k]->plan, each[k]->fronts.parts),
                               &each[k]->spill, error));
    return STATUS_OK;
}

/* Hands what the rank could not eliminate to the joints, unless a rank has failed. */
static Status factor_schurs(int count, Factors *const each[], Status status, Error *error)
{
    SCRATCH_POOL(scratch);
    InterfaceSchur **schurs = NEW(scratch, InterfaceSchur *, count);
    status = comm_agree(pattern_comm(each[0]->plan->pattern), status, error);
    for (int k = 0; k < count; k++) {
        Factors *f = each[k];
        void *block = border_front(f) ? f->fronts.updates[f->fronts.tree->count - 1] : NULL;
        if (status == STATUS_OK)
            schur_take(schurs[k] = f->schur, block ? front_matrix(block) : f->entries);
        free(block);
        if (f->transient)
            pool_clear(f->transient);
    }
    return status == STATUS_OK ? schurs_factor(count, schurs, error) : status;
}

Status factors_compute(int count, Factors *const each[], Supplier supplier, Error *error)
{
    const FactorPlan *plan = each[0]->plan;
    if (plan->kind.is_on_disk)
        TRY(comm_agree(pattern_comm(plan->pattern), make_spills(count, each, error), error));
    condense(count, each, supplier);
    Status status = STATUS_OK;
    for (int k = 0; k < count; k++)
        if (each[k]->singular)
            status = FAIL_AS(STATUS_UNCONVERGED, error, "%s matrix is singular",
                             plan->sparsity ? "an element's" : "a front's");
    if (plan->schur)
        return factor_schurs(count, each, status, error);
    for (int k = 0; k < count && status == STATUS_OK && plan->sparsity; k++) {
        status = sparse_factor(each[k]->sparse, each[k]->entries, error);
        pool_clear(each[k]->transient);
    }
    return status;
}

/* Its fronts can be read until the pool ends. */
static Substitution open_solve(Pool *pool, const Factors *f, bool transposed, double *vector)
{
    Fronts *fronts = pool_copy(pool, &f->fronts, 1, sizeof *fronts);
    fronts->entries = f->spill ? disk_array_open(pool, f->spill) : fronts->entries;
    double *imaginary = f->fronts.parts == 2 ? vector + pattern_size(f->plan->pattern) : NULL;
    return (Substitution){fronts, transposed, {vector, imaginary}, NULL};
}

/* What a front without a parent hands on goes to the vector, in one order on any number of threads.
 */
static void go_forward(const Factors *f, Substitution s)
{
    SCRATCH_POOL(scratch);
    const FrontTree *tree = f->fronts.tree;
    const Front *end = tree->fronts + tree->count;
    int parts = f->fronts.parts;
    s.slots = pool_allocate(scratch, parts * tree->slots, f->kernels->real_size);
    fronts_ascend(tree, f->kernels->forward, &s);
    for (const Front *front = f->plan->sparsity ? tree->fronts : border_front(f);
         front && front < end; front++)
        for (int i = 0; i < front->border; i++)
            for (int part = 0; part < parts; part++) {
                size_t slot = parts * (front->slot + i) + part;
                s.vector[part][front->unknowns[front->pivots + i]] +=
                    f->kernels->real_size == sizeof(float) ? ((const float *)s.slots)[slot]
                                                           : ((const double *)s.slots)[slot];
            }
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

/* Several solves, or the first or the last half of each. */
typedef struct {
    Factors *const *each;
    double *const *vectors;
    int count;
    bool transposed, goes_forward, goes_back;
    Status status;
    Error *error;
} Solves;

static void solve_one(void *context, int index)
{
    SCRATCH_POOL(scratch);
    Solves *all = context;
    int k = all->count - 1 - index; /* complex factors, which take longest, tend to come last */
    const Factors *f = all->each[k];
    Substitution s = open_solve(scratch, f, all->transposed, all->vectors[k]);
    Error cause;
    if (all->goes_forward)
        go_forward(f, s);
    Status status = f->sparse ? solve_traces(f, &s, &cause) : STATUS_OK;
    if (all->goes_back)
        fronts_descend(f->fronts.tree, f->kernels->backward, &s);
    if (status != STATUS_OK)
#pragma omp critical(failure)
    {
        all->status = status;
        *all->error = cause;
    }
}

/* Threads take whole solves if there are enough of those, and else share each. */
static Status solve_all(Solves all)
{
    if (all.count >= 3 * omp_get_max_threads() && !all.each[0]->spill)
        machine_share(all.count, solve_one, &all);
    else
        for (int k = 0; k < all.count; k++)
            solve_one(&all, k);
    return all.status;
}

Status factors_solve_each(int count, Factors *const each[], bool transposed,
                          double *const vectors[], Error *error)
{
    SCRATCH_POOL(scratch);
    TRY(solve_all(
        (Solves){each, vectors, count, transposed, true, !each[0]->schur, .error = error}));
    if (!each[0]->schur)
        return STATUS_OK;
    InterfaceSchur **schurs = NEW(scratch, InterfaceSchur *, count);
    for (int k = 0; k < count; k++)
        schurs[k] = each[k]->schur;
    TRY(schurs_solve(count, schurs, transposed, vectors, error));
    return solve_all((Solves){each, vectors, count, transposed, false, true, .error = error});
}

Status factors_solve(const Factors *f, bool transposed, double vector[], Error *error)
{
    return factors_solve_each(1, (Factors *[]){(Factors *)f}, transposed, (double *[]){vector},
                              error);
}

double factors_error(Factors *f, Supplier supplier, const double weights[])
{
    SCRATCH_POOL(scratch);
    const Pattern *pattern = f->plan->pattern;
    size_t size = (size_t)pattern_size(pattern);
    double *miss = NEW(scratch, double, 2 * size), *x = NEW(scratch, double, 2 * size);
    for (size_t i = 0; i < size; i++)
        if (weights[i] > 0)
            miss[i] = x[i] =
                (fmod(M_SQRT2 * (double)(i * i % 1000003), 1) < 0.5 ? 1 : -1) / weights[i];
    if (factors_solve(f, false, x, &(Error){{0}}) != STATUS_OK)
        return NAN;
    void *work = supplier.open(scratch, supplier.context);
    f->trial = x;
    f->miss = miss;
    for (int e = 0; e < pattern->element_count; e++)
        supplier.supply(work, e);
    f->trial = f->miss = NULL;
    halo_exchange(pattern, COMBINE_SUM, 2, miss);
    for (size_t i = 0; i < 2 * size; i++)
        miss[i] *= weights[i % size];
    return sqrt(pattern_dot(pattern, 2 * size, miss, miss) /
                comm_sum(pattern_comm(pattern), (double)size));
}

void factors_reduce(const Factors *f, double *vector)
{
    SCRATCH_POOL(scratch);
    go_forward(f, open_solve(scratch, f, false, vector));
}

void factors_recover(const Factors *f, double *vector)
{
    SCRATCH_POOL(scratch);
    Substitution s = open_solve(scratch, f, false, vector);
    fronts_descend(f->fronts.tree, f->kernels->backward, &s);
}
