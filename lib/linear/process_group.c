/* Cutting a crew's pattern out of the joint of all ranks. */
#include "linear/process_group.h"

static int first_of(int crew, int crews, int ranks)
{
    return crew < crews ? 2 * crew : ranks;
}

/* For each crew, the name and the size of every block that one of its members has, by rising name.
 */
static Lists list_blocks(Pool *pool, const Pattern *joint, int crews)
{
    SCRATCH_POOL(scratch);
    int *seen_by = NEW(scratch, int, pattern_size(joint)), count = 0;
    Lists lists = {NEW(pool, int, crews + 1), NULL};
    for (int c = 0; c < crews; lists.start[++c] = count) {
        int end = joint->link_start[first_of(c + 1, crews, joint->element_count)];
        for (int k = joint->link_start[2 * c]; k < end; k++)
            seen_by[joint->links[k]] = c + 1;
        for (int b = 0; b < joint->block_count; b++)
            if (seen_by[joint->block_start[b]] == c + 1) {
                *APPEND(pool, lists.items, count) = b;
                *APPEND(pool, lists.items, count) = pattern_block(joint, b);
            }
    }
    return lists;
}

static Pattern cut_out(Pool *pool, const Pattern *joint, const Crew *crew, int block_count,
                       const Label labels[])
{
    SCRATCH_POOL(scratch);
    const int *link_start = joint->link_start + crew->first;
    int *places = NEW(scratch, int, pattern_size(joint)), size = 0;
    Pattern part = {crew->size,
                    block_count,
                    NEW(pool, int, crew->size + 1),
                    NEW(pool, int, block_count + 1),
                    NEW(pool, int, crew->size + 1),
                    .links = NEW(pool, int, link_start[crew->size] - link_start[0])};
    for (int k = 0; k < block_count; part.block_start[++k] = size)
        for (int i = 0; i < pattern_block(joint, labels[k].name); i++)
            places[joint->block_start[labels[k].name] + i] = size++;
    for (int k = 0; k <= crew->size; k++)
        part.link_start[k] = link_start[k] - link_start[0];
    for (int k = 0; k < part.link_start[crew->size]; k++)
        part.links[k] = places[joint->links[link_start[0] + k]];
    return part;
}

Crew *crew_new(Pool *pool, const Sharing *sharing)
{
    SCRATCH_POOL(scratch);
    int ranks = sharing->team->size, crews = ranks / 2;
    int number = sharing->team->rank / 2 < crews ? sharing->team->rank / 2 : crews - 1;
    Crew *crew = NEW(pool, Crew, 1);
    *crew = (Crew){2 * number, first_of(number + 1, crews, ranks) - 2 * number, ranks / crews,
                   .group = {.rank = number, .size = crews}, .pattern = sharing->joint};
    if (crews == 1)
        return crew;
    Lists blocks = list_blocks(scratch, &sharing->joint, crews);
    int count = (blocks.start[number + 1] - blocks.start[number]) / 2;
    Label *labels = NEW(scratch, Label, count);
    for (int k = 0; k < count; k++)
        labels[k].name = blocks.items[blocks.start[number] + 2 * k];
    crew->pattern = cut_out(pool, &sharing->joint, crew, count, labels);
    pattern_share_known(pool, &crew->pattern, &crew->group, labels, blocks);
    pattern_order(pool, &crew->pattern);
    return crew;
}
