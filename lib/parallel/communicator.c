/* Reductions, broadcasts and gathers, built on parallel/ranks.h. */
#include "parallel/communicator.h"

#include <math.h>
#include <string.h>

void comm_allreduce(const Communicator *comm, Reduction reduction, size_t count, double values[])
{
    if (comm)
        ranks_allreduce(comm, reduction, count, values);
}

double comm_sum(const Communicator *comm, double value)
{
    comm_allreduce(comm, REDUCE_SUM, 1, &value);
    return value;
}

/* A NaN is left out, because with one MPI_MIN may give different ranks different results. */
double comm_min(const Communicator *comm, double value)
{
    value = comm && isnan(value) ? INFINITY : value;
    comm_allreduce(comm, REDUCE_MIN, 1, &value);
    return value;
}

double comm_max(const Communicator *comm, double value)
{
    return -comm_min(comm, -value);
}

bool comm_any(const Communicator *comm, bool flag)
{
    return comm_sum(comm, flag) > 0;
}

int comm_argmax(const Communicator *comm, double value, int label)
{
    return (int)comm_min(comm, value < comm_max(comm, value) ? (double)INFINITY : label);
}

void comm_broadcast(const Communicator *comm, int root, size_t bytes, void *data)
{
    if (comm)
        ranks_broadcast(comm, root, bytes, data);
}

Status comm_agree(const Communicator *comm, Status status, Error *error)
{
    int first = (int)comm_min(comm, status == STATUS_OK ? comm_size(comm) : comm_rank(comm));
    if (first == comm_size(comm))
        return STATUS_OK;
    comm_broadcast(comm, first, sizeof status, &status);
    comm_broadcast(comm, first, sizeof *error, error);
    return status;
}

GatheredLists comm_allgather(Pool *pool, const Communicator *comm, int count, const int items[])
{
    SCRATCH_POOL(scratch);
    int size = comm_size(comm);
    double *counts = NEW(scratch, double, size);
    counts[comm_rank(comm)] = count;
    comm_allreduce(comm, REDUCE_SUM, (size_t)size, counts);
    GatheredLists lists = {.start = NEW(pool, int, size + 1)};
    for (int r = 0; r < size; r++)
        lists.start[r + 1] = lists.start[r] + (int)counts[r];
    lists.items = NEW(pool, int, lists.start[size]);
    if (count)
        memcpy(lists.items + lists.start[comm_rank(comm)], items, count * sizeof *items);
    for (int r = 0; r < size; r++)
        comm_broadcast(comm, r, (size_t)counts[r] * sizeof *items, lists.items + lists.start[r]);
    return lists;
}
