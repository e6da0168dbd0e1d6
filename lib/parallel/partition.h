/* The partition of the elements among the ranks. A face belongs to the owner of its first
 * element. */
#pragma once

#include "parallel/communicator.h"

/* A null partition means that this rank owns every element. */
typedef struct {
    const Communicator *comm;
    int *owners; /* [elements] */
} Partition;

static inline const Communicator *partition_comm(const Partition *partition)
{
    return partition ? partition->comm : NULL;
}

static inline bool partition_owns(const Partition *partition, int element)
{
    return !partition || partition->owners[element] == partition->comm->rank;
}
