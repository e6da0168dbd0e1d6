/* The two halves of a solve with the factors of fronts.h, or with their transposes.
 *
 * Blocks have no padding. A kernel reads on past a row or a block, and meets that with zeros in the
 * vector, or gives results that nobody uses. */
#pragma once

#include "base/machine.h"
#include "base/pool.h"
#include "linear/fronts.h"
#include "linear/simd/stored.h"

enum { READ_AHEAD = 2048 }; /* bytes; rows are too short for the processor to see a stream */

typedef struct {
    int rows, columns, parts;
    const Stored *entries;
    const Real *scales;
} Slab;

/* Picks elements of two vectors. Clang lacks __builtin_shuffle, and gcc 11 the other function. */
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#if REAL_BYTES == 4
typedef int32_t Indices VECTOR_OF(SHORT_BYTES, int32_t);
#else
typedef int64_t Indices VECTOR_OF(SHORT_BYTES, int64_t);
#endif
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Indices){__VA_ARGS__})
#endif

/* The sums of neighbouring pairs, of a and then of b. */
INLINE Short fold(Short a, Short b)
{
#if SHORTS == 8
    Short even = SHUFFLE(a, b, 0, 2, 8, 10, 4, 6, 12, 14),
          sum = even + SHUFFLE(a, b, 1, 3, 9, 11, 5, 7, 13, 15);
    return SHUFFLE(sum, sum, 0, 1, 4, 5, 2, 3, 6, 7);
#elif SHORTS == 4
    return SHUFFLE(a, b, 0, 2, 4, 6) + SHUFFLE(a, b, 1, 3, 5, 7);
#else
    return SHUFFLE(a, b, 0, 2) + SHUFFLE(a, b, 1, 3);
#endif
}

INLINE void read_ahead(const char **next, size_t bytes)
{
    for (size_t k = 0; k < bytes; k += MACHINE_CACHE_LINE)
        __builtin_prefetch(*next + k + READ_AHEAD);
    *next += bytes;
}

/* y = the slab times x. `work` has room for two such x. */
INLINE void apply_in(int parts, Slab s, const Real *restrict x, Real *restrict y,
                     Real *restrict work)
{
    int length = parts * s.columns, rows = SHORTS / parts;
    Real *factors[] = {work, work + length + SHORTS}; /* of a row, for each part of its result */
    for (int j = 0; j < length; j += parts)
        if (parts == 1) {
            factors[0][j] = x[j];
        } else {
            factors[0][j] = factors[1][j + 1] = x[j];
            factors[0][j + 1] = -(factors[1][j] = x[j + 1]);
        }
    for (int part = 0; part < parts; part++)
        *(Short *)&factors[part][length] = (Short){0};
    for (int i = 0; i < s.rows; i += rows, s.entries += rows * length) {
        Short sums[SHORTS];
        for (int k = 0; k < SHORTS; k++)
            sums[k] = (Short){0};
        const char *next = (const char *)s.entries;
        for (int j = 0; j < length; j += SHORTS) {
            read_ahead(&next, rows * sizeof(StoredShort));
            for (int k = 0; k < SHORTS; k++)
                sums[k] +=
                    widen(s.entries + k / parts * length + j) * *(Short *)&factors[k % parts][j];
        }
#pragma GCC unroll 8
        for (int k = 0; k < SHORTS - 1; k++) /* a queue, whose last item is all the totals */
            sums[k % SHORTS] = fold(sums[2 * k % SHORTS], sums[(2 * k + 1) % SHORTS]);
        *(Short *)&y[parts * i] = sums[SHORTS - 2];
    }
    for (int i = 0; i < s.rows; i++)
        for (int part = 0; part < parts; part++)
            y[parts * i + part] *= s.scales[i];
}

/* y = x times the slab. `work` has room for two such y. */
INLINE void apply_transposed_in(int parts, Slab s, const Real *restrict x, Real *restrict y,
                                Real *restrict work)
{
    enum { ROWS = 4 };
    int length = parts * s.columns;
    Real *sums[] = {work, work + length + SHORTS}; /* by each part of x */
    memset(work, 0, sizeof *work * parts * (length + SHORTS));
    for (int i = 0; i < s.rows; i += ROWS, s.entries += ROWS * length) {
        Real factors[ROWS][2];
        for (int k = 0; k < ROWS; k++)
            for (int part = 0; part < parts; part++)
                factors[k][part] = i + k < s.rows ? s.scales[i + k] * x[parts * (i + k) + part] : 0;
        const char *next = (const char *)s.entries;
        for (int j = 0; j < length; j += SHORTS) {
            read_ahead(&next, ROWS * sizeof(StoredShort));
            for (int part = 0; part < parts; part++) {
                Short sum = *(Short *)&sums[part][j];
                for (int k = 0; k < ROWS; k++)
                    sum += factors[k][part] * widen(s.entries + k * length + j);
                *(Short *)&sums[part][j] = sum;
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

static void apply(Slab s, bool transposed, const Real *x, Real *y, Real *work)
{
    if (s.parts == 1)
        transposed ? apply_transposed_in(1, s, x, y, work) : apply_in(1, s, x, y, work);
    else
        transposed ? apply_transposed_in(2, s, x, y, work) : apply_in(2, s, x, y, work);
}

/* A front's factors, and room for its entries of the vector. */
typedef struct {
    int n, t;
    Slab inverse, lower, upper;
    const Real *balances;
    const int *order;
    Real *x, *y, *work;
} Step;

static size_t step_room(const Fronts *f)
{
    return (size_t)f->parts * f->tree->widest + SHORTS;
}

INLINE Step open_step(int parts, const Fronts *f, const Front *front, Real *room)
{
    int n = front->pivots, t = front->border;
    const Stored *lower = (const Stored *)f->entries + parts * front->lower;
    const Real *scales = (const Real *)f->scales + front->rows;
    return (Step){n,
                  t,
                  {n, n, parts, lower, scales},
                  {t, n, parts, lower + (size_t)parts * n * n, scales + n},
                  {n, t, parts, (const Stored *)f->entries + parts * front->upper, scales + n + t},
                  (const Real *)f->balances + front->pivot_rows,
                  f->orders + front->pivot_rows,
                  room,
                  room + step_room(f),
                  room + 2 * step_room(f)};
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

INLINE void step_forward(int parts, const Substitution *s, int index, Real *room)
{
    const FrontTree *tree = s->fronts->tree;
    const Front *front = &tree->fronts[index];
    Step p = open_step(parts, s->fronts, front, room);
    Real *border = p.x + parts * p.n, *slot = (Real *)s->slots + parts * front->slot;
    gather(parts, s, p.n, front->unknowns, p.x);
    memset(border, 0, sizeof *border * parts * p.t);
    FOR_CHILDREN (c, tree, index) {
        const Front *child = &tree->fronts[c];
        const Real *handed = (const Real *)s->slots + parts * child->slot;
        for (int i = 0; i < child->border; i++)
            for (int part = 0; part < parts; part++)
                p.x[parts * child->places[i] + part] += handed[parts * i + part];
    }
    if (s->transposed) {
        scatter(parts, s, p.n, front->unknowns, p.x);
        apply(p.upper, true, p.x, p.y, p.work);
    } else {
        for (int i = 0; i < p.n; i++)
            for (int part = 0; part < parts; part++)
                p.work[parts * i + part] = p.balances[p.order[i]] * p.x[parts * p.order[i] + part];
        apply(p.inverse, false, p.work, p.y, p.work + step_room(s->fronts));
        scatter(parts, s, p.n, front->unknowns, p.y);
        apply(p.lower, false, p.y, p.work, p.work + step_room(s->fronts));
    }
    for (int i = 0; i < parts * p.t; i++)
        slot[i] = s->transposed ? border[i] + p.y[i] : border[i] - p.work[i];
}

INLINE void step_backward(int parts, const Substitution *s, int index, Real *room)
{
    const Front *front = &s->fronts->tree->fronts[index];
    Step p = open_step(parts, s->fronts, front, room);
    gather(parts, s, p.n + p.t, front->unknowns, p.x);
    apply(s->transposed ? p.lower : p.upper, s->transposed, p.x + parts * p.n, p.y, p.work);
    for (int i = 0; i < parts * p.n; i++)
        p.x[i] += s->transposed ? -p.y[i] : p.y[i];
    if (s->transposed) {
        apply(p.inverse, true, p.x, p.y, p.work);
        for (int i = 0; i < p.n; i++)
            for (int part = 0; part < parts; part++)
                p.x[parts * p.order[i] + part] = p.balances[p.order[i]] * p.y[parts * i + part];
    }
    scatter(parts, s, p.n, front->unknowns, p.x);
}

static void forward(void *context, int first, int end)
{
    SCRATCH_POOL(scratch);
    const Substitution *s = context;
    Real *room = NEW(scratch, Real, 5 * step_room(s->fronts));
    for (int k = first; k < end; k++)
        s->fronts->parts == 1 ? step_forward(1, s, k, room) : step_forward(2, s, k, room);
}

static void backward(void *context, int first, int end)
{
    SCRATCH_POOL(scratch);
    const Substitution *s = context;
    Real *room = NEW(scratch, Real, 5 * step_room(s->fronts));
    for (int k = end; k-- > first;)
        s->fronts->parts == 1 ? step_backward(1, s, k, room) : step_backward(2, s, k, room);
}
