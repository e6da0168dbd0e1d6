/* The ranks of a serial tool. It has no team, so nothing calls the functions that want one. */
#include "parallel/ranks.h"

#include <stdlib.h>

enum { SEQUENTIAL_MUMPS = -987654 };

void ranks_start(void)
{
}

void ranks_end(bool has_failed, void (*speak)(const void *context), const void *context)
{
    if (has_failed)
        speak(context);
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

void ranks_combine(const Communicator *comm, Combination combination, size_t count, double values[])
{
    abort();
}

void ranks_broadcast(const Communicator *comm, int root, size_t bytes, void *data)
{
    abort();
}

void ranks_pass(const Communicator *comm, int count, const Message messages[])
{
    abort();
}
