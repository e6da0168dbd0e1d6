/* Which rank has which element. A face goes with its first element. */
#pragma once

#include "model/case.h"
#include "parallel/communicator.h"

/* Null stands for no division: this rank has everything. */
typedef struct {
    const Team *team;
    int *owners; /* [elements] */
} Division;

/* Null for a null team. Rows are solved in turn, so each is divided among all ranks. It sends no
 * message, and gives every rank the same. */
const Division *division_new(Pool *pool, const Case *setup, const Team *team);

/* Refuses so many ranks that one would be without an element. */
Status division_check(const Case *setup, int ranks, Error *error);

static inline const Team *division_team(const Division *division)
{
    return division ? division->team : NULL;
}

static inline bool division_has(const Division *division, int element)
{
    return !division || division->owners[element] == division->team->rank;
}
