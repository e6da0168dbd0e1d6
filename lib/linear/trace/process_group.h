/* How ranks pair up to factor their interface, so that no rank holds all of it.
 *
 * Ranks 2g and 2g + 1 form process group g, and an odd last rank joins the last group. The members'
 * parts of the mesh lie side by side: see graph_partition. A group's pattern has each member as an
 * element without an interior, linked to the blocks that the member shares. The ranks with the same
 * position in their groups form a *team*. A team thus has the whole interface, partitioned among
 * half as many ranks, and pairs up in its turn. */
#pragma once

#include "linear/halo.h"

typedef struct {
    int first, size;   /* the group's ranks */
    int teams;         /* the size of the smallest group */
    Communicator team; /* only a rank and a size: the group's number, and the number of groups */
    Pattern pattern;   /* ordered, with its halo in that team */
} ProcessGroup;

/* This rank's group, for the halo of an ordered pattern. It sends no message. */
const ProcessGroup *process_group_new(Pool *pool, const Halo *halo);
