/* The serial implementation of parallel/ranks.h. All communicators are null, so the functions that
 * need one are never called. */
#include "parallel/ranks.h"

#include <stdlib.h>

enum { SEQUENTIAL_MUMPS = -987654 };

void ranks_start(void)
{
}

void ranks_end(bool has_failed, void (*print_error)(const void *context), const void *context)
{
    if (has_failed)
        print_error(context);
}

const Communicator *ranks_all(void)
{
    return NULL;
}

int ranks_on_node(void)
{
    return 1;
}

#pragma GCC diagnostic ignored "-Wunused-parameter"

int ranks_handle(const Communicator *comm)
{
    return SEQUENTIAL_MUMPS;
}

const Communicator *ranks_split(Pool *pool, const Communicator *comm, int group)
{
    abort();
}

void ranks_allreduce(const Communicator *comm, Reduction reduction, size_t count, double values[])
{
    abort();
}

void ranks_broadcast(const Communicator *comm, int root, size_t bytes, void *data)
{
    abort();
}

void ranks_exchange(const Communicator *comm, int count, const Message messages[])
{
    abort();
}
