/* Finds the blocks that ranks share, and exchanges their values. */
#include "linear/halo.h"

#include "linear/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int id, size;
} SizedBlock;

static int by_id(const void *a, const void *b)
{
    return ((const SizedBlock *)a)->id - ((const SizedBlock *)b)->id;
}

/* Sorts the blocks, keeps one of each that comes more than once, and returns their count. */
static int keep_shared(int count, SizedBlock all[])
{
    int kept = 0;
    qsort(all, (size_t)count, sizeof *all, by_id);
    for (int k = 0; k + 1 < count; k++)
        if (all[k].id == all[k + 1].id && (!kept || all[kept - 1].id != all[k].id))
            all[kept++] = all[k];
    return kept;
}

static int number_of(int count, const SizedBlock shared[], int id)
{
    const SizedBlock *found =
        bsearch(&(SizedBlock){id, 0}, shared, (size_t)count, sizeof *shared, by_id);
    return found ? (int)(found - shared) : -1;
}

/* Adds a rank to the interface, and to the neighbours if it is one. `own` gives this rank's block
 * for each block of the interface, or -1. */
static void add_rank(Pool *pool, Halo *halo, int rank, int count, SizedBlock candidates[],
                     const SizedBlock shared[], const int own[])
{
    Pattern *schur = &halo->schur;
    Neighbour neighbour = {.rank = rank};
    int *links = &schur->link_start[rank + 1];
    *links = schur->link_start[rank];
    qsort(candidates, (size_t)count, sizeof *candidates, by_id);
    for (int k = 0; k < count; k++) {
        int number = number_of(schur->block_count, shared, candidates[k].id);
        if (number < 0)
            continue;
        for (int i = schur->block_start[number]; i < schur->block_start[number + 1]; i++)
            schur->links[(*links)++] = i;
        if (own[number] >= 0)
            *APPEND(pool, neighbour.blocks, neighbour.count) = own[number];
    }
    if (rank == halo->comm->rank) {
        halo->count = neighbour.count;
        halo->blocks = neighbour.blocks;
    } else if (neighbour.count) {
        *APPEND(pool, halo->neighbours, halo->neighbour_count) = neighbour;
    }
}

void pattern_set_known_halo(Pool *pool, Pattern *pattern, const Communicator *comm,
                            const BlockLabel labels[], GatheredLists lists)
{
    SCRATCH_POOL(scratch);
    int count = lists.start[comm->size] / 2, links = 0;
    SizedBlock *candidates = pool_copy(scratch, lists.items, (size_t)count, sizeof *candidates),
               *shared = pool_copy(scratch, candidates, (size_t)count, sizeof *candidates);
    int total = keep_shared(count, shared), *own = NEW(scratch, int, total);
    for (int k = 0; k < count; k++)
        links += candidates[k].size;
    Halo *halo = pattern->halo = NEW(pool, Halo, 1);
    *halo = (Halo){.comm = comm,
                   .labels = NEW(pool, BlockLabel, pattern->block_count),
                   .schur = {.element_count = comm->size,
                             .block_count = total,
                             .interior_start = NEW(pool, int, comm->size + 1),
                             .block_start = NEW(pool, int, total + 1),
                             .link_start = NEW(pool, int, comm->size + 1),
                             .links = NEW(pool, int, links)}};
    for (int k = 0; k < total; k++) {
        halo->schur.block_start[k + 1] = halo->schur.block_start[k] + shared[k].size;
        own[k] = -1;
    }
    for (int b = 0; b < pattern->block_count; b++) {
        int number = labels[b].id < 0 ? -1 : number_of(total, shared, labels[b].id);
        halo->labels[b] = (BlockLabel){number, number >= 0 && labels[b].is_copy};
        if (number >= 0)
            own[number] = b;
    }
    for (int r = 0; r < comm->size; r++)
        add_rank(pool, halo, r, (lists.start[r + 1] - lists.start[r]) / 2,
                 candidates + lists.start[r] / 2, shared, own);
}

void pattern_set_halo(Pool *pool, Pattern *pattern, const Communicator *comm,
                      const BlockLabel labels[])
{
    SCRATCH_POOL(scratch);
    if (!comm)
        return;
    int count = 0, *candidates = NEW(scratch, int, 2 * pattern->block_count);
    for (int b = 0; b < pattern->block_count; b++)
        if (labels[b].id >= 0) {
            candidates[count++] = labels[b].id;
            candidates[count++] = pattern_block(pattern, b);
        }
    pattern_set_known_halo(pool, pattern, comm, labels,
                           comm_allgather(scratch, comm, count, candidates));
}

void halo_clear_copies(const Pattern *p, int count, double vectors[])
{
    const Halo *halo = p->halo;
    if (!halo)
        return;
    for (size_t n = 0; n < (size_t)count; n++)
        for (int k = 0; k < halo->count; k++)
            if (halo->labels[halo->blocks[k]].is_copy)
                memset(&vectors[n * pattern_size(p) + p->block_start[halo->blocks[k]]], 0,
                       sizeof *vectors * pattern_block(p, halo->blocks[k]));
}

/* `count` vectors, `stride` apart. Block b starts at start[b]; if `start` is null, each block has
 * one number. */
typedef struct {
    const int *start;
    int count;
    size_t stride;
    double *values;
} Vectors;

static int block_length(Vectors v, int block)
{
    return v.start ? v.start[block + 1] - v.start[block] : 1;
}

static double *block_values(Vectors v, int vector, int block)
{
    return &v.values[vector * v.stride + (v.start ? v.start[block] : block)];
}

static size_t message_bytes(const Neighbour *neighbour, Vectors v)
{
    size_t length = 0;
    for (int k = 0; k < neighbour->count; k++)
        length += (size_t)block_length(v, neighbour->blocks[k]);
    return sizeof(double) * v.count * length;
}

static void pack(const Neighbour *neighbour, Vectors v, double buffer[])
{
    for (int n = 0; n < v.count; n++)
        for (int k = 0; k < neighbour->count; k++) {
            int length = block_length(v, neighbour->blocks[k]);
            memcpy(buffer, block_values(v, n, neighbour->blocks[k]), length * sizeof *buffer);
            buffer += length;
        }
}

static double combine(Reduction combination, double a, double b)
{
    if (combination == REDUCE_SUM)
        return a + b;
    return combination == REDUCE_MIN ? fmin(a, b) : fmax(a, b);
}

static void unpack(const Neighbour *neighbour, Vectors v, Reduction combination,
                   const double buffer[])
{
    for (int n = 0; n < v.count; n++)
        for (int k = 0; k < neighbour->count; k++) {
            double *own = block_values(v, n, neighbour->blocks[k]);
            for (int i = 0; i < block_length(v, neighbour->blocks[k]); i++)
                own[i] = combine(combination, own[i], *buffer++);
        }
}

static void exchange(const Halo *halo, Reduction combination, Vectors v)
{
    SCRATCH_POOL(scratch);
    Message *messages = NEW(scratch, Message, 2 * halo->neighbour_count);
    for (int k = 0; k < 2 * halo->neighbour_count; k++) {
        const Neighbour *neighbour = &halo->neighbours[k / 2];
        size_t bytes = message_bytes(neighbour, v);
        messages[k] = (Message){neighbour->rank, k % 2, pool_reserve(scratch, bytes, 1), bytes};
        if (messages[k].is_outgoing)
            pack(neighbour, v, messages[k].data);
    }
    ranks_exchange(halo->comm, 2 * halo->neighbour_count, messages);
    for (int k = 0; k < halo->neighbour_count; k++)
        unpack(&halo->neighbours[k], v, combination, messages[2 * k].data);
}

void halo_exchange(const Pattern *p, Reduction combination, int count, double vectors[])
{
    if (p->halo)
        exchange(p->halo, combination,
                 (Vectors){p->block_start, count, (size_t)pattern_size(p), vectors});
}

void halo_exchange_blocks(const Pattern *p, Reduction combination, double values[])
{
    if (p->halo)
        exchange(p->halo, combination, (Vectors){NULL, 1, 0, values});
}

void pattern_reduce_dots(const Pattern *p, size_t size, int count, double *const each[],
                         const double y[], double products[])
{
    const Halo *halo = p->halo;
    if (!halo)
        return;
    for (int j = 0; j < count; j++) {
        double of_copies = 0;
        for (size_t n = 0; n < size; n += pattern_size(p))
            for (int k = 0; k < halo->count; k++) {
                int b = halo->blocks[k];
                if (!halo->labels[b].is_copy)
                    continue;
                for (int i = p->block_start[b]; i < p->block_start[b + 1]; i++)
                    of_copies += each[j][n + i] * y[n + i];
            }
        products[j] -= of_copies;
    }
    comm_allreduce(halo->comm, REDUCE_SUM, (size_t)count, products);
}

void pattern_dots(const Pattern *p, size_t size, int count, double *const each[], const double y[],
                  double products[])
{
    vector_dots(size, count, each, y, products);
    pattern_reduce_dots(p, size, count, each, y, products);
}

double pattern_dot(const Pattern *p, size_t size, const double x[], const double y[])
{
    double product;
    pattern_dots(p, size, 1, (double *[]){(double *)x}, y, &product);
    return product;
}
