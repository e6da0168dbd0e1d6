/* All that the serial and the distributed tools differ by. parallel/serial_ranks.c is one
 * implementation, and parallel/mpi/ranks.c the other; the link chooses. See team.h for what is
 * built on this. */
#pragma once

#include "base/pool.h"

#include <stdbool.h>

/* Ranks that work together. Null stands for a rank by itself, so a team has two or more. */
typedef struct {
    int rank, size;
    int handle; /* of its communicator, as Fortran knows it */
} Communicator;

typedef enum { COMBINE_SUM, COMBINE_MIN, COMBINE_MAX } Combination;

typedef struct {
    int rank; /* the other end, which may be this rank */
    bool is_outgoing;
    void *data;
    size_t bytes;
} Message;

void ranks_start(void);

/* Ends the ranks together. One that has failed by itself waits for the others only briefly, and
 * leaves it to the launcher to end them. Of all that have failed, one calls `speak`. */
void ranks_end(bool has_failed, void (*speak)(const void *context), const void *context);

const Communicator *ranks_all(void);

/* How many share this machine, this one included. */
int ranks_on_node(void);

/* The handle for MUMPS, also of a null team. */
int ranks_handle(const Communicator *comm);

/* These take no null team, and all of a team call them together. The first gives those of the same
 * group, in their order. */
const Communicator *ranks_split(Pool *pool, const Communicator *comm, int group);
void ranks_combine(const Communicator *comm, Combination combination, size_t count,
                   double values[]);
void ranks_broadcast(const Communicator *comm, int root, size_t bytes, void *data);

/* Returns when all have gone and come. Those between two ranks are matched in their order. */
void ranks_pass(const Communicator *comm, int count, const Message messages[]);
