/* Dealing out joints, and carrying matrices and vectors between the ranks and their groups. */
#include "linear/joint.h"

#include "linear/sharing.h"
#include "linear/simd.h"

#include <stdlib.h>
#include <string.h>

/* MUMPS works in doubles, and is given two indices with each. It takes a group of this size, and a
 * joint of this many operations, to beat one rank's narrow fronts in memory and in time. */
enum { LEAST_GROUP = 16 };
static const double WORTH_A_GROUP = 2e10;

enum { COMPLEX_LOAD = 3 }; /* between its memory and its work, in real factors */

struct JointPlan {
    const FactorPlan *whole;
    const Team *team, *group; /* the latter is this rank's */
    int group_count, *loads;  /* [groups] */
    int outer_count, *outer;  /* this rank's unknowns in the joint, as positions in its vector */
    Lists places;             /* of each rank's in the joint's vector */
    int *first_piece;         /* [ranks + 1]: the elements of the pattern that each one gives */
    const Pattern *pattern;
    const FactorPlan *fronts; /* for groups of one; else null */
    const Sparsity *pieces;   /* for MUMPS */
    int *run_start;           /* the pattern's blocks, counted from 1 */
};

struct Joint {
    const JointPlan *plan;
    int group, parts;
    /* On the ranks of that group: */
    Factors *factors;
    Sparse *sparse;
    Sparsity sparsity;
    Pool *transient; /* holds the triplets */
    double *entries;
};

static int count_groups(const Pattern *pattern, FactorKind kind)
{
    int ranks = pattern->sharing->team->size, size = ranks / kind.count;
    if (kind.precision == PRECISION_PIVOTED)
        return 1;
    return size >= LEAST_GROUP && pattern->sharing->joint.fill.work > WORTH_A_GROUP ? ranks / size
                                                                                    : ranks;
}

static int group_of(const JointPlan *plan, int rank)
{
    return (int)((int64_t)rank * plan->group_count / plan->team->size);
}

/* The first rank of a group, or the end of the last. */
static int root_of(const JointPlan *plan, int group)
{
    return (int)(((int64_t)group * plan->team->size + plan->group_count - 1) / plan->group_count);
}

/* Joints go whole to a group, so a rank may have up to one more than its mean share. */
FactorCost joint_cost(const Pattern *pattern, FactorKind kind)
{
    const Pattern *joint = &pattern->sharing->joint;
    int ranks = joint->element_count, groups = count_groups(pattern, kind);
    const FrontKernels *kernels = simd->fronts[groups < ranks ? PRECISION_FULL : kind.precision];
    double given = 0, widest = joint->fill.widest;
    for (int r = 0; r < ranks; r++)
        given += (double)pattern_links(joint, r) * pattern_links(joint, r);
    double kept = joint->fill.entries * (double)kernels->stored_size;
    double working = (joint->fill.waiting + widest * widest) * (double)kernels->real_size +
                     (groups < ranks ? 8 * given * sizeof(double) : 0) +
                     (kind.is_on_disk ? 0 : kept * (groups - 1) / groups);
    return (FactorCost){.kept = kept / ranks,
                        .working = working * groups / ranks,
                        .operations = joint->fill.work / ranks};
}

static void add_outer(JointPlan *plan, const Pattern *own, int block)
{
    for (int i = own->block_start[block]; i < own->block_start[block + 1]; i++)
        plan->outer[plan->outer_count++] = i;
}

/* Each rank gives one piece, on the blocks that it shares. */
static void plan_borders(Pool *pool, JointPlan *plan, const Pattern *own)
{
    const Sharing *sharing = own->sharing;
    plan->pattern = &sharing->joint;
    plan->places = (Lists){sharing->joint.link_start, sharing->joint.links};
    plan->outer = NEW(pool, int, pattern_links(plan->pattern, plan->team->rank));
    for (int k = 0; k < sharing->count; k++)
        add_outer(plan, own, sharing->blocks[k]);
    for (int r = 0; r <= plan->team->size; r++)
        plan->first_piece[r] = r;
}

/* The shared blocks come first, and then each rank's others. Gives the place of each own trace. */
static int *number_all_traces(Pool *pool, const Pattern *own, Pattern *all)
{
    SCRATCH_POOL(scratch);
    const Sharing *sharing = own->sharing;
    int *pairs = NEW(scratch, int, 2 * own->block_count),
        *numbers = NEW(scratch, int, own->block_count);
    for (int b = 0; b < own->block_count; b++) {
        pairs[2 * b] = sharing->labels[b].name;
        pairs[2 * b + 1] = pattern_block(own, b);
    }
    Lists blocks = team_collect(scratch, sharing->team, 2 * own->block_count, pairs);
    int count = blocks.start[sharing->team->size] / 2,
        first = blocks.start[sharing->team->rank] / 2;
    all->block_start = NEW(pool, int, count + 1);
    all->block_count = sharing->joint.block_count;
    for (int k = 0; k < count; k++) {
        int number = blocks.items[2 * k] >= 0 ? blocks.items[2 * k] : all->block_count++;
        all->block_start[number + 1] = blocks.items[2 * k + 1];
        if (k >= first && k < first + own->block_count)
            numbers[k - first] = number;
    }
    for (int b = 0; b < all->block_count; b++)
        all->block_start[b + 1] += all->block_start[b];
    int *places = NEW(pool, int, pattern_size(own) - own->block_start[0]), *place = places;
    for (int b = 0; b < own->block_count; b++)
        for (int i = 0; i < pattern_block(own, b); i++)
            *place++ = all->block_start[numbers[b]] + i;
    return places;
}

/* Each rank gives a piece for each of its elements. */
static void plan_traces(Pool *pool, JointPlan *plan, const Pattern *own, const Sparsity *elements)
{
    SCRATCH_POOL(scratch);
    Pattern *all = NEW(pool, Pattern, 1);
    const int *places = number_all_traces(pool, own, all);
    plan->outer = NEW(pool, int, elements->size);
    for (int b = 0; b < own->block_count; b++)
        add_outer(plan, own, b);
    plan->places = team_collect(pool, plan->team, plan->outer_count, places);

    int link_count = elements->block_start[elements->block_count] - 1;
    int *links = NEW(scratch, int, link_count), *widths = NEW(scratch, int, elements->block_count);
    for (int k = 0; k < link_count; k++)
        links[k] = places[elements->unknowns[k] - 1];
    for (int e = 0; e < elements->block_count; e++)
        widths[e] = elements->block_start[e + 1] - elements->block_start[e];
    Lists pieces = team_collect(pool, plan->team, elements->block_count, widths);
    plan->first_piece = pieces.start;
    all->element_count = pieces.start[plan->team->size];
    all->links = team_collect(pool, plan->team, link_count, links).items;
    all->interior_start = NEW(pool, int, all->element_count + 1);
    all->link_start = NEW(pool, int, all->element_count + 1);
    for (int e = 0; e < all->element_count; e++)
        all->link_start[e + 1] = all->link_start[e] + pieces.items[e];
    pattern_order(pool, all);
    plan->pattern = all;
}

JointPlan *joint_plan(Pool *pool, const FactorPlan *whole)
{
    const Team *team = pattern_team(whole->pattern);
    int groups = count_groups(whole->pattern, whole->kind);
    JointPlan *plan = NEW(pool, JointPlan, 1);
    *plan = (JointPlan){whole, team, .group_count = groups, .loads = NEW(pool, int, groups),
                        .first_piece = NEW(pool, int, team->size + 1)};
    if (whole->sparsity)
        plan_traces(pool, plan, whole->pattern, whole->sparsity);
    else
        plan_borders(pool, plan, whole->pattern);
    if (groups == team->size) {
        plan->fronts = plan_new(pool, plan->pattern, whole->kind);
        return plan;
    }
    plan->group = ranks_split(pool, team, group_of(plan, team->rank));
    plan->pieces = pattern_sparsity(pool, plan->pattern);
    plan->run_start = NEW(pool, int, plan->pattern->block_count + 1);
    for (int b = 0; b <= plan->pattern->block_count; b++)
        plan->run_start[b] = plan->pattern->block_start[b] + 1;
    return plan;
}

static bool is_keeper(const Joint *joint)
{
    return group_of(joint->plan, joint->plan->team->rank) == joint->group &&
           pattern_size(joint->plan->pattern);
}

Joint *joint_new(Pool *pool, JointPlan *plan, bool is_complex)
{
    Joint *joint = NEW(pool, Joint, 1);
    *joint = (Joint){plan, .parts = 1 + is_complex, .transient = pool_new(pool)};
    for (int g = 1; g < plan->group_count; g++)
        joint->group = plan->loads[g] < plan->loads[joint->group] ? g : joint->group;
    plan->loads[joint->group] += is_complex ? COMPLEX_LOAD : 1;
    if (!is_keeper(joint))
        return joint;
    if (plan->fronts) {
        joint->factors = factors_new(pool, plan->fronts, is_complex);
        return joint;
    }
    joint->sparsity =
        (Sparsity){plan->pieces->size, .order = plan->pieces->order, .team = plan->group,
                   .run_count = plan->pattern->block_count, .run_start = plan->run_start};
    joint->sparse = sparse_new(pool, &joint->sparsity, is_complex);
    if (plan->whole->kind.is_on_disk)
        sparse_keep_on_disk(joint->sparse);
    return joint;
}

/* The rank of the joint's group that takes the pieces of another. */
static int taker_of(const Joint *joint, int rank)
{
    int root = root_of(joint->plan, joint->group);
    return root + rank % (root_of(joint->plan, joint->group + 1) - root);
}

static size_t entries_from(const JointPlan *plan, int rank)
{
    size_t count = 0;
    for (int k = plan->first_piece[rank]; k < plan->first_piece[rank + 1]; k++)
        count += (size_t)pattern_links(plan->pattern, k) * pattern_links(plan->pattern, k);
    return count;
}

static size_t front_bytes(const Joint *joint, int rank)
{
    int size = pattern_links(joint->plan->pattern, rank);
    return simd->fronts[joint->plan->whole->kind.precision]->real_size * size *
           front_stride(joint->parts * size);
}

/* A front's matrix as plain doubles. */
static const double *widen(Pool *pool, const Joint *joint, const void *matrix)
{
    size_t size = (size_t)joint->plan->outer_count, width = joint->parts * size,
           stride = (size_t)front_stride((int)width);
    bool is_single = simd->fronts[joint->plan->whole->kind.precision]->real_size == sizeof(float);
    double *entries = pool_reserve(pool, size * width, sizeof *entries);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < width; j++)
            entries[i * width + j] = is_single ? ((const float *)matrix)[i * stride + j]
                                               : ((const double *)matrix)[i * stride + j];
    return entries;
}

void joint_take(Joint *joint, const void *matrix)
{
    SCRATCH_POOL(scratch);
    const JointPlan *plan = joint->plan;
    int own = plan->team->rank, count = 0;
    size_t number = joint->parts * sizeof(double), taken = 0;
    Message *messages = NEW(scratch, Message, plan->team->size + 1);
    if (!plan->fronts && !plan->whole->sparsity)
        matrix = widen(scratch, joint, matrix);
    messages[count++] =
        (Message){taker_of(joint, own), true, (void *)matrix,
                  plan->fronts ? front_bytes(joint, own) : number * entries_from(plan, own)};
    for (int r = 0; r < plan->team->size && !plan->fronts; r++)
        taken += taker_of(joint, r) == own ? entries_from(plan, r) : 0;
    joint->sparsity.count = (int64_t)taken;
    char *next = (char *)(joint->entries = pool_reserve(joint->transient, taken, number));
    for (int r = 0; r < plan->team->size; r++) {
        size_t bytes = plan->fronts ? front_bytes(joint, r) : number * entries_from(plan, r);
        if (taker_of(joint, r) != own || !bytes)
            continue;
        messages[count++] =
            (Message){r, false, plan->fronts ? factors_place(joint->factors, r) : next, bytes};
        next += plan->fronts ? 0 : bytes;
    }
    ranks_pass(plan->team, count, messages);
}

static void list_triplets(Joint *joint)
{
    const JointPlan *plan = joint->plan;
    const Pattern *p = plan->pattern;
    size_t count = (size_t)joint->sparsity.count;
    int *row = joint->sparsity.rows = pool_reserve(joint->transient, count, sizeof *row),
        *column = joint->sparsity.columns = pool_reserve(joint->transient, count, sizeof *column);
    for (int r = 0; r < plan->team->size; r++)
        for (int k = plan->first_piece[r];
             k < plan->first_piece[r + 1] && taker_of(joint, r) == plan->team->rank; k++)
            for (int i = p->link_start[k]; i < p->link_start[k + 1]; i++)
                for (int j = p->link_start[k]; j < p->link_start[k + 1]; j++) {
                    *row++ = p->links[i] + 1;
                    *column++ = p->links[j] + 1;
                }
}

/* All go on after a failure, since that is what frees the matrices that they have taken. */
Status joints_factor(int count, Joint *const each[], Error *error)
{
    Status status = STATUS_OK;
    for (int k = 0; k < count; k++) {
        Joint *joint = each[k];
        Status own = STATUS_OK;
        if (joint->factors) {
            own = factors_compute(1, &joint->factors, (Supplier){0}, error);
        } else if (joint->sparse) {
            list_triplets(joint);
            own = sparse_factor(joint->sparse, joint->entries, error);
        }
        pool_clear(joint->transient);
        joint->sparsity.rows = joint->sparsity.columns = NULL;
        status = own == STATUS_OK ? status : own;
    }
    return team_agree(each[0]->plan->team, status, error);
}

/* Between a rank's vector and its outer unknowns, whose two parts are in turn. */
static void pack(const Joint *joint, bool unpacks, double vector[], double packed[])
{
    const JointPlan *plan = joint->plan;
    size_t size = (size_t)pattern_size(plan->whole->pattern);
    for (int i = 0; i < plan->outer_count; i++)
        for (int part = 0; part < joint->parts; part++, packed++) {
            double *entry = &vector[part * size + plan->outer[i]];
            *(unpacks ? entry : packed) = *(unpacks ? packed : entry);
        }
}

/* `shares` has those of all ranks, on the group's root; it is null on the others. */
static Status solve_kept(const Joint *joint, bool transposed, double shares[], Error *error)
{
    SCRATCH_POOL(scratch);
    const JointPlan *plan = joint->plan;
    size_t size = (size_t)pattern_size(plan->pattern), parts = (size_t)joint->parts;
    size_t count = shares ? (size_t)plan->places.start[plan->team->size] : 0;
    size_t per_place = joint->sparse ? parts : 1, per_part = joint->sparse ? 1 : size;
    double *vector = NEW(scratch, double, shares ? parts *size : 0);
    for (size_t k = 0; k < count; k++)
        for (size_t part = 0; part < parts; part++)
            vector[plan->places.items[k] * per_place + part * per_part] += shares[k * parts + part];
    TRY(joint->sparse ? sparse_solve(joint->sparse, transposed, vector, error)
                      : factors_solve(joint->factors, transposed, vector, error));
    for (size_t k = 0; k < count; k++)
        for (size_t part = 0; part < parts; part++)
            shares[k * parts + part] = vector[plan->places.items[k] * per_place + part * per_part];
    return STATUS_OK;
}

/* The messages that bring the ranks' shares to the roots are those that take them back. */
Status joints_solve(int count, Joint *const each[], bool transposed, double *const vectors[],
                    Error *error)
{
    SCRATCH_POOL(scratch);
    const JointPlan *plan = each[0]->plan;
    const int *start = plan->places.start;
    int ranks = plan->team->size, used = count;
    Message *messages = NEW(scratch, Message, count * (1 + ranks));
    double **shares = NEW(scratch, double *, count);
    for (int k = 0; k < count; k++) {
        size_t parts = (size_t)each[k]->parts, number = parts * sizeof(double);
        int root = root_of(plan, each[k]->group);
        messages[k] =
            (Message){root, true, pool_reserve(scratch, (size_t)plan->outer_count, number),
                      number * plan->outer_count};
        pack(each[k], false, vectors[k], messages[k].data);
        if (root != plan->team->rank)
            continue;
        shares[k] = pool_reserve(scratch, (size_t)start[ranks], number);
        for (int r = 0; r < ranks; r++)
            messages[used++] = (Message){r, false, shares[k] + parts * start[r],
                                         number * (start[r + 1] - start[r])};
    }
    ranks_pass(plan->team, used, messages);
    Status status = STATUS_OK;
    for (int k = 0; k < count && status == STATUS_OK; k++)
        status = is_keeper(each[k]) ? solve_kept(each[k], transposed, shares[k], error) : STATUS_OK;
    for (int k = 0; k < used; k++)
        messages[k].is_outgoing = !messages[k].is_outgoing;
    ranks_pass(plan->team, used, messages);
    for (int k = 0; k < count; k++)
        pack(each[k], true, vectors[k], messages[k].data);
    return plan->fronts ? STATUS_OK : team_agree(plan->team, status, error);
}
