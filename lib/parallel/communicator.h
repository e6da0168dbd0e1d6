/* Collective operations. All ranks of a communicator call each function together, outside parallel
 * loops, and get the same result. With a null communicator the functions cost nothing. */
#pragma once

#include "parallel/ranks.h"

static inline int comm_rank(const Communicator *comm)
{
    return comm ? comm->rank : 0;
}

static inline int comm_size(const Communicator *comm)
{
    return comm ? comm->size : 1;
}

/* Whether this is the rank that reports and writes files. */
static inline bool comm_is_root(void)
{
    return comm_rank(ranks_all()) == 0;
}

/* Reduces the values in place. Only a sum is sure to propagate a NaN. */
void comm_allreduce(const Communicator *comm, Reduction reduction, size_t count, double values[]);

double comm_sum(const Communicator *comm, double value);
double comm_min(const Communicator *comm, double value);
double comm_max(const Communicator *comm, double value);
bool comm_any(const Communicator *comm, bool flag);

/* Returns the label of the rank that has the largest value, or the lowest label in a tie. */
int comm_argmax(const Communicator *comm, double value, int label);

void comm_broadcast(const Communicator *comm, int root, size_t bytes, void *data);

/* Gives all ranks the status and the error of the first rank that has failed. A failure that only
 * some ranks meet must go through this function, or the ranks would take different branches. */
Status comm_agree(const Communicator *comm, Status status, Error *error);

/* The lists of all ranks, concatenated. */
typedef struct {
    int *start; /* [ranks + 1] */
    int *items;
} GatheredLists;

GatheredLists comm_allgather(Pool *pool, const Communicator *comm, int count, const int items[]);
