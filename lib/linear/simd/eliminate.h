/* The partial factorisation of one front: see linear/fronts.h. */
#pragma once

#include "base/pool.h"
#include "linear/fronts.h"
#include "linear/simd/invert.h"
#include "linear/simd/stored.h"

#include <stdlib.h>

static Matrix view_of(FrontalMatrix matrix)
{
    return (Matrix){matrix.entries, matrix.stride, matrix.parts};
}

static FrontalMatrix allocate(int rows, int columns, int parts)
{
    return frontal_matrix_new(rows, columns, parts, REAL_BYTES == sizeof(float));
}

/* Real factors take the real part of a complex matrix. */
static void load_element(const ElementMatrix *source, int pivots, int size, Matrix m)
{
    for (int i = 0; i < size; i++) {
        Real *restrict row = entry(m, i, 0);
        const double *restrict values = source->entries + (size_t)i * size * source->parts;
        if (m.parts == source->parts)
            for (int j = 0; j < m.parts * size; j++)
                row[j] = (Real)values[j];
        else if (m.parts == 1)
            for (int j = 0; j < size; j++)
                row[j] = (Real)values[2 * j];
        else
            for (int j = 0; j < size; j++)
                row[2 * j] = (Real)values[j], row[2 * j + 1] = 0;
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
    typedef Real Narrowest VECTOR_OF(16, Real);
    for (; count >= ROW_LANES; count -= ROW_LANES, from += ROW_LANES, to += ROW_LANES)
        *(RowVector *)to += *(const RowVector *)from;
    if (count >= 16 / REAL_BYTES) {
        *(Narrowest *)to += *(const Narrowest *)from;
        count -= 16 / REAL_BYTES, from += 16 / REAL_BYTES, to += 16 / REAL_BYTES;
    }
    for (int j = 0; j < 16 / REAL_BYTES - 1; j++)
        if (j < count)
            to[j] += from[j];
}

/* Adds a child's update matrix to its parent's matrix, and frees it. */
static void extend_add(const Fronts *f, int index, Matrix m)
{
    enum { ROWS = 16 }; /* at a time, so that each run is set up once for several rows */
    const Front *child = &f->tree->fronts[index];
    Matrix update = view_of(f->updates[index]);
    for (int top = 0; top < child->border; top += ROWS)
        for (const IndexRun *run = child->runs; run < child->runs + child->run_count; run++) {
            Matrix from = corner(update, 0, run->from), to = corner(m, 0, run->to);
            for (int i = top, end = min_int(top + ROWS, child->border),
                     count = m.parts * run->length;
                 i < end; i++)
                add_run(count, entry(from, i, 0), entry(to, child->parent_indices[i], 0));
        }
    free(f->updates[index].allocation);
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

/* Stores the factors, and leaves the Schur complement in place of D. Returns the smallest pivot of
 * the equilibrated A. */
static Real partial_factor(const Fronts *f, const Front *front, Matrix m)
{
    int n = front->pivots, t = front->border, parts = m.parts;
    Real *equilibration = (Real *)f->equilibration + front->pivot_rows;
    FrontalMatrix work[] = {allocate(2 * n, n, parts), allocate(n, t, parts)};
    Matrix q = view_of(work[0]), b = view_of(work[1]), upper = corner(m, 0, n);
    Inversion inversion = {.a = q,
                           .work = corner(q, n, 0),
                           .n = n,
                           .order = f->permutations + front->pivot_rows,
                           .smallest_pivot = 1};
    memset(q.at, 0, sizeof(Real) * n * q.stride);
    for (int i = 0; i < n; i++) {
        inversion.order[i] = i;
        equilibration[i] = 1 / max_magnitude(parts * n, entry(m, i, 0));
        scale_row(parts * n, equilibration[i], entry(m, i, 0), entry(q, i, 0));
    }
    invert(&inversion, 0, n);
    for (int i = 0; i < n; i++)
        scale_row(parts * t, -equilibration[inversion.order[i]],
                  entry(upper, inversion.order[i], 0), entry(b, i, 0));
    multiply_matrices(n, t, n, q, b, upper, false);
    multiply_matrices(t, t, n, corner(m, n, 0), upper, corner(m, n, n), true);

    Stored *lower = (Stored *)f->entries + parts * front->lower;
    Real *scales = (Real *)f->scales + front->rows;
    store_rows(n, n, q, lower, scales);
    store_rows(t, n, corner(m, n, 0), lower + (size_t)parts * n * n, scales + n);
    store_rows(n, t, upper, (Stored *)f->entries + parts * front->upper, scales + n + t);
    free(work[0].allocation);
    free(work[1].allocation);
    return inversion.smallest_pivot;
}

/* A pivot as small as round-off makes a front of traces singular, since MUMPS may find a better one
 * elsewhere. An element has no other pivots to choose from, so any that is not zero must do. */
static bool eliminate(const Fronts *f, int index, const ElementMatrix *matrix)
{
    const Front *front = &f->tree->fronts[index];
    int size = front->pivots + front->border;
    FrontalMatrix whole =
        front->host < 0 ? allocate(size, size, f->parts) : f->updates[front->host];
    Matrix m = view_of(whole);
    if (matrix)
        load_element(matrix, front->pivots, size, m);
    else if (front->host < 0)
        memset(m.at, 0, sizeof(Real) * size * m.stride);
    FOR_CHILDREN (child, f->tree, index)
        if (child != front->host)
            extend_add(f, child, m);
    f->updates[index] = whole;
    f->updates[index].entries = entry(m, front->pivots, front->pivots);
    Real epsilon = REAL_BYTES == 4 ? FLT_EPSILON : DBL_EPSILON;
    return !front->pivots || partial_factor(f, front, m) > (matrix ? 0 : epsilon);
}
