/* Estimates the memory and work of a solve. It partitions and orders the mesh as a run would, and
 * counts what a sample of the ranks would hold. */
#include "driver/estimate.h"

#include "driver/march.h"
#include "model/element_partition.h"
#include "precond/budget.h"

#include <math.h>

enum { RANKS_SAMPLED = 8 };

/* The program with its libraries, and the mesh's topology for each element and each face. */
static const double PROGRAM_BYTES = 40e6, TOPOLOGY_BYTES = 100;

enum { RANKS, ELEMENTS, UNKNOWNS, MEMORY, LEAST_MEMORY, DISK, FACTOR_WORK, ITERATION_WORK };

static const Column columns[] = {
    {"ranks", "1", "number of ranks; the other columns are the largest of any one"},
    {"elements", "1", "elements"},
    {"unknowns", "1", "unknowns of elements and traces, at all instants"},
    {"memory", "MB", "peak memory, with all factors in it"},
    {"least_memory", "MB", "peak memory, with the factors on disk"},
    {"disk", "MB", "disk space that the factors then take"},
    {"factor_work", "Gflop", "arithmetic of one factorisation"},
    {"iteration_work", "Gflop", "arithmetic of one GMRES iteration"},
};

/* What every rank holds in full, whatever its part: the program and the mesh. */
static double fixed_memory(const Mesh *mesh)
{
    return PROGRAM_BYTES + (double)mesh->node_count * sizeof *mesh->nodes +
           (double)mesh->node_start[mesh->element_count] * sizeof *mesh->element_nodes +
           TOPOLOGY_BYTES * (mesh->element_count + mesh->face_count);
}

static Status count_rank(const Case *setup, const Partition *partition, LinearMethod linear,
                         double row[], Error *error)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *time_grid = setup->time_grid;
    Space *space;
    TRY(space_of_rank(scratch, setup, partition, setup->order, &space, error));
    pattern_order(scratch, &space->pattern);
    PreconditionerOptions options = preconditioner_default_options(space, linear == LINEAR_DIRECT);
    Budget fastest = budget_of(space, time_grid, options);
    options.storage = STORAGE_ON_DISK;
    Budget leanest = budget_of(space, time_grid, options);
    double others = fixed_memory(setup->mesh) + newton_memory_unfactored(space, time_grid, linear) +
                    (setup->marching ? march_memory(space) : 0);
    double own[] = {
        [RANKS] = comm_size(space_comm(space)),
        [ELEMENTS] = space->cell_count,
        [UNKNOWNS] = (double)space->size * time_grid->count,
        [MEMORY] = ceil((others + fastest.factors + fastest.transient) / 1e6),
        [LEAST_MEMORY] = ceil((others + leanest.transient) / 1e6),
        [DISK] = ceil(leanest.disk / 1e6),
        [FACTOR_WORK] = ceil(fastest.operations / 1e6) / 1e3,
        [ITERATION_WORK] = ceil((fastest.solve_operations +
                                 2 * jacobian_memory(space, time_grid) / sizeof(double)) /
                                1e6) /
                           1e3,
    };
    for (int k = 0; k < LENGTH(own); k++)
        row[k] = fmax(row[k], own[k]);
    return STATUS_OK;
}

/* The communicator is only a rank and a size: nothing here sends a message. */
static Status count_ranks(const Case *setup, LinearMethod linear, int ranks, double row[],
                          Error *error)
{
    SCRATCH_POOL(scratch);
    Communicator comm = {.size = ranks};
    const Partition *partition = partition_new(scratch, setup, ranks > 1 ? &comm : NULL);
    for (int k = 0, count = ranks < RANKS_SAMPLED ? ranks : RANKS_SAMPLED; k < count; k++) {
        comm.rank = (int)((k + 0.5) * ranks / count);
        TRY(count_rank(setup, partition, linear, row, error));
    }
    return STATUS_OK;
}

Status estimate_table(Pool *pool, const Case *setup, LinearMethod linear, int ranks, Table **table,
                      Error *error)
{
    TRY(partition_check(setup, ranks, error));
    *table = table_new(pool, NULL);
    for (int k = 0; k < LENGTH(columns); k++)
        table_add_column(*table, columns[k]);
    for (int count = 1; count < ranks; count *= 2)
        TRY(count_ranks(setup, linear, count, table_add_row(*table, NULL), error));
    return count_ranks(setup, linear, ranks, table_add_row(*table, NULL), error);
}
