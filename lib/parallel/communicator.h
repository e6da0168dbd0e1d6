/* What ranks do together. Each function is called by all of a team, outside parallel loops, and
 * gives them all the same result. With a null team it costs nothing. */
#pragma once

#include "parallel/ranks.h"

static inline int team_rank(const Team *team)
{
    return team ? team->rank : 0;
}

static inline int team_size(const Team *team)
{
    return team ? team->size : 1;
}

/* Whether this is the rank that reports and writes files. */
static inline bool team_leads(void)
{
    return team_rank(ranks_all()) == 0;
}

/* In place. A NaN is kept only by a sum. */
void team_combine(const Team *team, Combination combination, size_t count, double values[]);

double team_sum(const Team *team, double value);
double team_min(const Team *team, double value);
double team_max(const Team *team, double value);
bool team_any(const Team *team, bool flag);

/* The label that goes with the largest value; the lowest of several. */
int team_label_of_largest(const Team *team, double value, int label);

void team_broadcast(const Team *team, int root, size_t bytes, void *data);

/* The status and the error of the first rank that has failed. A failure that only some ranks meet
 * must go through this, or they would part ways. */
Status team_agree(const Team *team, Status status, Error *error);

/* Every rank's list, one after another. */
typedef struct {
    int *start; /* [ranks + 1] */
    int *items;
} Lists;

Lists team_collect(Pool *pool, const Team *team, int count, const int items[]);
