/* The order in which a hybridised system is condensed: Duff and Reid's (1983) tree of fronts.
 *
 * A front is a dense matrix. It eliminates its first unknowns, the pivots, and hands the Schur
 * complement on the others, its border, to its parent. The leaves are the elements. */
#pragma once

#include "linear/pattern.h"

/* A run of a border that stays together in the parent. */
typedef struct {
    int from, to, length;
} Span;

/* Counts are of unknowns, or of numbers that may be complex. -1 stands for no front or element. */
typedef struct {
    int pivots, border;
    int element, parent;
    int host;      /* the child in whose matrix it is worked out, as its last rows and columns */
    int room;      /* the unknowns of that matrix, or of its own */
    int first;     /* its subtree runs from this front to itself */
    int *unknowns; /* [pivots + border], as positions in the vector */
    int *places;   /* [border], among the parent's unknowns */
    int span_count;
    Span *spans;
    size_t lower, upper;     /* where its two blocks of the factors start: see fronts.h */
    size_t rows, pivot_rows; /* of those blocks, in all earlier fronts */
    size_t slot;             /* where a solve keeps what the front hands on */
    bool is_trunk;           /* its subtree is too large to be one thread's job */
} Front;

typedef struct {
    int count;
    Front *fronts; /* each after its children */
    int branch_count;
    int *branches; /* the fronts that hang from the trunk, or from nothing */
    int widest;    /* the most unknowns of any front */
    size_t entries, rows, pivot_rows, slots; /* in all */
} FrontTree;

/* Of an ordered pattern. Unless it `takes_traces`, the elements are the only fronts. If it does,
 * any shared blocks are the border of the last front, which has no pivots. */
FrontTree *fronts_arrange(Pool *pool, const Pattern *pattern, bool takes_traces);

/* Goes through the children of a front, from the last. */
// NOLINTBEGIN(bugprone-macro-parentheses): it is a declaration
#define FOR_CHILDREN(child, tree, front)                                \
    for (int child = (front)-1; (child) >= (tree)->fronts[front].first; \
         (child) = (tree)->fronts[child].first - 1)
// NOLINTEND(bugprone-macro-parentheses)

/* Works on the fronts first to end - 1: a whole branch, or one front of the trunk. */
typedef void Visit(void *context, int first, int end);

/* These visit every front, on all threads: after its children, or before them. */
void fronts_ascend(const FrontTree *tree, Visit *visit, void *context);
void fronts_descend(const FrontTree *tree, Visit *visit, void *context);
