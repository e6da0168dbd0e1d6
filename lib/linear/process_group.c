/* Cutting a crew's pattern out of the joint of all ranks. */
#include "linear/process_group.h"

static int first_of(int process_group, int process_groups, int ranks)
{
    return process_group < process_groups ? 2 * process_group : ranks;
}

/* For each crew, the name and the size of every block that one of its members has, by rising name.
 */
static Lists list_blocks(Pool *pool, const Pattern *schur, int process_groups)
{
    SCRATCH_POOL(scratch);
    int *seen_by = NEW(scratch, int, pattern_size(schur)), count = 0;
    Lists lists = {NEW(pool, int, process_groups + 1), NULL};
    for (int c = 0; c < process_groups; lists.start[++c] = count) {
        int end = schur->link_start[first_of(c + 1, process_groups, schur->element_count)];
        for (int k = schur->link_start[2 * c]; k < end; k++)
            seen_by[schur->links[k]] = c + 1;
        for (int b = 0; b < schur->block_count; b++)
            if (seen_by[schur->block_start[b]] == c + 1) {
                *APPEND(pool, lists.items, count) = b;
                *APPEND(pool, lists.items, count) = pattern_block(schur, b);
            }
    }
    return lists;
}

static Pattern cut_out(Pool *pool, const Pattern *schur, const ProcessGroup *process_group,
                       int block_count, const Label labels[])
{
    SCRATCH_POOL(scratch);
    const int *link_start = schur->link_start + process_group->first;
    int *places = NEW(scratch, int, pattern_size(schur)), size = 0;
    Pattern part = {process_group->size,
                    block_count,
                    NEW(pool, int, process_group->size + 1),
                    NEW(pool, int, block_count + 1),
                    NEW(pool, int, process_group->size + 1),
                    .links = NEW(pool, int, link_start[process_group->size] - link_start[0])};
    for (int k = 0; k < block_count; part.block_start[++k] = size)
        for (int i = 0; i < pattern_block(schur, labels[k].name); i++)
            places[schur->block_start[labels[k].name] + i] = size++;
    for (int k = 0; k <= process_group->size; k++)
        part.link_start[k] = link_start[k] - link_start[0];
    for (int k = 0; k < part.link_start[process_group->size]; k++)
        part.links[k] = places[schur->links[link_start[0] + k]];
    return part;
}

ProcessGroup *process_group_new(Pool *pool, const Halo *halo)
{
    SCRATCH_POOL(scratch);
    int ranks = halo->comm->size, process_groups = ranks / 2;
    int number = halo->comm->rank / 2 < process_groups ? halo->comm->rank / 2 : process_groups - 1;
    ProcessGroup *process_group = NEW(pool, ProcessGroup, 1);
    *process_group =
        (ProcessGroup){2 * number, first_of(number + 1, process_groups, ranks) - 2 * number,
                       ranks / process_groups, .group = {.rank = number, .size = process_groups},
                       .pattern = halo->schur};
    if (process_groups == 1)
        return process_group;
    Lists blocks = list_blocks(scratch, &halo->schur, process_groups);
    int count = (blocks.start[number + 1] - blocks.start[number]) / 2;
    Label *labels = NEW(scratch, Label, count);
    for (int k = 0; k < count; k++)
        labels[k].name = blocks.items[blocks.start[number] + 2 * k];
    process_group->pattern = cut_out(pool, &halo->schur, process_group, count, labels);
    pattern_share_known(pool, &process_group->pattern, &process_group->group, labels, blocks);
    pattern_order(pool, &process_group->pattern);
    return process_group;
}
