/* How ranks that share blocks pair up, so that no rank need hold all that is shared.
 *
 * Ranks 2c and 2c + 1 are crew c, and an odd one joins the last. Their parts of the mesh lie side
 * by side: see graph_divide. A crew's pattern has each member as an element without an interior, on
 * the blocks that it shares. Ranks with the same place in their crews are a *group*. A group thus
 * has the whole pattern again, divided half as finely, and pairs up in its turn. */
#pragma once

#include "linear/halo.h"

typedef struct ProcessGroup {
    int first, size;    /* its ranks */
    int groups;         /* the places that every crew has */
    Communicator group; /* only a rank and a size: the crew's number, and the count of crews */
    Pattern pattern;    /* ordered, and shared within that group */
} ProcessGroup;

/* That of this rank, once the sharing's joint is ordered. It sends no message. */
ProcessGroup *process_group_new(Pool *pool, const Halo *halo);
