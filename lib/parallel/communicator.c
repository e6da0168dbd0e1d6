/* Sums, votes and lists over the ranks. */
#include "parallel/communicator.h"

#include <math.h>
#include <string.h>

void team_combine(const Team *team, Combination combination, size_t count, double values[])
{
    if (team)
        ranks_combine(team, combination, count, values);
}

double team_sum(const Team *team, double value)
{
    team_combine(team, COMBINE_SUM, 1, &value);
    return value;
}

/* MPI may give each rank another result if one has a NaN. */
double team_min(const Team *team, double value)
{
    value = team && isnan(value) ? INFINITY : value;
    team_combine(team, COMBINE_MIN, 1, &value);
    return value;
}

double team_max(const Team *team, double value)
{
    return -team_min(team, -value);
}

bool team_any(const Team *team, bool flag)
{
    return team_sum(team, flag) > 0;
}

int team_label_of_largest(const Team *team, double value, int label)
{
    return (int)team_min(team, value < team_max(team, value) ? (double)INFINITY : label);
}

void team_broadcast(const Team *team, int root, size_t bytes, void *data)
{
    if (team)
        ranks_broadcast(team, root, bytes, data);
}

Status team_agree(const Team *team, Status status, Error *error)
{
    int first = (int)team_min(team, status == STATUS_OK ? team_size(team) : team_rank(team));
    if (first == team_size(team))
        return STATUS_OK;
    team_broadcast(team, first, sizeof status, &status);
    team_broadcast(team, first, sizeof *error, error);
    return status;
}

Lists team_collect(Pool *pool, const Team *team, int count, const int items[])
{
    SCRATCH_POOL(scratch);
    int size = team_size(team);
    double *counts = NEW(scratch, double, size);
    counts[team_rank(team)] = count;
    team_combine(team, COMBINE_SUM, (size_t)size, counts);
    Lists lists = {.start = NEW(pool, int, size + 1)};
    for (int r = 0; r < size; r++)
        lists.start[r + 1] = lists.start[r] + (int)counts[r];
    lists.items = NEW(pool, int, lists.start[size]);
    if (count)
        memcpy(lists.items + lists.start[team_rank(team)], items, count * sizeof *items);
    for (int r = 0; r < size; r++)
        team_broadcast(team, r, (size_t)counts[r] * sizeof *items, lists.items + lists.start[r]);
    return lists;
}
