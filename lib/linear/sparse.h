/* Sparse LU factors, by MUMPS. Calls from several threads take turns, since MUMPS keeps global
 * state. */
#pragma once

#include "parallel/communicator.h"

#include <stdbool.h>
#include <stdint.h>

/* Where a matrix has entries: as a sum of dense blocks, each stored by rows, or else as triplets.
 * MUMPS takes the first without a copy, and factors it about twice as fast. All counts from 1. */
typedef struct {
    int size;
    int64_t count; /* of entries */
    int block_count;
    int *block_start, *unknowns; /* [block_count + 1], into the distinct unknowns of each block */
    int *rows, *columns;         /* of triplets */
    int *order;                  /* [size]: when each unknown is eliminated */
    /* A team shares the factors, and calls every function together. Its matrix is the sum of its
     * ranks' triplets, and only the first rank's vector counts. Blocks and their vectors are the
     * same on all. */
    const Communicator *comm;
    int run_count, *run_start; /* [run_count + 1]: unknowns that have the same entries; or none */
} Sparsity;

/* Writes a sum of blocks as triplets: row by row, each entry once, and with indices from 0. Returns
 * their count. */
int64_t sparsity_triplets(const Sparsity *sparsity, const double entries[], int rows[],
                          int columns[], double values[]);

typedef struct Sparse Sparse;

/* The sparsity must outlive the result. It is analysed once, at the first factorisation. */
Sparse *sparse_new(Pool *pool, const Sparsity *sparsity, bool is_complex);

/* Has MUMPS keep the factors out of core, in TMPDIR. */
void sparse_keep_on_disk(Sparse *sparse);

/* A singular matrix gives STATUS_UNCONVERGED, and a lack of memory STATUS_FAILED. */
Status sparse_factor(Sparse *sparse, void *values, Error *error);

/* In place. */
Status sparse_solve(Sparse *sparse, bool transposed, void *vector, Error *error);
