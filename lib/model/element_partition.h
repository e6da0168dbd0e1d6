/* The partition of a case's elements among ranks. */
#pragma once

#include "model/case.h"
#include "parallel/partition.h"

/* Returns null for a null communicator. Rows are solved in turn, so each row is divided among all
 * ranks. This sends no message, and gives every rank the same partition. */
const Partition *partition_new(Pool *pool, const Case *setup, const Communicator *comm);

/* Refuses so many ranks that one would be without an element. */
Status partition_check(const Case *setup, int ranks, Error *error);
