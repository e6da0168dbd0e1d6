/* The graph of the trace blocks, its ordering, and the sparsity of the condensed matrix. */
#include "linear/pattern.h"

#include "base/machine.h"

#include <metis.h>
#include <signal.h>

typedef struct {
    idx_t count, *start, *neighbours;
} Graph;

typedef struct {
    sigset_t mask;
    struct sigaction action;
} Held;

/* METIS takes SIGTERM for an error of its own, and jumps out of whatever it is doing, malloc
 * included. So the signal waits until our handler is back, with no other thread to go to. */
static Held hold_termination(void)
{
    Held held;
    sigset_t termination;
    sigemptyset(&termination);
    sigaddset(&termination, SIGTERM);
    machine_end_threads();
    pthread_sigmask(SIG_BLOCK, &termination, &held.mask);
    sigaction(SIGTERM, NULL, &held.action);
    return held;
}

static void release_termination(const Held *held)
{
    sigaction(SIGTERM, &held->action, NULL);
    pthread_sigmask(SIG_SETMASK, &held->mask, NULL);
}

/* On a sound graph METIS can fail only for memory. */
static void require(int result)
{
    if (result != METIS_OK)
        pool_exhausted();
}

static int block_size(const Pattern *p, int block)
{
    return p->block_start[block + 1] - p->block_start[block];
}

int pattern_largest_element(const Pattern *p)
{
    int largest = 0;
    for (int e = 0; e < p->element_count; e++)
        if (pattern_interior(p, e) && pattern_interior(p, e) + pattern_links(p, e) > largest)
            largest = pattern_interior(p, e) + pattern_links(p, e);
    return largest;
}

/* Blocks are neighbours when one element links to both. That is METIS's nodal graph of a mesh. */
static Graph block_graph(Pool *pool, const Pattern *p)
{
    int *block_at = NEW(pool, int, pattern_size(p)), *seen_in = NEW(pool, int, p->block_count);
    for (int b = 0; b < p->block_count; b++)
        for (int i = p->block_start[b]; i < p->block_start[b + 1]; i++)
            block_at[i] = b;
    idx_t elements = p->element_count, *start = NEW(pool, idx_t, elements + 1), *blocks = NULL;
    for (int e = 0; e < elements; e++) {
        start[e + 1] = start[e];
        for (int k = p->link_start[e]; k < p->link_start[e + 1]; k++) {
            int block = block_at[p->links[k]];
            if (seen_in[block] != e + 1)
                *APPEND(pool, blocks, start[e + 1]) = block;
            seen_in[block] = e + 1;
        }
    }
    Graph graph = {.count = p->block_count};
    require(METIS_MeshToNodal(&elements, &graph.count, start, blocks, &(idx_t){0}, &graph.start,
                              &graph.neighbours));
    return graph;
}

/* Row i of L holds the blocks on the paths of the elimination tree from i's earlier neighbours. */
static double count_factor_entries(const Pattern *p, Graph graph, const idx_t rank[])
{
    SCRATCH_POOL(scratch);
    int *parent = NEW(scratch, int, graph.count), *visitor = NEW(scratch, int, graph.count);
    double entries = 0;
    for (int i = 0; i < graph.count; i++) {
        int block = p->sequence[i];
        double width = block_size(p, block);
        parent[i] = visitor[i] = i;
        for (idx_t k = graph.start[block]; k < graph.start[block + 1]; k++)
            for (int j = rank[graph.neighbours[k]]; j < i && visitor[j] != i; j = parent[j]) {
                width += 2 * block_size(p, p->sequence[j]);
                parent[j] = parent[j] == j ? i : parent[j];
                visitor[j] = i;
            }
        entries += width * block_size(p, block);
    }
    return entries;
}

void pattern_order(Pool *pool, Pattern *p)
{
    SCRATCH_POOL(scratch);
    Held held = hold_termination();
    Graph graph = block_graph(scratch, p);
    idx_t *rank = NEW(scratch, idx_t, graph.count);
    p->sequence = NEW(pool, int, graph.count);
    require(
        METIS_NodeND(&graph.count, graph.start, graph.neighbours, NULL, NULL, p->sequence, rank));
    release_termination(&held);
    p->factor_entries = count_factor_entries(p, graph, rank);
    METIS_Free(graph.start);
    METIS_Free(graph.neighbours);
}

static int *multiples(Pool *pool, int count, const int values[], int factor)
{
    int *products = NEW(pool, int, count);
    for (int k = 0; k < count; k++)
        products[k] = factor * values[k];
    return products;
}

Pattern *pattern_repeat(Pool *pool, const Pattern *p, int copies)
{
    Pattern *repeated = pool_copy(pool, p, 1, sizeof *p);
    repeated->interior_start = multiples(pool, p->element_count + 1, p->interior_start, copies);
    repeated->block_start = multiples(pool, p->block_count + 1, p->block_start, copies);
    repeated->link_start = multiples(pool, p->element_count + 1, p->link_start, copies);
    repeated->links = NEW(pool, int, repeated->link_start[p->element_count]);
    for (int k = 0; k < repeated->link_start[p->element_count]; k++)
        repeated->links[k] = p->links[k / copies] * copies + k % copies;
    repeated->factor_entries *= copies * copies;
    return repeated;
}

Sparsity *pattern_sparsity(Pool *pool, const Pattern *p)
{
    int base = p->block_start[0];
    Sparsity *s = NEW(pool, Sparsity, 1);
    *s = (Sparsity){.size = pattern_size(p) - base,
                    .block_count = p->element_count,
                    .block_start = NEW(pool, int, p->element_count + 1),
                    .unknowns = NEW(pool, int, p->link_start[p->element_count])};
    SCRATCH_POOL(scratch);
    int *seen_in = NEW(scratch, int, s->size), used = 0;
    s->block_start[0] = 1;
    for (int e = 0; e < p->element_count; e++) {
        for (int k = p->link_start[e]; k < p->link_start[e + 1]; k++) {
            if (seen_in[p->links[k] - base] != e + 1)
                s->unknowns[used++] = p->links[k] - base + 1;
            seen_in[p->links[k] - base] = e + 1;
        }
        s->block_start[e + 1] = used + 1;
        int64_t width = s->block_start[e + 1] - s->block_start[e];
        s->count += width * width;
    }
    s->order = NEW(pool, int, s->size);
    for (int k = 0, next = 1; k < p->block_count; k++)
        for (int i = p->block_start[p->sequence[k]]; i < p->block_start[p->sequence[k] + 1]; i++)
            s->order[i - base] = next++;
    return s;
}
