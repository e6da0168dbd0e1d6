/* Builds the assembly tree from an ordering of the trace blocks, and traverses it. */
#include "linear/trace/assembly_tree.h"

#include "linear/halo.h"

#include <omp.h>
#include <stdlib.h>

/* A front inverts its pivot block, which is cheap only while that block is small, or small beside
 * the border. Several branches for each thread even out the threads' loads. */
enum { SMALL_FRONT_PIVOTS = 64, BORDER_PER_PIVOT = 8, BRANCHES_PER_THREAD = 8 };

/* The fraction of explicit zeros that two fronts may store in order to become one. */
static const double MAX_ZERO_FRACTION = 0.04;

/* A node of the elimination tree: an element or a block. The elements are numbered first, and then
 * the blocks in their order of elimination. */
typedef struct {
    int *border, border_count; /* blocks, in rising order */
    int pivots, border_size;   /* in unknowns */
    int parent, child, sibling;
    int merged_child; /* the child that has been merged into this node, or -1 */
    bool is_merged;   /* into its parent */
    double zeros;
    int size, position; /* the number of fronts in its subtree, and the index of its front */
} Node;

typedef struct {
    Pool *pool;
    const Pattern *pattern;
    Node *nodes;
    int first_shared; /* this node stands for all shared blocks, which are its border */
    int *seen, *found, found_count; /* work space for a union of borders */
} Builder;

/* The positions in the vector at which the node's block starts and ends. */
static const int *block_range(const Builder *builder, int node)
{
    return &builder->pattern
                ->block_start[builder->pattern->sequence[node - builder->pattern->element_count]];
}

static int compare(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static void add_to_border(Builder *builder, int node, int block)
{
    if (block != node && builder->seen[block] != node + 1)
        builder->found[builder->found_count++] = block;
    builder->seen[block] = node + 1;
}

/* The parent is the first of the border's blocks to be eliminated. */
static void finish_border(Builder *builder, int index)
{
    Node *node = &builder->nodes[index];
    qsort(builder->found, (size_t)builder->found_count, sizeof(int), compare);
    node->border =
        pool_copy(builder->pool, builder->found, (size_t)builder->found_count, sizeof(int));
    node->border_count = builder->found_count;
    builder->found_count = 0;
    for (int k = 0; k < node->border_count; k++)
        node->border_size +=
            block_range(builder, node->border[k])[1] - block_range(builder, node->border[k])[0];
    if (!node->border_count || index == builder->first_shared)
        return;
    node->parent =
        node->border[0] < builder->first_shared ? node->border[0] : builder->first_shared;
    node->sibling = builder->nodes[node->parent].child;
    builder->nodes[node->parent].child = index;
}

/* Supernode amalgamation: merges at most one child into the node. */
static void amalgamate(Builder *builder, Node *node)
{
    int own = node->pivots;
    for (int c = node->child; c >= builder->pattern->element_count; c = builder->nodes[c].sibling) {
        Node *child = &builder->nodes[c];
        double pivots = child->pivots + own,
               zeros = child->zeros +
                       2.0 * child->pivots * (own + node->border_size - child->border_size);
        if ((pivots > SMALL_FRONT_PIVOTS && BORDER_PER_PIVOT * pivots > node->border_size) ||
            zeros > MAX_ZERO_FRACTION * pivots * (pivots + 2 * node->border_size))
            continue;
        node->pivots += child->pivots;
        node->zeros = zeros;
        node->merged_child = c;
        child->is_merged = true;
        return;
    }
}

static void find_borders(Builder *builder, int count)
{
    const Pattern *p = builder->pattern;
    int *block_at = NEW(builder->pool, int, pattern_size(p));
    for (int b = p->element_count; b < count; b++)
        for (int i = block_range(builder, b)[0]; i < block_range(builder, b)[1]; i++)
            block_at[i] = b;
    for (int e = 0; e < p->element_count; e++) {
        for (int k = p->link_start[e]; k < p->link_start[e + 1]; k++)
            add_to_border(builder, e, block_at[p->links[k]]);
        finish_border(builder, e);
    }
    for (int b = p->element_count; b < builder->first_shared; b++) {
        for (int c = builder->nodes[b].child; c >= 0; c = builder->nodes[c].sibling)
            for (int k = 0; k < builder->nodes[c].border_count; k++)
                add_to_border(builder, b, builder->nodes[c].border[k]);
        finish_border(builder, b);
        builder->nodes[b].pivots = block_range(builder, b)[1] - block_range(builder, b)[0];
        amalgamate(builder, &builder->nodes[b]);
    }
    for (int b = builder->first_shared; b < count; b++)
        builder->found[builder->found_count++] = b;
    if (builder->found_count)
        finish_border(builder, builder->first_shared);
}

/* Numbers the fronts in postorder, and returns their count. A merged node takes the position of its
 * parent. */
static int number_fronts(Builder *builder, int count)
{
    for (int k = 0; k < count; k++) {
        Node *node = &builder->nodes[k];
        node->size += !node->is_merged;
        if (node->parent >= 0)
            builder->nodes[node->parent].size += node->size;
    }
    int total = 0,
        *end = NEW(builder->pool, int, count); /* of the positions left for each node's children */
    for (int k = 0; k < count; k++)
        total += builder->nodes[k].parent < 0 ? builder->nodes[k].size : 0;
    for (int k = count - 1, free_end = total; k >= 0; k--) {
        Node *node = &builder->nodes[k];
        int *room = node->parent < 0 ? &free_end : &end[node->parent];
        node->position = node->is_merged ? builder->nodes[node->parent].position : *room - 1;
        end[k] = *room - !node->is_merged;
        *room -= node->size;
    }
    return total;
}

static int *list_block(const Builder *builder, int block, int *list)
{
    for (int i = block_range(builder, block)[0]; i < block_range(builder, block)[1]; i++)
        *list++ = i;
    return list;
}

static Front make_front(Pool *pool, const Builder *builder, int index)
{
    const Pattern *p = builder->pattern;
    const Node *node = &builder->nodes[index];
    bool is_element = index < p->element_count;
    Front front = {.pivots = node->pivots,
                   .border = is_element ? pattern_links(p, index) : node->border_size,
                   .element = is_element ? index : -1,
                   .parent = node->parent < 0 ? -1 : builder->nodes[node->parent].position,
                   .first = node->position + 1 - node->size};
    front.parent_indices = NEW(pool, int, front.border);
    if (is_element) {
        front.unknowns = &p->links[p->link_start[index]];
        return front;
    }
    int *unknowns = NEW(pool, int, front.pivots + front.border);
    int *border = unknowns + front.pivots;
    int b = index;
    for (int *start = border; start > unknowns; b = builder->nodes[b].merged_child) {
        start -= block_range(builder, b)[1] - block_range(builder, b)[0];
        list_block(builder, b, start);
    }
    for (int k = 0; k < node->border_count; k++)
        border = list_block(builder, node->border[k], border);
    front.unknowns = unknowns;
    return front;
}

/* Finds where each child's border lies in this front. `index_of` and `runs` are work space, with
 * room for every unknown and for the widest front. */
static void map_children(Pool *pool, FrontTree *tree, int index, int index_of[], IndexRun runs[])
{
    const Front *parent = &tree->fronts[index];
    for (int i = 0; i < parent->pivots + parent->border; i++)
        index_of[parent->unknowns[i]] = i;
    FOR_CHILDREN (c, tree, index) {
        Front *child = &tree->fronts[c];
        for (int i = 0; i < child->border; i++) {
            child->parent_indices[i] = index_of[child->unknowns[child->pivots + i]];
            if (i && child->parent_indices[i] == child->parent_indices[i - 1] + 1)
                runs[child->run_count - 1].length++;
            else
                runs[child->run_count++] = (IndexRun){i, child->parent_indices[i], 1};
        }
        child->runs = pool_copy(pool, runs, (size_t)child->run_count, sizeof *runs);
    }
}

static bool fills_parent(const FrontTree *tree, const Front *f)
{
    return f->parent >= 0 && f->run_count == 1 &&
           f->border == tree->fronts[f->parent].pivots + tree->fronts[f->parent].border;
}

/* A long separator is a chain of fronts, each of which is exactly the border of the one before.
 * They share one matrix, except for the last and for any that must wait for a sibling. */
static void find_hosts(FrontTree *tree)
{
    for (int k = 0; k < tree->count; k++) {
        Front *f = &tree->fronts[k];
        f->host = -1;
        FOR_CHILDREN (c, tree, k)
            if (f->parent == k + 1 && fills_parent(tree, f) && fills_parent(tree, &tree->fronts[c]))
                f->host = c;
    }
}

/* The trunk consists of the fronts whose subtrees hold too much of the work for one task. Work is
 * measured in rows of factors, and a leaf counts for the condensation of its element. */
static void find_trunk(FrontTree *tree, const Pattern *pattern)
{
    SCRATCH_POOL(scratch);
    size_t *work_before = NEW(scratch, size_t, tree->count + 1);
    for (int k = 0; k < tree->count; k++) {
        const Front *f = &tree->fronts[k];
        int pivots = f->element < 0 ? f->pivots : pattern_interior(pattern, f->element);
        work_before[k + 1] = work_before[k] + (size_t)(2 * pivots + f->border);
    }
    int threads = omp_get_max_threads();
    size_t most = work_before[tree->count] / (threads > 1 ? BRANCHES_PER_THREAD * threads : 1);
    for (int k = 0; k < tree->count; k++) {
        Front *f = &tree->fronts[k];
        f->is_trunk = f->element < 0 && work_before[k] - work_before[f->first] > most;
    }
}

/* Within a branch the update vectors are a stack: a front overwrites those of its children. */
static void find_branches(Pool *pool, FrontTree *tree)
{
    size_t top = 0;
    for (int k = 0; k < tree->count; k++) {
        Front *f = &tree->fronts[k];
        if (f->is_trunk)
            f->update_start = tree->update_size;
        else
            f->update_start = f->first < k ? tree->fronts[f->first].update_start : top;
        top = f->update_start + (size_t)f->border;
        tree->update_size = top > tree->update_size ? top : tree->update_size;
        if (f->parent >= 0 && !tree->fronts[f->parent].is_trunk)
            continue;
        top = tree->update_size;
        if (!f->is_trunk)
            *APPEND(pool, tree->branches, tree->branch_count) = k;
    }
}

const FrontTree *assembly_tree_new(Pool *pool, const Pattern *pattern)
{
    SCRATCH_POOL(scratch);
    int count = pattern->element_count + pattern->block_count;
    int shared = pattern->halo ? pattern->halo->count : 0;
    Builder builder = {.pool = scratch,
                       .pattern = pattern,
                       .nodes = NEW(scratch, Node, count),
                       .first_shared = count - shared,
                       .seen = NEW(scratch, int, count),
                       .found = NEW(scratch, int, count)};
    for (int k = 0; k < count; k++)
        builder.nodes[k] = (Node){.parent = -1, .child = -1, .merged_child = -1};
    find_borders(&builder, count);
    count = builder.first_shared + (shared > 0);

    FrontTree *tree = NEW(pool, FrontTree, 1);
    tree->count = number_fronts(&builder, count);
    tree->fronts = NEW(pool, Front, tree->count);
    for (int k = 0; k < count; k++)
        if (!builder.nodes[k].is_merged)
            tree->fronts[builder.nodes[k].position] = make_front(pool, &builder, k);
    front_tree_locate_factors(tree);
    int *index_of = NEW(scratch, int, pattern_size(pattern));
    IndexRun *runs = NEW(scratch, IndexRun, tree->widest);
    for (int k = 0; k < tree->count; k++)
        map_children(pool, tree, k, index_of, runs);
    find_hosts(tree);
    find_trunk(tree, pattern);
    find_branches(pool, tree);
    return tree;
}

/* The thread that finishes a front's last child goes on with the front. */
void assembly_tree_ascend(const FrontTree *tree, FrontVisitor *visit, void *context)
{
    SCRATCH_POOL(scratch);
    int *done = NEW(scratch, int, tree->count); /* the finished fronts below each front */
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

/* Descends the subtrees that make up the fronts `first` to `end` - 1. This thread takes the last
 * subtree, and the others become tasks. */
static void descend(const FrontTree *tree, FrontVisitor *visit, void *context, int first, int end)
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

void assembly_tree_descend(const FrontTree *tree, FrontVisitor *visit, void *context)
{
#pragma omp parallel
#pragma omp single nowait
    descend(tree, visit, context, 0, tree->count);
}
