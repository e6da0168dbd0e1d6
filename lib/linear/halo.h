/* A pattern that is one rank's part of a larger one, and its vectors.
 *
 * A rank has its own elements and all the blocks that those link to, so ranks share the blocks
 * along their borders. A vector is usually *joined*: each rank has the whole value of such a block.
 * In a *split* one, as a sweep over elements leaves it, that value is the sum of theirs.
 * All ranks call these functions together. They take patterns without sharing too. */
#pragma once

#include "linear/pattern.h"
#include "parallel/communicator.h"

/* How the ranks know a block. */
typedef struct {
    int name;     /* negative if no other can have it */
    bool is_copy; /* on all but one of those that do */
} Label;

typedef struct {
    int rank, count;
    int *blocks; /* in the same order on both */
} Neighbour;

typedef struct Halo {
    const Communicator *comm;
    int count;
    int *blocks;   /* [count]: those that another rank has too, by rising number */
    Label *labels; /* [block_count]: their names are their numbers among the joint's blocks */
    int neighbour_count;
    Neighbour *neighbours;
    Pattern schur; /* all shared blocks, with each rank as an element that has no interior */
    struct ProcessGroup *process_group; /* set by pattern_order */
} Halo;

static inline const Communicator *pattern_comm(const Pattern *pattern)
{
    return pattern->halo ? pattern->halo->comm : NULL;
}

/* Gives a pattern its sharing, unless the team is null. */
void pattern_share(Pool *pool, Pattern *pattern, const Communicator *comm, const Label labels[]);

/* The same without a message, from each rank's named blocks: a name, and then its size. */
void pattern_share_known(Pool *pool, Pattern *pattern, const Communicator *comm,
                         const Label labels[], Lists named);

/* Clears the copies in `count` vectors, one after another. */
void halo_clear_copies(const Pattern *pattern, int count, double vectors[]);

/* Combines the two ranks' values of each shared block: in such vectors, or in one number a block.
 */
void halo_exchange(const Pattern *pattern, Combination combination, int count, double vectors[]);
void halo_exchange_blocks(const Pattern *pattern, Combination combination, double values[]);

/* vector_dots and vector_dot over all ranks, for joined vectors that are `size` long in all. */
void pattern_dots(const Pattern *pattern, size_t size, int count, double *const each[],
                  const double y[], double products[]);
double pattern_dot(const Pattern *pattern, size_t size, const double x[], const double y[]);

/* Turns the products that a rank has found for all its entries into those. */
void pattern_total(const Pattern *pattern, size_t size, int count, double *const each[],
                   const double y[], double products[]);
