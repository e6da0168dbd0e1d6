/* The ranks of a distributed tool: every call to MPI. A fault of MPI's own ends the job. */
#include "parallel/ranks.h"

#include <mpi.h>
#include <signal.h>
#include <unistd.h>

enum { PIECE = 1 << 27 }; /* items at a time, since MPI counts them in an int */
enum { NAP_MICROSECONDS = 1000, NAPS = 2000 /* that a failed rank waits */ };

static Communicator all;
static int on_node;
static MPI_Comm farewells; /* apart from the work's messages, in which the others may be waiting */

static MPI_Comm communicator(const Communicator *comm)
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

static int piece_at(size_t start, size_t count)
{
    return count - start < PIECE ? (int)(count - start) : PIECE;
}

/* MPI's threads inherit the mask, and so leave every signal to ours. */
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
    MPI_Comm_dup(MPI_COMM_WORLD, &farewells);
}

static bool completes(MPI_Request *request, bool is_patient)
{
    int is_done = 0;
    for (int naps = 0; MPI_Test(request, &is_done, MPI_STATUS_IGNORE), !is_done; naps++) {
        if (!is_patient && naps == NAPS)
            return false;
        usleep(NAP_MICROSECONDS);
    }
    return true;
}

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): it knows no end of a request but a wait
/* Several may have failed while others have not. Each tells those after it, and one that hears
 * nothing is the first. The rest must outlast its message, since any exit ends them all. */
static void end_alone(void (*speak)(const void *context), const void *context)
{
    MPI_Request notice;
    for (int later = all.rank + 1; later < all.size; later++) {
        MPI_Isend(NULL, 0, MPI_BYTE, later, 0, farewells, &notice);
        MPI_Request_free(&notice);
    }
    MPI_Irecv(NULL, 0, MPI_BYTE, MPI_ANY_SOURCE, 0, farewells, &notice);
    if (completes(&notice, false))
        usleep(3 * NAPS * NAP_MICROSECONDS);
    else
        speak(context);
}

void ranks_end(bool has_failed, void (*speak)(const void *context), const void *context)
{
    static int first_failed;
    first_failed = has_failed ? all.rank : all.size;
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, farewells, &request);
    if (!completes(&request, !has_failed)) {
        end_alone(speak, context);
        return;
    }
    if (first_failed == all.rank)
        speak(context);
    MPI_Barrier(farewells);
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

static void disband(void *comm)
{
    MPI_Comm_free(&(MPI_Comm){communicator(comm)});
}

const Communicator *ranks_split(Pool *pool, const Communicator *comm, int group)
{
    MPI_Comm ranks;
    MPI_Comm_split(communicator(comm), group, comm->rank, &ranks);
    Communicator *part = NEW(pool, Communicator, 1);
    *part = comm_of(ranks);
    pool_adopt(pool, part, disband);
    return part->size > 1 ? part : NULL;
}

void ranks_combine(const Communicator *comm, Combination combination, size_t count, double values[])
{
    MPI_Op operation = combination == COMBINE_SUM   ? MPI_SUM
                       : combination == COMBINE_MIN ? MPI_MIN
                                                    : MPI_MAX;
    for (size_t k = 0; k < count; k += PIECE)
        MPI_Allreduce(MPI_IN_PLACE, values + k, piece_at(k, count), MPI_DOUBLE, operation,
                      communicator(comm));
}

void ranks_broadcast(const Communicator *comm, int root, size_t bytes, void *data)
{
    for (size_t k = 0; k < bytes; k += PIECE)
        MPI_Bcast((char *)data + k, piece_at(k, bytes), MPI_BYTE, root, communicator(comm));
}

void ranks_pass(const Communicator *comm, int count, const Message messages[])
{
    SCRATCH_POOL(scratch);
    int pieces = 0;
    for (const Message *m = messages; m < messages + count; m++)
        pieces += (int)((m->bytes + PIECE - 1) / PIECE);
    MPI_Request *requests = NEW(scratch, MPI_Request, pieces), *next = requests;
    for (const Message *m = messages; m < messages + count; m++)
        for (size_t k = 0; k < m->bytes; k += PIECE)
            if (m->is_outgoing)
                MPI_Isend((char *)m->data + k, piece_at(k, m->bytes), MPI_BYTE, m->rank, 0,
                          communicator(comm), next++);
            else
                MPI_Irecv((char *)m->data + k, piece_at(k, m->bytes), MPI_BYTE, m->rank, 0,
                          communicator(comm), next++);
    MPI_Waitall(pieces, requests, MPI_STATUSES_IGNORE);
}
