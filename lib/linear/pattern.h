/* The structure of a hybridised linear system.
 *
 * A vector holds the interior unknowns of each element, and then the blocks of trace unknowns. An
 * element's matrix couples its interior unknowns with the trace unknowns that it links to. */
#pragma once

#include "linear/sparse.h"

/* What eliminating the blocks takes, in numbers and floating-point operations. */
typedef struct {
    double entries; /* of the sparse LU factors */
    double waiting; /* the most that fronts hold at once for their parents */
    double widest;  /* the unknowns of the largest front */
    double work;
} Fill;

typedef struct {
    int element_count, block_count;
    int *interior_start; /* [element_count + 1], in the vector */
    int *block_start;    /* [block_count + 1], in the vector */
    int *link_start;     /* [element_count + 1], in links */
    int *links;          /* positions in the vector */
    struct Halo *halo;   /* null if it is the whole system: see sharing.h */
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

/* The most rows of the matrix of any element that has an interior. */
int pattern_largest_element(const Pattern *pattern);

/* Orders the blocks by nested dissection. Shared ones come last, and are left to their joint. */
void pattern_order(Pool *pool, Pattern *pattern);

/* The pattern in which unknown i has become the coupled unknowns i * copies and onwards. */
Pattern *pattern_repeat(Pool *pool, const Pattern *pattern, int copies);

/* Of the condensed system: a block for each element, on its links in order. A link that comes
 * twice, as when one element spans a period, is listed at its first place only. */
Sparsity *pattern_sparsity(Pool *pool, const Pattern *pattern);
