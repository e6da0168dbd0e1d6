/* The graph of the trace blocks, its ordering, and the sparsity of the trace matrix. */
#include "linear/pattern.h"

#include "linear/graph.h"
#include "linear/halo.h"

#include <math.h>

int pattern_largest_element(const Pattern *p)
{
    int largest = 0;
    for (int e = 0; e < p->element_count; e++)
        if (pattern_interior(p, e) && pattern_interior(p, e) + pattern_links(p, e) > largest)
            largest = pattern_interior(p, e) + pattern_links(p, e);
    return largest;
}

/* Blocks are neighbours when one element links to both. */
static Graph block_graph(Pool *pool, const Pattern *p)
{
    int *block_at = NEW(pool, int, pattern_size(p)), *seen_in = NEW(pool, int, p->block_count);
    for (int b = 0; b < p->block_count; b++)
        for (int i = p->block_start[b]; i < p->block_start[b + 1]; i++)
            block_at[i] = b;
    int elements = p->element_count, *start = NEW(pool, int, elements + 1), *blocks = NULL;
    for (int e = 0; e < elements; e++) {
        start[e + 1] = start[e];
        for (int k = p->link_start[e]; k < p->link_start[e + 1]; k++) {
            int block = block_at[p->links[k]];
            if (seen_in[block] != e + 1)
                *APPEND(pool, blocks, start[e + 1]) = block;
            seen_in[block] = e + 1;
        }
    }
    return graph_of_sets(pool, p->block_count, (Graph){elements, start, blocks});
}

/* The elimination tree of the first `count` blocks of the sequence, and the number of unknowns in
 * the border of each. Row i of L holds the blocks on the tree's paths from i's earlier
 * neighbours. */
static void elimination_tree(const Pattern *p, Graph graph, int count, int parent[],
                             double border[])
{
    SCRATCH_POOL(scratch);
    int *rank = NEW(scratch, int, graph.count), *visitor = NEW(scratch, int, graph.count);
    for (int i = 0; i < graph.count; i++)
        rank[p->sequence[i]] = i;
    for (int i = 0; i < graph.count; i++) {
        int block = p->sequence[i];
        parent[i] = visitor[i] = i;
        for (int k = graph.start[block]; k < graph.start[block + 1]; k++)
            for (int j = rank[graph.neighbours[k]]; j < i && j < count && visitor[j] != i;
                 j = parent[j]) {
                border[j] += pattern_block(p, block);
                parent[j] = parent[j] == j ? i : parent[j];
                visitor[j] = i;
            }
    }
}

/* A front's update matrix waits for the parent while the front's later siblings are factored. The
 * blocks past `count` are one front, which eliminates nothing. */
static Fill count_fill(const Pattern *p, Graph graph, int count)
{
    SCRATCH_POOL(scratch);
    int *parent = NEW(scratch, int, graph.count);
    double *border = NEW(scratch, double, count + 1), *waiting = NEW(scratch, double, count + 1),
           *peak = NEW(scratch, double, count + 1);
    elimination_tree(p, graph, count, parent, border);
    for (int i = count; i < graph.count; i++)
        border[count] += pattern_block(p, p->sequence[i]);
    Fill fill = {0};
    for (int i = 0; i <= count; i++) {
        double pivots = i < count ? pattern_block(p, p->sequence[i]) : 0, size = pivots + border[i];
        fill.entries += pivots * (size + border[i]);
        fill.work += 2 * pivots * size * size;
        fill.widest = fmax(fill.widest, size);
        peak[i] = fmax(peak[i], fmax(waiting[i], size * size));
        fill.waiting = fmax(fill.waiting, peak[i]);
        if (i == count || parent[i] == i)
            continue;
        int next = parent[i] < count ? parent[i] : count;
        peak[next] = fmax(peak[next], waiting[next] + peak[i]);
        waiting[next] += size * size;
    }
    return fill;
}

void pattern_order(Pool *pool, Pattern *p)
{
    SCRATCH_POOL(scratch);
    Halo *halo = p->halo;
    Graph graph = block_graph(scratch, p);
    int count = 0, *own = NEW(scratch, int, graph.count);
    for (int b = 0; b < graph.count; b++)
        if (!halo || halo->labels[b].id < 0)
            own[count++] = b;
    p->sequence = NEW(pool, int, graph.count);
    graph_dissect(halo ? graph_subgraph(scratch, graph, count, own) : graph, p->sequence);
    for (int k = 0; k < count; k++)
        p->sequence[k] = own[p->sequence[k]];
    if (halo)
        for (int k = 0; k < halo->count; k++)
            p->sequence[count + k] = halo->blocks[k];
    p->fill = count_fill(p, graph, count);
    if (halo)
        pattern_order(pool, &halo->schur);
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
    repeated->fill = fill_repeat(p->fill, copies);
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
