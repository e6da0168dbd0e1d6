/* The interface in which the serial and the distributed tools differ. parallel/serial_ranks.c is
 * one implementation, and parallel/mpi/ranks.c the other; the link chooses. Most code uses
 * parallel/communicator.h, which is built on this. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>

/* Two or more ranks that work together. A null communicator stands for a single rank. */
typedef struct {
    int rank, size;
    int handle; /* the Fortran handle of the MPI communicator */
} Communicator;

typedef enum { REDUCE_SUM, REDUCE_MIN, REDUCE_MAX } Reduction;

typedef struct {
    int rank; /* the source or destination, which may be this rank */
    bool is_outgoing;
    void *data;
    size_t bytes;
} Message;

void ranks_start(void);

/* Ends the ranks together. A rank that has failed alone waits for the others only briefly, and
 * leaves it to the launcher to end them. One of the ranks that have failed calls `print_error`. */
void ranks_end(bool has_failed, void (*print_error)(const void *context), const void *context);

/* The communicator of all ranks; null in a serial run. */
const Communicator *ranks_all(void);

/* The number of ranks on this node, including this one. */
int ranks_on_node(void);

/* The Fortran handle that MUMPS takes. The communicator may be null. */
int ranks_handle(const Communicator *comm);

/* The next three functions are collective, and need a communicator that is not null. ranks_split
 * returns the communicator of the ranks that pass the same `group`, in their present order. */
const Communicator *ranks_split(Pool *pool, const Communicator *comm, int group);
void ranks_allreduce(const Communicator *comm, Reduction reduction, size_t count, double values[]);
void ranks_broadcast(const Communicator *comm, int root, size_t bytes, void *data);

/* Sends and receives the messages, and returns when all are complete. The messages between two
 * ranks are matched in their order. */
void ranks_exchange(const Communicator *comm, int count, const Message messages[]);
