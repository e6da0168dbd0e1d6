/* Forward and backward substitution with the factors of fronts.h, or with their transposes.
 *
 * The blocks of the factors have no padding. A kernel reads past the end of a row or a block, and
 * either multiplies those entries by zeros or gives results that nobody uses. */
#pragma once

#include "base/machine.h"
#include "base/pool.h"
#include "linear/fronts.h"
#include "linear/simd/stored.h"

enum { PREFETCH_DISTANCE = 2048 }; /* bytes; rows are too short for the hardware prefetcher */

typedef struct {
    int rows, columns, parts;
    const Stored *entries;
    const Real *scales;
} FactorBlock;

/* Picks elements of two vectors. Clang lacks __builtin_shuffle, and gcc 11 the other function. */
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#if REAL_BYTES == 4
typedef int32_t Indices VECTOR_OF(ROW_VECTOR_BYTES, int32_t);
#else
typedef int64_t Indices VECTOR_OF(ROW_VECTOR_BYTES, int64_t);
#endif
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Indices){__VA_ARGS__})
#endif

/* The sums of neighbouring pairs, of a and then of b. */
INLINE RowVector add_pairs(RowVector a, RowVector b)
{
#if ROW_LANES == 8
    RowVector even = SHUFFLE(a, b, 0, 2, 8, 10, 4, 6, 12, 14),
              sum = even + SHUFFLE(a, b, 1, 3, 9, 11, 5, 7, 13, 15);
    return SHUFFLE(sum, sum, 0, 1, 4, 5, 2, 3, 6, 7);
#elif ROW_LANES == 4
    return SHUFFLE(a, b, 0, 2, 4, 6) + SHUFFLE(a, b, 1, 3, 5, 7);
#else
    return SHUFFLE(a, b, 0, 2) + SHUFFLE(a, b, 1, 3);
#endif
}

INLINE void prefetch(const char **next, size_t bytes)
{
    for (size_t k = 0; k < bytes; k += MACHINE_CACHE_LINE)
        __builtin_prefetch(*next + k + PREFETCH_DISTANCE);
    *next += bytes;
}

/* y = block x. `work` has room for two vectors like x. */
INLINE void apply_in(int parts, FactorBlock s, const Real *restrict x, Real *restrict y,
                     Real *restrict work)
{
    int length = parts * s.columns, rows = ROW_LANES / parts;
    Real *factors[] = {work, work + length + ROW_LANES}; /* multiply a row, for each part of y */
    for (int j = 0; j < length; j += parts)
        if (parts == 1) {
            factors[0][j] = x[j];
        } else {
            factors[0][j] = factors[1][j + 1] = x[j];
            factors[0][j + 1] = -(factors[1][j] = x[j + 1]);
        }
    for (int part = 0; part < parts; part++)
        *(RowVector *)&factors[part][length] = (RowVector){0};
    for (int i = 0; i < s.rows; i += rows, s.entries += rows * length) {
        RowVector sums[ROW_LANES];
        for (int k = 0; k < ROW_LANES; k++)
            sums[k] = (RowVector){0};
        const char *next = (const char *)s.entries;
        for (int j = 0; j < length; j += ROW_LANES) {
            prefetch(&next, rows * sizeof(StoredVector));
            for (int k = 0; k < ROW_LANES; k++)
                sums[k] += widen(s.entries + k / parts * length + j) *
                           *(RowVector *)&factors[k % parts][j];
        }
#pragma GCC unroll 8
        for (int k = 0; k < ROW_LANES - 1; k++) /* a queue, whose last item is all the totals */
            sums[k % ROW_LANES] = add_pairs(sums[2 * k % ROW_LANES], sums[(2 * k + 1) % ROW_LANES]);
        *(RowVector *)&y[parts * i] = sums[ROW_LANES - 2];
    }
    for (int i = 0; i < s.rows; i++)
        for (int part = 0; part < parts; part++)
            y[parts * i + part] *= s.scales[i];
}

/* y = block^T x. `work` has room for two vectors like y. */
INLINE void apply_transposed_in(int parts, FactorBlock s, const Real *restrict x, Real *restrict y,
                                Real *restrict work)
{
    enum { ROWS = 4 };
    int length = parts * s.columns;
    Real *sums[] = {work, work + length + ROW_LANES}; /* by each part of x */
    memset(work, 0, sizeof *work * parts * (length + ROW_LANES));
    for (int i = 0; i < s.rows; i += ROWS, s.entries += ROWS * length) {
        Real factors[ROWS][2];
        for (int k = 0; k < ROWS; k++)
            for (int part = 0; part < parts; part++)
                factors[k][part] = i + k < s.rows ? s.scales[i + k] * x[parts * (i + k) + part] : 0;
        const char *next = (const char *)s.entries;
        for (int j = 0; j < length; j += ROW_LANES) {
            prefetch(&next, ROWS * sizeof(StoredVector));
            for (int part = 0; part < parts; part++) {
                RowVector sum = *(RowVector *)&sums[part][j];
                for (int k = 0; k < ROWS; k++)
                    sum += factors[k][part] * widen(s.entries + k * length + j);
                *(RowVector *)&sums[part][j] = sum;
            }
        }
    }
    for (int j = 0; j < length; j += parts)
        if (parts == 1) {
            y[j] = sums[0][j];
        } else {
            y[j] = sums[0][j] - sums[1][j + 1];
            y[j + 1] = sums[0][j + 1] + sums[1][j];
        }
}

/* Each branch has its own copy of a kernel, with `parts` as a constant. */
static void apply(FactorBlock s, bool transposed, const Real *x, Real *y, Real *work)
{
    if (s.parts == 1 && transposed)
        apply_transposed_in(1, s, x, y, work);
    else if (s.parts == 1)
        apply_in(1, s, x, y, work);
    else if (transposed)
        apply_transposed_in(2, s, x, y, work);
    else
        apply_in(2, s, x, y, work);
}

/* A front's factors, and work space for its entries of the vector. */
typedef struct {
    int n, t; /* the sizes of the pivots and of the border */
    FactorBlock inverse, lower, upper;
    const Real *equilibration;
    const int *order;
    Real *x, *y, *work;
} FrontSolve;

static size_t work_length(const Fronts *f)
{
    return (size_t)f->parts * f->tree->widest + ROW_LANES;
}

INLINE FrontSolve front_solve(int parts, const Fronts *f, const Front *front, Real *workspace)
{
    int n = front->pivots, t = front->border;
    const Stored *lower = (const Stored *)f->entries + parts * front->lower;
    const Real *scales = (const Real *)f->scales + front->rows;
    const Stored *upper = (const Stored *)f->entries + parts * front->upper;
    return (FrontSolve){.n = n,
                        .t = t,
                        .inverse = {n, n, parts, lower, scales},
                        .lower = {t, n, parts, lower + (size_t)parts * n * n, scales + n},
                        .upper = {n, t, parts, upper, scales + n + t},
                        .equilibration = (const Real *)f->equilibration + front->pivot_rows,
                        .order = f->permutations + front->pivot_rows,
                        .x = workspace,
                        .y = workspace + work_length(f),
                        .work = workspace + 2 * work_length(f)};
}

/* An element's front without pivots adds nothing to a right-hand side, and has no update vector. */
INLINE bool has_update(const Front *front)
{
    return front->pivots || front->element < 0;
}

INLINE void gather(int parts, const Substitution *s, int count, const int unknowns[],
                   Real *restrict x)
{
    for (int i = 0; i < count; i++)
        for (int part = 0; part < parts; part++)
            x[parts * i + part] = (Real)s->vector[part][unknowns[i]];
}

INLINE void scatter(int parts, const Substitution *s, int count, const int unknowns[],
                    const Real x[])
{
    for (int i = 0; i < count; i++)
        for (int part = 0; part < parts; part++)
            s->vector[part][unknowns[i]] = x[parts * i + part];
}

INLINE void step_forward(int parts, const Substitution *s, int index, Real *workspace)
{
    const FrontTree *tree = s->fronts->tree;
    const Front *front = &tree->fronts[index];
    FrontSolve p = front_solve(parts, s->fronts, front, workspace);
    Real *border = p.x + parts * p.n, *update = (Real *)s->updates + parts * front->update_start;
    gather(parts, s, p.n, front->unknowns, p.x);
    memset(border, 0, sizeof *border * parts * p.t);
    FOR_CHILDREN (c, tree, index) {
        const Front *child = &tree->fronts[c];
        if (!has_update(child))
            continue;
        const Real *child_update = (const Real *)s->updates + parts * child->update_start;
        for (int i = 0; i < child->border; i++)
            for (int part = 0; part < parts; part++)
                p.x[parts * child->parent_indices[i] + part] += child_update[parts * i + part];
    }
    if (!p.n) {
        memcpy(update, border, sizeof *border * parts * p.t);
        return;
    }
    if (s->transposed) {
        scatter(parts, s, p.n, front->unknowns, p.x);
        apply(p.upper, true, p.x, p.y, p.work);
    } else {
        for (int i = 0; i < p.n; i++)
            for (int part = 0; part < parts; part++)
                p.work[parts * i + part] =
                    p.equilibration[p.order[i]] * p.x[parts * p.order[i] + part];
        apply(p.inverse, false, p.work, p.y, p.work + work_length(s->fronts));
        scatter(parts, s, p.n, front->unknowns, p.y);
        apply(p.lower, false, p.y, p.work, p.work + work_length(s->fronts));
    }
    for (int i = 0; i < parts * p.t; i++)
        update[i] = s->transposed ? border[i] + p.y[i] : border[i] - p.work[i];
}

INLINE void step_backward(int parts, const Substitution *s, int index, Real *workspace)
{
    const Front *front = &s->fronts->tree->fronts[index];
    FrontSolve p = front_solve(parts, s->fronts, front, workspace);
    gather(parts, s, p.n + p.t, front->unknowns, p.x);
    apply(s->transposed ? p.lower : p.upper, s->transposed, p.x + parts * p.n, p.y, p.work);
    for (int i = 0; i < parts * p.n; i++)
        p.x[i] += s->transposed ? -p.y[i] : p.y[i];
    if (s->transposed) {
        apply(p.inverse, true, p.x, p.y, p.work);
        for (int i = 0; i < p.n; i++)
            for (int part = 0; part < parts; part++)
                p.x[parts * p.order[i] + part] =
                    p.equilibration[p.order[i]] * p.y[parts * i + part];
    }
    scatter(parts, s, p.n, front->unknowns, p.x);
}

static void forward(void *context, int first, int end)
{
    SCRATCH_POOL(scratch);
    const Substitution *s = context;
    Real *workspace = NEW(scratch, Real, 5 * work_length(s->fronts));
    for (int k = first; k < end; k++) {
        if (!has_update(&s->fronts->tree->fronts[k]))
            continue;
        if (s->fronts->parts == 1)
            step_forward(1, s, k, workspace);
        else
            step_forward(2, s, k, workspace);
    }
}

static void backward(void *context, int first, int end)
{
    SCRATCH_POOL(scratch);
    const Substitution *s = context;
    Real *workspace = NEW(scratch, Real, 5 * work_length(s->fronts));
    for (int k = end; k-- > first;) {
        if (!s->fronts->tree->fronts[k].pivots)
            continue;
        if (s->fronts->parts == 1)
            step_backward(1, s, k, workspace);
        else
            step_backward(2, s, k, workspace);
    }
}
