/* The assembly tree of the multifrontal method, and its traversal on all threads.
 *
 * Each front adds up the update matrices of its children, eliminates its pivots, and passes its own
 * update matrix to its parent. The leaves are the elements' Schur complements, and have no pivots.
 */
#pragma once

#include "linear/fronts.h"

/* The pattern must have been ordered. Any blocks that it shares with other ranks are the border of
 * the last front, which has no pivots. */
const FrontTree *assembly_tree_new(Pool *pool, const Pattern *pattern);

/* These visit every front: the first function after its children, and the second before them. One
 * visit takes a whole branch, or one front of the trunk. */
void assembly_tree_ascend(const FrontTree *tree, FrontVisitor *visit, void *context);
void assembly_tree_descend(const FrontTree *tree, FrontVisitor *visit, void *context);
