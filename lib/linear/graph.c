/* The calls to METIS. */
#include "linear/graph.h"

#include "base/machine.h"

#include <metis.h>
#include <signal.h>
#include <string.h>

/* Each bisection keeps the best of several cuts, and may be unbalanced by so many thousandths. */
enum { CUTS_TRIED = 8, IMBALANCE = 5 };

typedef struct {
    sigset_t mask;
    struct sigaction action;
} SignalState;

/* METIS takes SIGTERM for an error of its own, and jumps out of whatever it is doing, malloc
 * included. So the signal is blocked until our handler is back, and no other thread is left to
 * receive it. */
static SignalState block_termination(void)
{
    SignalState saved;
    sigset_t termination;
    sigemptyset(&termination);
    sigaddset(&termination, SIGTERM);
    machine_end_threads();
    pthread_sigmask(SIG_BLOCK, &termination, &saved.mask);
    sigaction(SIGTERM, NULL, &saved.action);
    return saved;
}

static void unblock_termination(const SignalState *saved)
{
    sigaction(SIGTERM, &saved->action, NULL);
    pthread_sigmask(SIG_SETMASK, &saved->mask, NULL);
}

/* On a valid graph METIS can fail only for lack of memory. */
static void check_metis(int result)
{
    if (result != METIS_OK)
        pool_exhausted();
}

Graph graph_of_sets(Pool *pool, int count, Graph sets)
{
    if (!count)
        return (Graph){0, NEW(pool, int, 1), NEW(pool, int, 0)};
    SignalState saved = block_termination();
    idx_t *start, *neighbours;
    check_metis(METIS_MeshToNodal(&sets.count, &count, sets.start, sets.neighbours, &(idx_t){0},
                                  &start, &neighbours));
    unblock_termination(&saved);
    Graph graph = {count, pool_copy(pool, start, (size_t)count + 1, sizeof *start),
                   pool_copy(pool, neighbours, (size_t)start[count], sizeof *neighbours)};
    METIS_Free(start);
    METIS_Free(neighbours);
    return graph;
}

Graph graph_subgraph(Pool *pool, Graph graph, int count, const int vertices[])
{
    SCRATCH_POOL(scratch);
    int *new_index = NEW(scratch, int, graph.count), edges = 0; /* the indices count from 1 */
    for (int k = 0; k < count; k++)
        new_index[vertices[k]] = k + 1;
    Graph part = {count, NEW(pool, int, count + 1), NEW(pool, int, graph.start[graph.count])};
    for (int k = 0; k < count; part.start[++k] = edges)
        for (int j = graph.start[vertices[k]]; j < graph.start[vertices[k] + 1]; j++)
            if (new_index[graph.neighbours[j]])
                part.neighbours[edges++] = new_index[graph.neighbours[j]] - 1;
    return part;
}

void graph_dissect(Graph graph, int sequence[])
{
    SCRATCH_POOL(scratch);
    for (int k = 0; k < graph.count; k++)
        sequence[k] = k;
    if (!graph.start[graph.count])
        return;
    SignalState saved = block_termination();
    check_metis(METIS_NodeND(&graph.count, graph.start, graph.neighbours, NULL, NULL, sequence,
                             NEW(scratch, idx_t, graph.count)));
    unblock_termination(&saved);
}

/* Sets the side, 0 or 1, of each vertex, where side 0 is to hold `first` of `count` parts. METIS
 * may leave one side of a small graph too few vertices, and prints a complaint if the graph is too
 * small. */
static void bisect(Graph graph, const int weights[], int first, int count, int sides[])
{
    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_NCUTS] = CUTS_TRIED;
    options[METIS_OPTION_UFACTOR] = IMBALANCE;
    real_t fraction = (real_t)first / (real_t)count;
    if (graph.count >= 2 * count) {
        SignalState saved = block_termination();
        check_metis(METIS_PartGraphRecursive(
            &graph.count, &(idx_t){1}, graph.start, graph.neighbours, (idx_t *)weights, NULL, NULL,
            &(idx_t){2}, (real_t[]){fraction, 1 - fraction}, NULL, options, &(idx_t){0}, sides));
        unblock_termination(&saved);
        int second = 0;
        for (int k = 0; k < graph.count; k++)
            second += sides[k];
        if (graph.count - second >= first && second >= count - first)
            return;
    }
    for (int k = 0; k < graph.count; k++)
        sides[k] = (int64_t)k * count / graph.count >= first;
}

void graph_partition(Graph graph, const int weights[], int count, int parts[])
{
    SCRATCH_POOL(scratch);
    memset(parts, 0, graph.count * sizeof *parts);
    if (count == 1)
        return;
    int first = 1, *sides = NEW(scratch, int, graph.count);
    while (4 * first <= count)
        first *= 2;
    bisect(graph, weights, first, count, sides);
    for (int side = 0; side < 2; side++) {
        int size = 0, *vertices = NEW(scratch, int, graph.count),
            *own_weights = NEW(scratch, int, graph.count), *own = NEW(scratch, int, graph.count);
        for (int k = 0; k < graph.count; k++)
            if (sides[k] == side) {
                own_weights[size] = weights[k];
                vertices[size++] = k;
            }
        graph_partition(graph_subgraph(scratch, graph, size, vertices), own_weights,
                        side ? count - first : first, own);
        for (int k = 0; k < size; k++)
            parts[vertices[k]] = side * first + own[k];
    }
}
