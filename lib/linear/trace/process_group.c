/* Extracts a process group's pattern from the interface of all ranks. */
#include "linear/trace/process_group.h"

static int first_rank(int group, int groups, int ranks)
{
    return group < groups ? 2 * group : ranks;
}

/* For each group, the id and the size of every block that one of its members has, by rising id. */
static GatheredLists list_blocks(Pool *pool, const Pattern *schur, int groups)
{
    SCRATCH_POOL(scratch);
    int *seen_by = NEW(scratch, int, pattern_size(schur)), count = 0;
    GatheredLists lists = {NEW(pool, int, groups + 1), NULL};
    for (int g = 0; g < groups; lists.start[++g] = count) {
        int end = schur->link_start[first_rank(g + 1, groups, schur->element_count)];
        for (int k = schur->link_start[2 * g]; k < end; k++)
            seen_by[schur->links[k]] = g + 1;
        for (int b = 0; b < schur->block_count; b++)
            if (seen_by[schur->block_start[b]] == g + 1) {
                *APPEND(pool, lists.items, count) = b;
                *APPEND(pool, lists.items, count) = pattern_block(schur, b);
            }
    }
    return lists;
}

static Pattern group_pattern(Pool *pool, const Pattern *schur, const ProcessGroup *group,
                             int block_count, const BlockLabel labels[])
{
    SCRATCH_POOL(scratch);
    const int *link_start = schur->link_start + group->first;
    int *positions = NEW(scratch, int, pattern_size(schur)), size = 0;
    Pattern part = {.element_count = group->size,
                    .block_count = block_count,
                    .interior_start = NEW(pool, int, group->size + 1),
                    .block_start = NEW(pool, int, block_count + 1),
                    .link_start = NEW(pool, int, group->size + 1),
                    .links = NEW(pool, int, link_start[group->size] - link_start[0])};
    for (int k = 0; k < block_count; part.block_start[++k] = size)
        for (int i = 0; i < pattern_block(schur, labels[k].id); i++)
            positions[schur->block_start[labels[k].id] + i] = size++;
    for (int k = 0; k <= group->size; k++)
        part.link_start[k] = link_start[k] - link_start[0];
    for (int k = 0; k < part.link_start[group->size]; k++)
        part.links[k] = positions[schur->links[link_start[0] + k]];
    return part;
}

const ProcessGroup *process_group_new(Pool *pool, const Halo *halo)
{
    SCRATCH_POOL(scratch);
    int ranks = halo->comm->size, groups = ranks / 2;
    int number = halo->comm->rank / 2 < groups ? halo->comm->rank / 2 : groups - 1;
    ProcessGroup *group = NEW(pool, ProcessGroup, 1);
    *group = (ProcessGroup){.first = 2 * number,
                            .size = first_rank(number + 1, groups, ranks) - 2 * number,
                            .teams = ranks / groups,
                            .team = {.rank = number, .size = groups},
                            .pattern = halo->schur};
    if (groups == 1)
        return group;
    GatheredLists blocks = list_blocks(scratch, &halo->schur, groups);
    int count = (blocks.start[number + 1] - blocks.start[number]) / 2;
    BlockLabel *labels = NEW(scratch, BlockLabel, count);
    for (int k = 0; k < count; k++)
        labels[k].id = blocks.items[blocks.start[number] + 2 * k];
    group->pattern = group_pattern(pool, &halo->schur, group, count, labels);
    pattern_set_known_halo(pool, &group->pattern, &group->team, labels, blocks);
    pattern_order(pool, &group->pattern);
    return group;
}
