/* Finding the blocks that ranks have in common, and passing their values. */
#include "linear/halo.h"

#include "linear/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int name, size;
} Named;

static int by_name(const void *a, const void *b)
{
    return ((const Named *)a)->name - ((const Named *)b)->name;
}

/* Those that come more than once, in order. Returns their count. */
static int keep_repeats(int count, Named all[])
{
    int kept = 0;
    qsort(all, (size_t)count, sizeof *all, by_name);
    for (int k = 0; k + 1 < count; k++)
        if (all[k].name == all[k + 1].name && (!kept || all[kept - 1].name != all[k].name))
            all[kept++] = all[k];
    return kept;
}

static int number_of(int count, const Named shared[], int name)
{
    const Named *found = bsearch(&(Named){name, 0}, shared, (size_t)count, sizeof *shared, by_name);
    return found ? (int)(found - shared) : -1;
}

/* Enters a rank in the joint, and as a neighbour if it is one. `own` is the block of each number.
 */
static void add_rank(Pool *pool, Halo *s, int rank, int count, Named named[], const Named shared[],
                     const int own[])
{
    Pattern *schur = &s->schur;
    Neighbour neighbour = {.rank = rank};
    int *links = &schur->link_start[rank + 1];
    *links = schur->link_start[rank];
    qsort(named, (size_t)count, sizeof *named, by_name);
    for (int k = 0; k < count; k++) {
        int number = number_of(schur->block_count, shared, named[k].name);
        if (number < 0)
            continue;
        for (int i = schur->block_start[number]; i < schur->block_start[number + 1]; i++)
            schur->links[(*links)++] = i;
        if (own[number] >= 0)
            *APPEND(pool, neighbour.blocks, neighbour.count) = own[number];
    }
    if (rank == s->comm->rank) {
        s->count = neighbour.count;
        s->blocks = neighbour.blocks;
    } else if (neighbour.count) {
        *APPEND(pool, s->neighbours, s->neighbour_count) = neighbour;
    }
}

void pattern_share_known(Pool *pool, Pattern *pattern, const Communicator *comm,
                         const Label labels[], Lists lists)
{
    SCRATCH_POOL(scratch);
    int count = lists.start[comm->size] / 2, links = 0;
    Named *named = pool_copy(scratch, lists.items, (size_t)count, sizeof *named),
          *shared = pool_copy(scratch, named, (size_t)count, sizeof *named);
    int total = keep_repeats(count, shared), *own = NEW(scratch, int, total);
    for (int k = 0; k < count; k++)
        links += named[k].size;
    Halo *s = pattern->halo = NEW(pool, Halo, 1);
    *s = (Halo){comm, .labels = NEW(pool, Label, pattern->block_count),
                .schur = {comm->size, total, NEW(pool, int, comm->size + 1),
                          NEW(pool, int, total + 1), NEW(pool, int, comm->size + 1),
                          .links = NEW(pool, int, links)}};
    for (int k = 0; k < total; k++) {
        s->schur.block_start[k + 1] = s->schur.block_start[k] + shared[k].size;
        own[k] = -1;
    }
    for (int b = 0; b < pattern->block_count; b++) {
        int number = labels[b].name < 0 ? -1 : number_of(total, shared, labels[b].name);
        s->labels[b] = (Label){number, number >= 0 && labels[b].is_copy};
        if (number >= 0)
            own[number] = b;
    }
    for (int r = 0; r < comm->size; r++)
        add_rank(pool, s, r, (lists.start[r + 1] - lists.start[r]) / 2, named + lists.start[r] / 2,
                 shared, own);
}

void pattern_share(Pool *pool, Pattern *pattern, const Communicator *comm, const Label labels[])
{
    SCRATCH_POOL(scratch);
    if (!comm)
        return;
    int count = 0, *named = NEW(scratch, int, 2 * pattern->block_count);
    for (int b = 0; b < pattern->block_count; b++)
        if (labels[b].name >= 0) {
            named[count++] = labels[b].name;
            named[count++] = pattern_block(pattern, b);
        }
    pattern_share_known(pool, pattern, comm, labels, comm_collect(scratch, comm, count, named));
}

void halo_clear_copies(const Pattern *p, int count, double vectors[])
{
    const Halo *s = p->halo;
    for (size_t n = 0; s && n < (size_t)count; n++)
        for (int k = 0; k < s->count; k++)
            if (s->labels[s->blocks[k]].is_copy)
                memset(&vectors[n * pattern_size(p) + p->block_start[s->blocks[k]]], 0,
                       sizeof *vectors * pattern_block(p, s->blocks[k]));
}

/* Vectors whose block b runs from start[b]; or that have one number a block, if that is null. */
typedef struct {
    const int *start;
    int count;
    size_t stride;
    double *values;
} Vectors;

/* Copies a neighbour's blocks to a buffer; or with a combination, takes them in from it. Returns
 * their length, which is all that it does with a null buffer. */
static size_t carry(const Neighbour *neighbour, Vectors v, const Combination *how, double buffer[])
{
    size_t length = 0;
    for (size_t n = 0; n < (size_t)v.count; n++)
        for (int k = 0; k < neighbour->count; k++) {
            int b = neighbour->blocks[k], size = v.start ? v.start[b + 1] - v.start[b] : 1;
            double *own = &v.values[n * v.stride + (v.start ? v.start[b] : b)];
            if (buffer && !how)
                memcpy(&buffer[length], own, size * sizeof *own);
            for (int i = 0; buffer && how && i < size; i++)
                own[i] = *how == COMBINE_SUM   ? own[i] + buffer[length + i]
                         : *how == COMBINE_MIN ? fmin(own[i], buffer[length + i])
                                               : fmax(own[i], buffer[length + i]);
            length += (size_t)size;
        }
    return length;
}

static void join(const Halo *s, Combination combination, Vectors v)
{
    SCRATCH_POOL(scratch);
    Message *messages = NEW(scratch, Message, 2 * s->neighbour_count);
    for (int k = 0; k < 2 * s->neighbour_count; k++) {
        const Neighbour *neighbour = &s->neighbours[k / 2];
        size_t bytes = sizeof(double) * carry(neighbour, v, NULL, NULL);
        messages[k] = (Message){neighbour->rank, k % 2, pool_reserve(scratch, bytes, 1), bytes};
        if (messages[k].is_outgoing)
            carry(neighbour, v, NULL, messages[k].data);
    }
    ranks_pass(s->comm, 2 * s->neighbour_count, messages);
    for (int k = 0; k < s->neighbour_count; k++)
        carry(&s->neighbours[k], v, &combination, messages[2 * k].data);
}

void halo_exchange(const Pattern *p, Combination combination, int count, double vectors[])
{
    if (p->halo)
        join(p->halo, combination,
             (Vectors){p->block_start, count, (size_t)pattern_size(p), vectors});
}

void halo_exchange_blocks(const Pattern *p, Combination combination, double values[])
{
    if (p->halo)
        join(p->halo, combination, (Vectors){NULL, 1, 0, values});
}

void pattern_total(const Pattern *p, size_t size, int count, double *const each[], const double y[],
                   double products[])
{
    const Halo *s = p->halo;
    if (!s)
        return;
    for (int j = 0; j < count; j++) {
        double twice = 0;
        for (size_t n = 0; n < size; n += pattern_size(p))
            for (int k = 0; k < s->count; k++)
                for (int b = s->blocks[k], i = p->block_start[b];
                     s->labels[b].is_copy && i < p->block_start[b + 1]; i++)
                    twice += each[j][n + i] * y[n + i];
        products[j] -= twice;
    }
    comm_combine(s->comm, COMBINE_SUM, (size_t)count, products);
}

void pattern_dots(const Pattern *p, size_t size, int count, double *const each[], const double y[],
                  double products[])
{
    vector_dots(size, count, each, y, products);
    pattern_total(p, size, count, each, y, products);
}

double pattern_dot(const Pattern *p, size_t size, const double x[], const double y[])
{
    double product;
    pattern_dots(p, size, 1, (double *[]){(double *)x}, y, &product);
    return product;
}
