/* Which rank has which element. A face goes with its first element. */
#pragma once

#include "parallel/communicator.h"

/* Null stands for no division: this rank has everything. */
typedef struct {
    const Communicator *comm;
    int *owners; /* [elements] */
} Partition;

static inline const Communicator *partition_comm(const Partition *partition)
{
    return partition ? partition->comm : NULL;
}

static inline bool partition_has(const Partition *partition, int element)
{
    return !partition || partition->owners[element] == partition->comm->rank;
}
