/* The structure of a hybridised linear system.
 *
 * A vector holds the interior unknowns of each element, and then the trace unknowns in blocks,
 * usually one block for each face. An element's matrix couples its interior unknowns with some of
 * the trace unknowns, which are called its links. */
#pragma once

#include "linear/sparse.h"

/* The cost of the LU factors of the trace matrix, in numbers and in floating-point operations. */
typedef struct {
    double entries; /* of the factors */
    double waiting; /* the most numbers that update matrices hold at once */
    double widest;  /* the unknowns of the largest front */
    double work;
} Fill;

/* The fill if each unknown is replaced by `copies` coupled ones. */
static inline Fill fill_repeat(Fill fill, int copies)
{
    double square = (double)copies * copies;
    return (Fill){.entries = square * fill.entries,
                  .waiting = square * fill.waiting,
                  .widest = copies * fill.widest,
                  .work = square * copies * fill.work};
}

typedef struct {
    int element_count, block_count;
    int *interior_start; /* [element_count + 1], in the vector */
    int *block_start;    /* [block_count + 1], in the vector */
    int *link_start;     /* [element_count + 1], in links */
    int *links;          /* positions in the vector */
    struct Halo *halo;   /* null unless this is one rank's part of a system: see halo.h */
    /* Set by pattern_order: */
    int *sequence; /* [block_count]: the blocks in their order of elimination */
    Fill fill;
} Pattern;

static inline int pattern_size(const Pattern *pattern)
{
    return pattern->block_start[pattern->block_count];
}

static inline int pattern_interior(const Pattern *pattern, int element)
{
    return pattern->interior_start[element + 1] - pattern->interior_start[element];
}

static inline int pattern_links(const Pattern *pattern, int element)
{
    return pattern->link_start[element + 1] - pattern->link_start[element];
}

static inline int pattern_block(const Pattern *pattern, int block)
{
    return pattern->block_start[block + 1] - pattern->block_start[block];
}

/* The position in the vector of row `k` of an element's matrix. */
static inline int pattern_unknown(const Pattern *pattern, int element, int k)
{
    int interior = pattern_interior(pattern, element);
    return k < interior ? pattern->interior_start[element] + k
                        : pattern->links[pattern->link_start[element] + k - interior];
}

/* The most rows of the matrix of any element that has an interior. */
int pattern_largest_element(const Pattern *pattern);

/* Orders the blocks by nested dissection, and counts the fill. Blocks that other ranks share come
 * last; the interface that they form is ordered too. */
void pattern_order(Pool *pool, Pattern *pattern);

/* The pattern in which unknown i has become the coupled unknowns i * copies to (i + 1) * copies -
 * 1. */
Pattern *pattern_repeat(Pool *pool, const Pattern *pattern, int copies);

/* The sparsity of the trace matrix: a dense block for each element, on the element's links in their
 * order. A link that comes twice, as when one element spans a period, is listed only the first
 * time. */
Sparsity *pattern_sparsity(Pool *pool, const Pattern *pattern);
