/* The numbers of a tree of fronts, and the kernels that make and use them.
 *
 * A front [A B; C D] keeps two blocks by rows: the lower, [Q; C], and the upper, -A^-1 B. Q is the
 * inverse of A with its rows scaled and reordered. Pivots are chosen within A. */
#pragma once

#include "linear/elimination.h"
#include "linear/factors.h"

/* A complex number is its two parts in turn. "Real" and "Stored" are the precision's two types. */
typedef struct {
    const FrontTree *tree;
    int parts;
    void *entries;  /* Stored, [tree->entries][parts]; kernels read a little beyond them */
    void *scales;   /* Real, [tree->rows]: what each stored row is to be multiplied by */
    void *balances; /* Real, [tree->pivot_rows]: the scaling of the rows of each A */
    int *orders;    /* [tree->pivot_rows]: and their order */
    void **updates; /* [fronts]: a front's matrix, from malloc, until its parent has taken it in */
} Fronts;

enum { FRONT_ALIGNMENT = 64, FRONT_SPARE_ROWS = 8 };

/* The distance between the rows of a front's matrix, in reals. Powers of two would thrash caches.
 */
static inline int front_stride(int reals)
{
    int stride = (reals + 15) / 16 * 16;
    return stride % 128 ? stride : stride + 16;
}

/* Where the matrix starts in one of the updates. */
static inline void *front_matrix(const void *block)
{
    return (char *)block + -(uintptr_t)block % FRONT_ALIGNMENT;
}

/* One solve in progress. */
typedef struct {
    const Fronts *fronts;
    bool transposed;
    double *vector[2]; /* its real and imaginary parts */
    void *slots;       /* Real, [tree->slots][parts] */
} Substitution;

typedef struct {
    size_t real_size, stored_size;
    /* Takes the element's matrix, or without one the children's. False if A is singular. */
    bool (*eliminate)(const Fronts *fronts, int front, const ElementMatrix *matrix);
    Visit *forward, *backward; /* of a Substitution */
} FrontKernels;
