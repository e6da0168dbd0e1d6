/* The MPI implementation of parallel/ranks.h, with every call to MPI. An error of MPI ends the
 * job. */
#include "parallel/ranks.h"

#include <mpi.h>
#include <signal.h>
#include <unistd.h>

enum { CHUNK = 1 << 27 }; /* items in one call, since MPI counts them in an int */
/* A rank that has failed polls this often for the others to end too. */
enum { POLL_MICROSECONDS = 1000, MAX_POLLS = 2000 };

static Communicator all;
static int on_node;
/* The shutdown has its own communicator, because other ranks may be blocked on the main one. */
static MPI_Comm shutdown_comm;

static MPI_Comm mpi_comm(const Communicator *comm)
{
    return MPI_Comm_f2c(comm->handle);
}

static Communicator comm_of(MPI_Comm ranks)
{
    Communicator comm = {.handle = MPI_Comm_c2f(ranks)};
    MPI_Comm_rank(ranks, &comm.rank);
    MPI_Comm_size(ranks, &comm.size);
    return comm;
}

static int chunk_length(size_t start, size_t count)
{
    return count - start < CHUNK ? (int)(count - start) : CHUNK;
}

/* MPI's threads inherit a mask that blocks all signals, and so leave the signals to our threads. */
void ranks_start(void)
{
    sigset_t every, before;
    sigfillset(&every);
    pthread_sigmask(SIG_BLOCK, &every, &before);
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &(int){0});
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    all = comm_of(MPI_COMM_WORLD);
    MPI_Comm node;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &on_node);
    MPI_Comm_free(&node);
    MPI_Comm_dup(MPI_COMM_WORLD, &shutdown_comm);
}

static bool completes(MPI_Request *request, bool has_no_timeout)
{
    int is_done = 0;
    for (int polls = 0; MPI_Test(request, &is_done, MPI_STATUS_IGNORE), !is_done; polls++) {
        if (!has_no_timeout && polls == MAX_POLLS)
            return false;
        usleep(POLL_MICROSECONDS);
    }
    return true;
}

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): it knows no end of a request but a wait
/* Ends a failed rank while others are still at work. Several ranks may have failed. Each notifies
 * the higher ranks, so one that receives no notice is the lowest, and prints the error. The others
 * must wait until it has done so, since the exit of any rank ends them all. */
static void end_alone(void (*print_error)(const void *context), const void *context)
{
    MPI_Request notice;
    for (int later = all.rank + 1; later < all.size; later++) {
        MPI_Isend(NULL, 0, MPI_BYTE, later, 0, shutdown_comm, &notice);
        MPI_Request_free(&notice);
    }
    MPI_Irecv(NULL, 0, MPI_BYTE, MPI_ANY_SOURCE, 0, shutdown_comm, &notice);
    if (completes(&notice, false))
        usleep(3 * MAX_POLLS * POLL_MICROSECONDS);
    else
        print_error(context);
}

void ranks_end(bool has_failed, void (*print_error)(const void *context), const void *context)
{
    static int first_failed;
    first_failed = has_failed ? all.rank : all.size;
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, shutdown_comm, &request);
    if (!completes(&request, !has_failed)) {
        end_alone(print_error, context);
        return;
    }
    if (first_failed == all.rank)
        print_error(context);
    MPI_Barrier(shutdown_comm);
    MPI_Finalize();
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

const Communicator *ranks_all(void)
{
    return all.size > 1 ? &all : NULL;
}

int ranks_on_node(void)
{
    return on_node;
}

int ranks_handle(const Communicator *comm)
{
    return comm ? comm->handle : MPI_Comm_c2f(MPI_COMM_SELF);
}

static void free_communicator(void *comm)
{
    MPI_Comm_free(&(MPI_Comm){mpi_comm(comm)});
}

const Communicator *ranks_split(Pool *pool, const Communicator *comm, int group)
{
    MPI_Comm ranks;
    MPI_Comm_split(mpi_comm(comm), group, comm->rank, &ranks);
    Communicator *part = NEW(pool, Communicator, 1);
    *part = comm_of(ranks);
    pool_adopt(pool, part, free_communicator);
    return part->size > 1 ? part : NULL;
}

void ranks_allreduce(const Communicator *comm, Reduction reduction, size_t count, double values[])
{
    const MPI_Op operations[] = {
        [REDUCE_SUM] = MPI_SUM, [REDUCE_MIN] = MPI_MIN, [REDUCE_MAX] = MPI_MAX};
    MPI_Op operation = operations[reduction];
    for (size_t k = 0; k < count; k += CHUNK)
        MPI_Allreduce(MPI_IN_PLACE, values + k, chunk_length(k, count), MPI_DOUBLE, operation,
                      mpi_comm(comm));
}

void ranks_broadcast(const Communicator *comm, int root, size_t bytes, void *data)
{
    for (size_t k = 0; k < bytes; k += CHUNK)
        MPI_Bcast((char *)data + k, chunk_length(k, bytes), MPI_BYTE, root, mpi_comm(comm));
}

void ranks_exchange(const Communicator *comm, int count, const Message messages[])
{
    SCRATCH_POOL(scratch);
    int chunks = 0;
    for (const Message *m = messages; m < messages + count; m++)
        chunks += (int)((m->bytes + CHUNK - 1) / CHUNK);
    MPI_Request *requests = NEW(scratch, MPI_Request, chunks), *next = requests;
    for (const Message *m = messages; m < messages + count; m++)
        for (size_t k = 0; k < m->bytes; k += CHUNK)
            if (m->is_outgoing)
                MPI_Isend((char *)m->data + k, chunk_length(k, m->bytes), MPI_BYTE, m->rank, 0,
                          mpi_comm(comm), next++);
            else
                MPI_Irecv((char *)m->data + k, chunk_length(k, m->bytes), MPI_BYTE, m->rank, 0,
                          mpi_comm(comm), next++);
    MPI_Waitall(chunks, requests, MPI_STATUSES_IGNORE);
}
