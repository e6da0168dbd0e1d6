/* Sparse LU factors, by MUMPS. Calls from several threads take turns, since MUMPS keeps global
 * state. */
#pragma once

#include "parallel/communicator.h"

#include <stdbool.h>
#include <stdint.h>

/* Where a matrix has entries: either as a sum of dense blocks, each stored by rows, or as triplets.
 * MUMPS takes blocks (its elemental format) without a copy, and factors them about twice as fast.
 * All indices count from 1. */
typedef struct {
    int size;
    int64_t count; /* of entries */
    int block_count;
    int *block_start;    /* [block_count + 1], in `unknowns` */
    int *unknowns;       /* of each block, without repeats */
    int *rows, *columns; /* of triplets */
    int *order;          /* [size]: each unknown's position in the order of elimination */
    /* If set, its ranks share the factors, and call every function together. With triplets, the
     * matrix is the sum of the ranks' triplets, and only the first rank's vector counts. With
     * blocks, the matrix and the vectors are the same on all ranks. */
    const Communicator *comm;
    int run_count, *run_start; /* [run_count + 1], or none: runs of unknowns with one sparsity */
} Sparsity;

/* Writes a sum of blocks as triplets: row by row, each entry once, and with indices from 0. Returns
 * their count. */
int64_t sparsity_triplets(const Sparsity *sparsity, const double entries[], int rows[],
                          int columns[], double values[]);

typedef struct SparseLU SparseLU;

/* The sparsity must outlive the result. It is analysed once, at the first factorisation. */
SparseLU *sparse_new(Pool *pool, const Sparsity *sparsity, bool is_complex);

/* Has MUMPS keep the factors out of core, in TMPDIR. */
void sparse_keep_on_disk(SparseLU *sparse);

/* A singular matrix gives STATUS_UNCONVERGED, and a lack of memory STATUS_FAILED. */
Status sparse_factor(SparseLU *sparse, void *values, Error *error);

/* Solves in place. Complex numbers have their parts interleaved. */
Status sparse_solve(SparseLU *sparse, bool transposed, void *vector, Error *error);
