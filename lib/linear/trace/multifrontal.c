/* The multifrontal trace solver (Duff and Reid 1983): LU factors in nested-dissection order.
 *
 * A leaf of the assembly tree fetches its element's Schur complement just before the leaf's parent
 * needs it, so that few are held at once and each is still in the cache. Across ranks, each rank
 * eliminates the blocks that it alone has, and leaves the others to interface_schur.h. */
#include "linear/halo.h"
#include "linear/trace/assembly_tree.h"
#include "linear/trace/interface_schur.h"

#include <stdlib.h>

typedef struct {
    const Pattern *pattern;
    FactorOptions options;
    const FrontTree *tree;
    int interface_front;           /* has the shared blocks for its border; -1 if there are none */
    InterfaceSchurPlan *interface; /* null without a halo */
} Analysis;

typedef struct {
    const Analysis *analysis;
    Fronts fronts;
    InterfaceSchur *interface;
} Multifrontal;

static FactorCost cost(const Pattern *pattern, int copies, FactorOptions options)
{
    /* The fronts of the traces have about three stored rows for each link. */
    double scales = 3.0 * pattern->link_start[pattern->element_count];
    FactorCost own = fronts_cost(pattern->fill, scales, copies, options.precision);
    return pattern->halo ? factor_cost_sum(own, schur_cost(pattern, copies, options)) : own;
}

static void *analyze(Pool *pool, const Pattern *pattern, FactorOptions options)
{
    const FrontTree *tree = assembly_tree_new(pool, pattern);
    Analysis *analysis = NEW(pool, Analysis, 1);
    *analysis =
        (Analysis){.pattern = pattern,
                   .options = options,
                   .tree = tree,
                   .interface_front = pattern->halo && pattern->halo->count ? tree->count - 1 : -1,
                   .interface = pattern->halo ? schur_plan(pool, pattern, options) : NULL};
    return analysis;
}

static void *create(Pool *pool, void *shared, bool is_complex)
{
    const Analysis *analysis = shared;
    Multifrontal *factors = NEW(pool, Multifrontal, 1);
    factors->analysis = analysis;
    factors->fronts = fronts_new(pool, analysis->tree, analysis->options.precision, is_complex,
                                 analysis->options.is_on_disk);
    if (analysis->interface)
        factors->interface = schur_new(pool, analysis->interface, is_complex);
    return factors;
}

static InterfaceSchur **interfaces_of(Pool *pool, int count, void *const each[])
{
    InterfaceSchur **interfaces = NEW(pool, InterfaceSchur *, count);
    for (int k = 0; k < count; k++)
        interfaces[k] = ((const Multifrontal *)each[k])->interface;
    return interfaces;
}

typedef struct {
    const Analysis *analysis;
    int count;
    void *const *each;
    SchurSource source;
    bool is_singular;
} Batch;

static Fronts *fronts_of(const Batch *batch, int member)
{
    return &((Multifrontal *)batch->each[member])->fronts;
}

static void note_singularity(Batch *batch)
{
#pragma omp atomic write
    batch->is_singular = true;
}

/* No parent will free the update matrix of a root. */
static void free_if_root(const Batch *batch, int member, int front)
{
    const Analysis *analysis = batch->analysis;
    if (analysis->tree->fronts[front].parent < 0 && front != analysis->interface_front)
        free(fronts_of(batch, member)->updates[front].allocation);
}

static void eliminate(Batch *batch, int member, int front)
{
    if (!fronts_eliminate(fronts_of(batch, member), front, NULL))
        note_singularity(batch);
    free_if_root(batch, member, front);
}

/* `fetched` is work space, [batch->count]. */
static void fetch_leaf(Batch *batch, int front, FrontalMatrix fetched[])
{
    int element = batch->analysis->tree->fronts[front].element;
    if (!batch->source.fetch(batch->source.context, element, fetched))
        note_singularity(batch);
    for (int k = 0; k < batch->count; k++) {
        fronts_of(batch, k)->updates[front] = fetched[k];
        free_if_root(batch, k, front);
    }
}

static void factor_fronts(void *context, int first, int end)
{
    Batch *batch = context;
    const Front *fronts = batch->analysis->tree->fronts;
    if (fronts[first].is_trunk) {
#pragma omp taskloop grainsize(1)
        for (int k = 0; k < batch->count; k++)
            eliminate(batch, k, first);
        return;
    }
    SCRATCH_POOL(scratch);
    FrontalMatrix *fetched = NEW(scratch, FrontalMatrix, batch->count);
    for (int front = first; front < end; front++)
        if (fronts[front].element >= 0)
            fetch_leaf(batch, front, fetched);
        else
            for (int k = 0; k < batch->count; k++)
                eliminate(batch, k, front);
}

/* Eliminates the blocks that this rank alone has. Gives the same status on all ranks. */
static Status factor_local(Batch *batch, Error *error)
{
    SCRATCH_POOL(scratch);
    const Communicator *comm = pattern_comm(batch->analysis->pattern);
    Status status = STATUS_OK;
    for (int k = 0; k < batch->count && status == STATUS_OK; k++)
        status = fronts_open(scratch, fronts_of(batch, k), error);
    TRY(comm_agree(comm, status, error));
    assembly_tree_ascend(batch->analysis->tree, factor_fronts, batch);
    if (batch->is_singular)
        status = FAIL_AS(STATUS_UNCONVERGED, error, "a front's matrix is singular");
    return comm_agree(comm, status, error);
}

static Status factor(int count, void *const each[], SchurSource source, Error *error)
{
    SCRATCH_POOL(scratch);
    const Analysis *analysis = ((const Multifrontal *)each[0])->analysis;
    Batch batch = {.analysis = analysis, .count = count, .each = each, .source = source};
    Status status = factor_local(&batch, error);
    if (!analysis->interface)
        return status;
    InterfaceSchur **interfaces = interfaces_of(scratch, count, each);
    for (int k = 0; k < count; k++) {
        Fronts *fronts = fronts_of(&batch, k);
        FrontalMatrix none = {.parts = fronts->parts,
                              .is_single = fronts_compute_in_single(fronts)};
        FrontalMatrix *update =
            analysis->interface_front < 0 ? &none : &fronts->updates[analysis->interface_front];
        if (status == STATUS_OK)
            schur_set_matrix(interfaces[k], update);
        free(update->allocation);
        update->allocation = NULL;
    }
    return status == STATUS_OK ? schur_factor_each(count, interfaces, error) : status;
}

static void substitute_forward(const Multifrontal *factors, bool transposed, double vector[])
{
    SCRATCH_POOL(scratch);
    const Analysis *analysis = factors->analysis;
    Substitution substitution = substitution_new(scratch, &factors->fronts, transposed,
                                                 pattern_size(analysis->pattern), vector);
    substitution_reserve_updates(scratch, &substitution);
    assembly_tree_ascend(analysis->tree, factors->fronts.kernels->forward, &substitution);
    if (analysis->interface_front < 0)
        return;
    const Front *front = &analysis->tree->fronts[analysis->interface_front];
    for (int part = 0; part < factors->fronts.parts; part++)
        for (int i = 0; i < front->border; i++)
            substitution.vector[part][front->unknowns[i]] +=
                substitution_update(&substitution, front->update_start + i, part);
}

static void substitute_backward(const Multifrontal *factors, bool transposed, double vector[])
{
    SCRATCH_POOL(scratch);
    Substitution substitution = substitution_new(scratch, &factors->fronts, transposed,
                                                 pattern_size(factors->analysis->pattern), vector);
    assembly_tree_descend(factors->analysis->tree, factors->fronts.kernels->backward,
                          &substitution);
}

static Status solve(int count, void *const each[], bool transposed, double *const vectors[],
                    Error *error)
{
    SCRATCH_POOL(scratch);
    for (int k = 0; k < count; k++)
        substitute_forward(each[k], transposed, vectors[k]);
    if (((const Multifrontal *)each[0])->interface)
        TRY(schur_solve_each(count, interfaces_of(scratch, count, each), transposed, vectors,
                             error));
    for (int k = 0; k < count; k++)
        substitute_backward(each[k], transposed, vectors[k]);
    return STATUS_OK;
}

const TraceSolver multifrontal_trace_solver = {
    .is_exact = true,
    .cost = cost,
    .analyze = analyze,
    .create = create,
    .factor = factor,
    .solve = solve,
};
