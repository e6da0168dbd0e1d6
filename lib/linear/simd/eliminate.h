/* The work on one front: see linear/fronts.h. */
#pragma once

#include "base/pool.h"
#include "linear/fronts.h"
#include "linear/simd/invert.h"
#include "linear/simd/stored.h"

#include <stdlib.h>

/* `block` is what is to be freed. */
static Matrix aligned(void *block, int columns, int parts)
{
    return (Matrix){front_matrix(block), front_stride(parts * columns), parts};
}

static void *allocate(int rows, int columns, int parts)
{
    return pool_loose(sizeof(Real) * rows * front_stride(parts * columns) + FRONT_ALIGNMENT, 1);
}

static Matrix matrix_of(const Fronts *f, int index)
{
    const Front *front = &f->tree->fronts[index];
    int first = front->room - front->pivots - front->border;
    return corner(aligned(f->updates[index], front->room, f->parts), first, first);
}

static void load_element(const ElementMatrix *source, int pivots, int size, Matrix m)
{
    for (int i = 0; i < size; i++) {
        Real *restrict row = entry(m, i, 0);
        const double *restrict given = source->entries + (size_t)i * size * source->parts;
        if (m.parts == source->parts)
            for (int j = 0; j < m.parts * size; j++)
                row[j] = (Real)given[j];
        else if (m.parts == 1)
            for (int j = 0; j < size; j++)
                row[j] = (Real)given[2 * j];
        else
            for (int j = 0; j < size; j++)
                row[2 * j] = (Real)given[j], row[2 * j + 1] = 0;
    }
    for (int i = 0, modes = source->modes; i < pivots && source->mass; i++) {
        const double *mass = &source->mass[i % modes * modes];
        Real *row = entry(m, i, i - i % modes);
        for (int j = 0; j < modes; j++)
            for (int part = 0; part < m.parts; part++)
                row[m.parts * j + part] += (Real)(source->rate[part] * mass[j]);
    }
}

INLINE void add_run(int count, const Real *from, Real *to)
{
    typedef Real Least VECTOR_OF(16, Real);
    for (; count >= SHORTS; count -= SHORTS, from += SHORTS, to += SHORTS)
        *(Short *)to += *(const Short *)from;
    if (count >= 16 / REAL_BYTES) {
        *(Least *)to += *(const Least *)from;
        count -= 16 / REAL_BYTES, from += 16 / REAL_BYTES, to += 16 / REAL_BYTES;
    }
    for (int j = 0; j < 16 / REAL_BYTES - 1; j++)
        if (j < count)
            to[j] += from[j];
}

static void take_in_child(const Fronts *f, int index, Matrix m)
{
    enum { ROWS = 16 }; /* at a time, so that each span is set up once for several */
    const Front *child = &f->tree->fronts[index];
    Matrix update = corner(matrix_of(f, index), child->pivots, child->pivots);
    for (int top = 0; top < child->border; top += ROWS)
        for (const Span *s = child->spans; s < child->spans + child->span_count; s++) {
            Matrix from = corner(update, 0, s->from), to = corner(m, 0, s->to);
            for (int i = top, end = least(top + ROWS, child->border), count = m.parts * s->length;
                 i < end; i++)
                add_run(count, entry(from, i, 0), entry(to, child->places[i], 0));
        }
    free(f->updates[index]);
}

INLINE void scale_row(int count, Real factor, const Real *restrict from, Real *restrict to)
{
    for (int j = 0; j < count; j++)
        to[j] = factor * from[j];
}

static void store_rows(int rows, int columns, Matrix m, Stored stored[], Real scales[])
{
    for (int i = 0, count = m.parts * columns; i < rows; i++)
        scales[i] = narrow(count, entry(m, i, 0), stored + (size_t)i * count);
}

/* Leaves the Schur complement in place of D. Returns the weakest pivot of the balanced A. */
static Real condense(const Fronts *f, const Front *front, Matrix m)
{
    int n = front->pivots, t = front->border, parts = m.parts;
    Real *balances = (Real *)f->balances + front->pivot_rows;
    void *blocks[] = {allocate(2 * n, n, parts), allocate(n, t, parts)};
    Matrix q = aligned(blocks[0], n, parts), b = aligned(blocks[1], t, parts),
           upper = corner(m, 0, n);
    Inversion inversion = {q, corner(q, n, 0), n, f->orders + front->pivot_rows, 1};
    memset(q.at, 0, sizeof(Real) * n * q.stride);
    for (int i = 0; i < n; i++) {
        inversion.order[i] = i;
        balances[i] = 1 / largest_of(parts * n, entry(m, i, 0));
        scale_row(parts * n, balances[i], entry(m, i, 0), entry(q, i, 0));
    }
    invert(&inversion, 0, n);
    for (int i = 0; i < n; i++)
        scale_row(parts * t, -balances[inversion.order[i]], entry(upper, inversion.order[i], 0),
                  entry(b, i, 0));
    multiply_matrices(n, t, n, q, b, upper, false);
    multiply_matrices(t, t, n, corner(m, n, 0), upper, corner(m, n, n), true);

    Stored *lower = (Stored *)f->entries + parts * front->lower;
    Real *scales = (Real *)f->scales + front->rows;
    store_rows(n, n, q, lower, scales);
    store_rows(t, n, corner(m, n, 0), lower + (size_t)parts * n * n, scales + n);
    store_rows(n, t, upper, (Stored *)f->entries + parts * front->upper, scales + n + t);
    free(blocks[0]);
    free(blocks[1]);
    return inversion.weakest;
}

/* An element has no other pivots to choose from, so any that is not zero must do. */
static bool eliminate(const Fronts *f, int index, const ElementMatrix *matrix)
{
    const Front *front = &f->tree->fronts[index];
    int size = front->pivots + front->border;
    f->updates[index] = front->host < 0 ? allocate(size, size, f->parts) : f->updates[front->host];
    Matrix m = matrix_of(f, index);
    if (matrix)
        load_element(matrix, front->pivots, size, m);
    else if (front->host < 0)
        memset(m.at, 0, sizeof(Real) * size * m.stride);
    FOR_CHILDREN (child, f->tree, index)
        if (child != front->host)
            take_in_child(f, child, m);
    Real noise = matrix ? 0 : REAL_BYTES == 4 ? FLT_EPSILON : DBL_EPSILON;
    return !front->pivots || condense(f, front, m) > noise;
}
