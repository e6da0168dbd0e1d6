/* What ranks do together. Each function is called by all of a team, outside parallel loops, and
 * gives them all the same result. With a null team it costs nothing. */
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

/* In place. A NaN is kept only by a sum. */
void comm_combine(const Communicator *comm, Combination combination, size_t count, double values[]);

double comm_sum(const Communicator *comm, double value);
double comm_min(const Communicator *comm, double value);
double comm_max(const Communicator *comm, double value);
bool comm_any(const Communicator *comm, bool flag);

/* The label that goes with the largest value; the lowest of several. */
int comm_label_of_largest(const Communicator *comm, double value, int label);

void comm_broadcast(const Communicator *comm, int root, size_t bytes, void *data);

/* The status and the error of the first rank that has failed. A failure that only some ranks meet
 * must go through this, or they would part ways. */
Status comm_agree(const Communicator *comm, Status status, Error *error);

/* Every rank's list, one after another. */
typedef struct {
    int *start; /* [ranks + 1] */
    int *items;
} Lists;

Lists comm_collect(Pool *pool, const Communicator *comm, int count, const int items[]);
