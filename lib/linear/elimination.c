/* Building the tree of fronts from an ordering of the trace blocks, and walking it. */
#include "linear/elimination.h"

#include "linear/halo.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* A front inverts its pivots' block, which is cheap only while that is small beside the border. */
enum { USUAL_PIVOTS = 64, BORDER_PER_PIVOT = 8, BRANCHES_PER_THREAD = 8 };

/* The share of zeros that two fronts may store in order to become one. */
static const double ZEROS_ALLOWED = 0.04;

/* An element, or a block. Blocks are named by their rank in the ordering, and follow the elements.
 */
typedef struct {
    int *border, border_count; /* blocks, in rising order */
    int pivots, border_size;   /* in unknowns */
    int parent, child, sibling;
    int previous; /* the child whose front this block has joined */
    bool is_joined;
    double zeros;
    int size, position; /* of its subtree in fronts, and of its front */
} Node;

typedef struct {
    Pool *pool;
    const Pattern *pattern;
    Node *nodes;
    int first_shared; /* that node stands for all shared blocks, and has them for its border */
    int *seen, *found, found_count; /* for a union of borders */
} Draft;

static const int *block_of(const Draft *d, int node)
{
    return &d->pattern->block_start[d->pattern->sequence[node - d->pattern->element_count]];
}

static int compare(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static void note_block(Draft *d, int node, int block)
{
    if (block != node && d->seen[block] != node + 1)
        d->found[d->found_count++] = block;
    d->seen[block] = node + 1;
}

/* The parent is the first of the border's blocks to be eliminated. */
static void close_border(Draft *d, int index)
{
    Node *node = &d->nodes[index];
    qsort(d->found, (size_t)d->found_count, sizeof(int), compare);
    node->border = pool_copy(d->pool, d->found, (size_t)d->found_count, sizeof(int));
    node->border_count = d->found_count;
    d->found_count = 0;
    for (int k = 0; k < node->border_count; k++)
        node->border_size += block_of(d, node->border[k])[1] - block_of(d, node->border[k])[0];
    if (!node->border_count || index == d->first_shared)
        return;
    node->parent = node->border[0] < d->first_shared ? node->border[0] : d->first_shared;
    node->sibling = d->nodes[node->parent].child;
    d->nodes[node->parent].child = index;
}

static void join_a_child(Draft *d, Node *node)
{
    int own = node->pivots;
    for (int c = node->child; c >= d->pattern->element_count; c = d->nodes[c].sibling) {
        Node *child = &d->nodes[c];
        double pivots = child->pivots + own,
               zeros = child->zeros +
                       2.0 * child->pivots * (own + node->border_size - child->border_size);
        if ((pivots > USUAL_PIVOTS && BORDER_PER_PIVOT * pivots > node->border_size) ||
            zeros > ZEROS_ALLOWED * pivots * (pivots + 2 * node->border_size))
            continue;
        node->pivots += child->pivots;
        node->zeros = zeros;
        node->previous = c;
        child->is_joined = true;
        return;
    }
}

static void find_borders(Draft *d, int count)
{
    const Pattern *p = d->pattern;
    int *block_at = NEW(d->pool, int, pattern_size(p));
    for (int b = p->element_count; b < count; b++)
        for (int i = block_of(d, b)[0]; i < block_of(d, b)[1]; i++)
            block_at[i] = b;
    for (int e = 0; e < p->element_count; e++) {
        for (int k = p->link_start[e]; k < p->link_start[e + 1]; k++)
            note_block(d, e, block_at[p->links[k]]);
        close_border(d, e);
    }
    for (int b = p->element_count; b < d->first_shared; b++) {
        for (int c = d->nodes[b].child; c >= 0; c = d->nodes[c].sibling)
            for (int k = 0; k < d->nodes[c].border_count; k++)
                note_block(d, b, d->nodes[c].border[k]);
        close_border(d, b);
        d->nodes[b].pivots = block_of(d, b)[1] - block_of(d, b)[0];
        join_a_child(d, &d->nodes[b]);
    }
    for (int b = d->first_shared; b < count; b++)
        d->found[d->found_count++] = b;
    if (d->found_count)
        close_border(d, d->first_shared);
}

/* Numbers the fronts so that each subtree is one run. A node that has been joined takes the
 * position of its parent. Returns their count. */
static int number_fronts(Draft *d, int count)
{
    for (int k = 0; k < count; k++) {
        Node *node = &d->nodes[k];
        node->size += !node->is_joined;
        if (node->parent >= 0)
            d->nodes[node->parent].size += node->size;
    }
    int total = 0, *end = NEW(d->pool, int, count); /* of the room left for a node's children */
    for (int k = 0; k < count; k++)
        total += d->nodes[k].parent < 0 ? d->nodes[k].size : 0;
    for (int k = count - 1, free_end = total; k >= 0; k--) {
        Node *node = &d->nodes[k];
        int *room = node->parent < 0 ? &free_end : &end[node->parent];
        node->position = node->is_joined ? d->nodes[node->parent].position : *room - 1;
        end[k] = *room - !node->is_joined;
        *room -= node->size;
    }
    return total;
}

static int *list_block(const Draft *d, int block, int *list)
{
    for (int i = block_of(d, block)[0]; i < block_of(d, block)[1]; i++)
        *list++ = i;
    return list;
}

static Front make_front(Pool *pool, const Draft *d, int index)
{
    const Pattern *p = d->pattern;
    const Node *node = &d->nodes[index];
    bool is_element = index < p->element_count;
    Front front = {.pivots = is_element ? pattern_interior(p, index) : node->pivots,
                   .border = is_element ? pattern_links(p, index) : node->border_size,
                   .element = is_element ? index : -1,
                   .parent = node->parent < 0 ? -1 : d->nodes[node->parent].position,
                   .first = node->position + 1 - node->size};
    front.unknowns = NEW(pool, int, front.pivots + 2 * front.border);
    int *border = front.unknowns + front.pivots;
    front.places = border + front.border;
    if (is_element) {
        for (int i = 0; i < front.pivots; i++)
            front.unknowns[i] = p->interior_start[index] + i;
        memcpy(border, &p->links[p->link_start[index]], front.border * sizeof *border);
        return front;
    }
    for (int b = index, *start = border; b >= 0 && front.pivots; b = d->nodes[b].previous) {
        start -= block_of(d, b)[1] - block_of(d, b)[0];
        list_block(d, b, start);
    }
    for (int k = 0; k < node->border_count; k++)
        border = list_block(d, node->border[k], border);
    return front;
}

/* `place` is work space, with room for every unknown. */
static void place_children(Pool *pool, FrontTree *tree, int index, int place[], Span spans[])
{
    const Front *parent = &tree->fronts[index];
    for (int i = 0; i < parent->pivots + parent->border; i++)
        place[parent->unknowns[i]] = i;
    FOR_CHILDREN (c, tree, index) {
        Front *child = &tree->fronts[c];
        for (int i = 0; i < child->border; i++) {
            child->places[i] = place[child->unknowns[child->pivots + i]];
            if (i && child->places[i] == child->places[i - 1] + 1)
                spans[child->span_count - 1].length++;
            else
                spans[child->span_count++] = (Span){i, child->places[i], 1};
        }
        child->spans = pool_copy(pool, spans, (size_t)child->span_count, sizeof *spans);
    }
}

static bool goes_on_in_parent(const FrontTree *tree, const Front *f)
{
    return f->parent >= 0 && f->span_count == 1 &&
           f->border == tree->fronts[f->parent].pivots + tree->fronts[f->parent].border;
}

/* A long separator is a chain of fronts, each of which is the border of the one before. They share
 * one matrix, but for the last and for any that must wait for a sibling. */
static void find_hosts(FrontTree *tree)
{
    for (int k = 0; k < tree->count; k++) {
        Front *f = &tree->fronts[k];
        f->host = -1;
        FOR_CHILDREN (c, tree, k)
            if (f->parent == k + 1 && goes_on_in_parent(tree, f) &&
                goes_on_in_parent(tree, &tree->fronts[c]))
                f->host = c;
        f->room = f->host < 0 ? f->pivots + f->border : tree->fronts[f->host].room;
    }
}

/* The upper blocks lie in reverse, so that both halves of a solve read memory forwards. */
static void lay_out_factors(FrontTree *tree)
{
    for (Front *f = tree->fronts; f < tree->fronts + tree->count; f++) {
        f->lower = tree->entries;
        f->rows = tree->rows;
        f->pivot_rows = tree->pivot_rows;
        tree->entries += (size_t)f->pivots * (f->pivots + f->border);
        tree->rows += (size_t)(2 * f->pivots + f->border);
        tree->pivot_rows += (size_t)f->pivots;
        tree->widest = f->pivots + f->border > tree->widest ? f->pivots + f->border : tree->widest;
    }
    for (int k = tree->count; k--;) {
        tree->fronts[k].upper = tree->entries;
        tree->entries += (size_t)tree->fronts[k].pivots * tree->fronts[k].border;
    }
}

/* Within a branch the slots are a stack: a front takes the place of its first child. */
static void share_out(Pool *pool, FrontTree *tree)
{
    int threads = omp_get_max_threads();
    size_t most = tree->rows / (threads > 1 ? BRANCHES_PER_THREAD * threads : 1);
    for (Front *f = tree->fronts; f < tree->fronts + tree->count; f++)
        f->is_trunk = f->element < 0 && f->rows - tree->fronts[f->first].rows > most;
    size_t top = 0;
    for (int k = 0; k < tree->count; k++) {
        Front *f = &tree->fronts[k];
        f->slot = f->is_trunk ? tree->slots : f->first < k ? tree->fronts[f->first].slot : top;
        top = f->slot + (size_t)f->border;
        tree->slots = top > tree->slots ? top : tree->slots;
        if (f->parent >= 0 && !tree->fronts[f->parent].is_trunk)
            continue;
        top = tree->slots;
        if (!f->is_trunk)
            *APPEND(pool, tree->branches, tree->branch_count) = k;
    }
}

FrontTree *fronts_arrange(Pool *pool, const Pattern *pattern, bool takes_traces)
{
    SCRATCH_POOL(scratch);
    int count = pattern->element_count + (takes_traces ? pattern->block_count : 0);
    int shared = takes_traces && pattern->halo ? pattern->halo->count : 0;
    Draft draft = {scratch,
                   pattern,
                   NEW(scratch, Node, count),
                   count - shared,
                   NEW(scratch, int, count),
                   .found = NEW(scratch, int, count)};
    for (int k = 0; k < count; k++)
        draft.nodes[k] = (Node){.parent = -1, .child = -1, .previous = -1};
    if (takes_traces)
        find_borders(&draft, count);
    count = draft.first_shared + (shared > 0);

    FrontTree *tree = NEW(pool, FrontTree, 1);
    tree->count = number_fronts(&draft, count);
    tree->fronts = NEW(pool, Front, tree->count);
    for (int k = 0; k < count; k++)
        if (!draft.nodes[k].is_joined)
            tree->fronts[draft.nodes[k].position] = make_front(pool, &draft, k);
    lay_out_factors(tree);
    int *place = NEW(scratch, int, pattern_size(pattern));
    Span *spans = NEW(scratch, Span, tree->widest);
    for (int k = 0; k < tree->count; k++)
        place_children(pool, tree, k, place, spans);
    find_hosts(tree);
    share_out(pool, tree);
    return tree;
}

/* The thread that brings a front's last child goes on with the front. */
void fronts_ascend(const FrontTree *tree, Visit *visit, void *context)
{
    SCRATCH_POOL(scratch);
    int *done = NEW(scratch, int, tree->count); /* of the fronts below each */
#pragma omp parallel for schedule(dynamic)
    for (int b = 0; b < tree->branch_count; b++) {
        int k = tree->branches[b];
        visit(context, tree->fronts[k].first, k + 1);
        for (int parent, below; (parent = tree->fronts[k].parent) >= 0; k = parent) {
#pragma omp atomic capture acq_rel
            below = done[parent] += k + 1 - tree->fronts[k].first;
            if (below < parent - tree->fronts[parent].first)
                break;
            visit(context, parent, parent + 1);
        }
    }
}

/* Starts the subtrees that make up the fronts first to end - 1. The last is this thread's own. */
static void descend(const FrontTree *tree, Visit *visit, void *context, int first, int end)
{
    while (end > first) {
        const Front *last = &tree->fronts[end - 1];
        for (int k = last->first - 1; k >= first; k = tree->fronts[k].first - 1)
#pragma omp task
            descend(tree, visit, context, tree->fronts[k].first, k + 1);
        first = last->first;
        visit(context, last->is_trunk ? end - 1 : first, end);
        end = last->is_trunk ? end - 1 : first;
    }
}

void fronts_descend(const FrontTree *tree, Visit *visit, void *context)
{
#pragma omp parallel
#pragma omp single nowait
    descend(tree, visit, context, 0, tree->count);
}
