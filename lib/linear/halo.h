/* The halo of a pattern that is one rank's part of a larger one, and operations on its vectors.
 *
 * A rank has its own elements and all the blocks that those link to, so neighbouring ranks share
 * the blocks between them. A vector is usually *consistent*: each rank has the whole value of a
 * shared block. In an *additive* vector, as a loop over the elements leaves it, that value is the
 * sum of the ranks' values. All ranks call these functions together. The functions also accept a
 * pattern without a halo. */
#pragma once

#include "linear/pattern.h"
#include "parallel/communicator.h"

/* Identifies a block across ranks. */
typedef struct {
    int id;       /* the global id; negative if no other rank can have the block */
    bool is_copy; /* true on all but one of the ranks that have the block */
} BlockLabel;

typedef struct {
    int rank, count;
    int *blocks; /* [count]: shared with that rank, and in the same order there */
} Neighbour;

typedef struct Halo {
    const Communicator *comm;
    int count;
    int *blocks;        /* [count]: the blocks that another rank has too, by rising id */
    BlockLabel *labels; /* [block_count]: here the ids are the numbers of the blocks in `schur` */
    int neighbour_count;
    Neighbour *neighbours;
    Pattern schur; /* the interface: all shared blocks, with each rank as an element */
} Halo;

static inline const Communicator *pattern_comm(const Pattern *pattern)
{
    return pattern->halo ? pattern->halo->comm : NULL;
}

/* Gives a pattern its halo, unless the communicator is null. */
void pattern_set_halo(Pool *pool, Pattern *pattern, const Communicator *comm,
                      const BlockLabel labels[]);

/* Gives a pattern its halo without a message. `candidates` lists, for each rank, the id and the
 * size of each block that may be shared. */
void pattern_set_known_halo(Pool *pool, Pattern *pattern, const Communicator *comm,
                            const BlockLabel labels[], GatheredLists candidates);

/* Makes `count` consecutive consistent vectors additive, by clearing the copies of shared
 * blocks. */
void halo_clear_copies(const Pattern *pattern, int count, double vectors[]);

/* Combines the ranks' values of each shared block, in `count` consecutive vectors. A sum makes
 * additive vectors consistent. */
void halo_exchange(const Pattern *pattern, Reduction combination, int count, double vectors[]);

/* halo_exchange for an array that has one number for each block. */
void halo_exchange_blocks(const Pattern *pattern, Reduction combination, double values[]);

/* vector_dots and vector_dot over all ranks. Each argument consists of consecutive consistent
 * vectors, with `size` entries in all. */
void pattern_dots(const Pattern *pattern, size_t size, int count, double *const each[],
                  const double y[], double products[]);
double pattern_dot(const Pattern *pattern, size_t size, const double x[], const double y[]);

/* Turns this rank's vector_dots into pattern_dots: subtracts the copies, and sums over the
 * ranks. */
void pattern_reduce_dots(const Pattern *pattern, size_t size, int count, double *const each[],
                         const double y[], double products[]);
