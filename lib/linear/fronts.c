/* The storage of the factors of fronts, in memory or on disk. The arithmetic is in simd/. */
#include "linear/fronts.h"

#include "base/machine.h"
#include "linear/simd.h"

enum {
    ALIGNMENT = 64,   /* bytes: the widest vector */
    ROW_PADDING = 16, /* reals: the widest vector of floats */
    SPARE_ROWS = 8,   /* the substitution kernels read up to this many rows past the last block */
};

/* Amalgamated fronts store some zeros, which the fill does not count. */
static const double ZEROS_ALLOWANCE = 1.02;

/* A stride with a large power of two in it would map all rows to the same cache sets. */
static int padded_stride(int reals)
{
    int stride = (reals + ROW_PADDING - 1) / ROW_PADDING * ROW_PADDING;
    return stride % (8 * ROW_PADDING) ? stride : stride + ROW_PADDING;
}

FrontalMatrix frontal_matrix_new(int rows, int columns, int parts, bool is_single)
{
    int stride = padded_stride(parts * columns);
    size_t real_size = is_single ? sizeof(float) : sizeof(double);
    char *allocation = pool_allocate_unowned(real_size * rows * stride + ALIGNMENT, 1);
    return (FrontalMatrix){.allocation = allocation,
                           .entries = allocation + -(uintptr_t)allocation % ALIGNMENT,
                           .stride = stride,
                           .parts = parts,
                           .is_single = is_single};
}

/* The upper blocks lie in reverse order, so that both substitutions read memory forwards. */
void front_tree_locate_factors(FrontTree *tree)
{
    for (Front *front = tree->fronts; front < tree->fronts + tree->count; front++) {
        int size = front->pivots + front->border;
        front->lower = tree->entries;
        front->rows = tree->rows;
        front->pivot_rows = tree->pivot_rows;
        tree->entries += (size_t)front->pivots * size;
        tree->rows += front->pivots ? (size_t)(front->pivots + size) : 0;
        tree->pivot_rows += (size_t)front->pivots;
        tree->widest = size > tree->widest ? size : tree->widest;
    }
    for (int k = tree->count; k--;) {
        tree->fronts[k].upper = tree->entries;
        tree->entries += (size_t)tree->fronts[k].pivots * tree->fronts[k].border;
    }
}

static size_t stored_bytes(const Fronts *fronts)
{
    size_t spare = SPARE_ROWS * (size_t)(fronts->tree->widest + 1);
    return fronts->parts * (fronts->tree->entries + spare) * fronts->kernels->stored_size;
}

Fronts fronts_new(Pool *pool, const FrontTree *tree, Precision precision, bool is_complex,
                  bool is_on_disk)
{
    const FrontKernels *kernels = simd->fronts[precision];
    Fronts fronts = {.tree = tree,
                     .kernels = kernels,
                     .parts = 1 + is_complex,
                     .scales = pool_allocate(pool, tree->rows, kernels->real_size),
                     .equilibration = pool_allocate(pool, tree->pivot_rows, kernels->real_size),
                     .permutations = NEW(pool, int, tree->pivot_rows),
                     .updates = NEW(pool, FrontalMatrix, tree->count),
                     .is_on_disk = is_on_disk,
                     .pool = pool_new(pool)};
    if (!is_on_disk)
        fronts.entries = pool_allocate(pool, stored_bytes(&fronts), 1);
    return fronts;
}

Status fronts_open(Pool *pool, Fronts *fronts, Error *error)
{
    if (!fronts->is_on_disk)
        return STATUS_OK;
    if (!fronts->file)
        TRY(disk_array_new(fronts->pool, stored_bytes(fronts), &fronts->file, error));
    fronts->entries = disk_array_open(pool, fronts->file);
    return STATUS_OK;
}

bool fronts_eliminate(const Fronts *fronts, int front, const ElementMatrix *matrix)
{
    unsigned mode = machine_flush_denormals();
    bool is_regular = fronts->kernels->eliminate(fronts, front, matrix);
    machine_restore_denormals(mode);
    return is_regular;
}

Substitution substitution_new(Pool *pool, const Fronts *fronts, bool transposed, int size,
                              double vector[])
{
    if (fronts->file) {
        Fronts *mapped = pool_copy(pool, fronts, 1, sizeof *fronts);
        mapped->entries = disk_array_open(pool, fronts->file);
        fronts = mapped;
    }
    return (Substitution){.fronts = fronts,
                          .transposed = transposed,
                          .vector = {vector, fronts->parts == 2 ? vector + size : NULL}};
}

void substitution_reserve_updates(Pool *pool, Substitution *substitution)
{
    const Fronts *fronts = substitution->fronts;
    substitution->updates =
        pool_reserve(pool, fronts->parts * fronts->tree->update_size, fronts->kernels->real_size);
}

FactorCost factor_cost_sum(FactorCost a, FactorCost b)
{
    return (FactorCost){.kept = a.kept + b.kept,
                        .waiting = a.waiting + b.waiting,
                        .working = a.working + b.working,
                        .operations = a.operations + b.operations,
                        .solve_operations = a.solve_operations + b.solve_operations};
}

FactorCost fronts_cost(Fill fill, double scales, int copies, Precision precision)
{
    double real = (double)simd->fronts[precision]->real_size;
    double stored = (double)simd->fronts[precision]->stored_size;
    fill = fill_repeat(fill, copies);
    return (FactorCost){.kept = ZEROS_ALLOWANCE * fill.entries * stored + scales * copies * real,
                        .waiting = fill.waiting * real,
                        .working = fill.widest * fill.widest * real,
                        .operations = fill.work,
                        .solve_operations = 2 * fill.entries};
}
