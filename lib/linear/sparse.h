/* Sparse LU factors, by MUMPS. Calls from several threads take turns, since MUMPS keeps global
 * state. */
#pragma once

#include "base/pool.h"
#include "linear/dense.h"

#include <stdint.h>

/* Where a matrix has entries. Indices count from 1, and repeated entries add up. */
typedef struct {
    int size;
    int64_t count;
    int *rows, *columns;
    int *order;       /* [size]: when each unknown is eliminated; null leaves it to MUMPS */
    int block_count;  /* of runs of unknowns that share their neighbours; may be 0 */
    int *block_start; /* [block_count + 1] */
} Sparsity;

/* Writes the matrix row by row with each entry once, and with indices from 0. Returns their count. */
int64_t sparsity_merge(const Sparsity *sparsity, const double entries[], int rows[], int columns[], double values[]);

typedef struct Sparse Sparse;

/* The sparsity must outlive the result. It is analysed once, at the first factorisation. */
Sparse *sparse_new(Pool *pool, const Sparsity *sparsity, Arithmetic arithmetic);

/* A singular matrix gives STATUS_UNCONVERGED, and a lack of memory STATUS_FAILED. */
Status sparse_factor(Sparse *sparse, void *values, Error *error);

/* In place. */
Status sparse_solve(Sparse *sparse, void *vector, Error *error);
