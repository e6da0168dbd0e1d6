/* Dealing out joints, and carrying matrices and vectors between the ranks and their keepers. */
#include "linear/interface_schur.h"

#include "linear/process_group.h"
#include "linear/simd.h"

#include <string.h>

/* Crews leave the last fronts to one rank, where MUMPS divides them. But it works in doubles, and
 * is given two indices with each, so on a smaller group than this it takes about twice their
 * memory. */
enum { LEAST_GROUP = 64 };
static const double WORTH_MUMPS = 2e10;

enum { COMPLEX_LOAD = 3 }; /* between its memory and its work, in real factors */

struct InterfaceSchurPlan {
    const FactorPlan *whole;
    const Communicator *comm;
    const Pattern *pattern; /* that of this rank's crew; for MUMPS, of the whole team */
    int first, size;        /* the ranks that make it up */
    int groups, *loads;
    int outer_count, *outer;  /* this rank's unknowns in it, as positions in its own vector */
    Lists places;             /* of each of those ranks' in the pattern's vector */
    const FactorPlan *fronts; /* null for MUMPS, and on a rank that is in no group */
    /* For MUMPS: */
    const Sparsity *pieces;
    int first_piece, end_piece; /* the elements of the pattern that this rank gives */
    int *run_start;             /* the pattern's blocks, counted from 1 */
};

struct InterfaceSchur {
    const InterfaceSchurPlan *plan;
    int keeper, parts;
    Factors *factors; /* on the keeper */
    /* Or on all ranks: */
    Sparse *sparse;
    Sparsity sparsity;
    Pool *transient; /* holds the triplets */
    double *entries;
};

static bool needs_mumps(const Halo *halo, FactorKind kind)
{
    return kind.precision == PRECISION_PIVOTED ||
           (kind.count == 1 && halo->comm->size >= LEAST_GROUP &&
            halo->schur.fill.work > WORTH_MUMPS);
}

static FactorKind kind_in_group(const ProcessGroup *process_group, FactorKind kind)
{
    kind.count = kind.count > process_group->groups ? kind.count / process_group->groups : 1;
    return kind;
}

static FactorCost mumps_cost(const Pattern *schur)
{
    double given = 0, widest = schur->fill.widest, ranks = schur->element_count;
    for (int r = 0; r < schur->element_count; r++)
        given += (double)pattern_links(schur, r) * pattern_links(schur, r);
    return (FactorCost){.kept = sizeof(double) * schur->fill.entries / ranks,
                        .working = sizeof(double) *
                                   (schur->fill.waiting + widest * widest + 8 * given) / ranks,
                        .operations = schur->fill.work / ranks};
}

/* Joints go whole to a group, so a rank may have up to one more than its mean share. */
FactorCost schur_cost(const Pattern *pattern, FactorKind kind)
{
    const ProcessGroup *process_group = pattern->halo->process_group;
    if (needs_mumps(pattern->halo, kind))
        return mumps_cost(&pattern->halo->schur);
    FactorCost whole = factors_cost(&process_group->pattern, 1, kind_in_group(process_group, kind));
    double kept = whole.kept / process_group->groups;
    return (FactorCost){.kept = kept,
                        .working = whole.waiting + whole.working +
                                   (kind.is_on_disk ? 0 : whole.kept - kept),
                        .operations = whole.operations / process_group->groups};
}

static void add_outer(InterfaceSchurPlan *plan, const Pattern *own, int block)
{
    for (int i = own->block_start[block]; i < own->block_start[block + 1]; i++)
        plan->outer[plan->outer_count++] = i;
}

/* Each rank is an element of the pattern, on the blocks that it shares. */
static void plan_borders(Pool *pool, InterfaceSchurPlan *plan, const Pattern *pattern)
{
    const Pattern *own = plan->whole->pattern;
    plan->pattern = pattern;
    plan->places = (Lists){pattern->link_start, pattern->links};
    plan->first_piece = plan->comm->rank - plan->first;
    plan->end_piece = plan->first_piece + 1;
    plan->outer = NEW(pool, int, pattern_links(pattern, plan->first_piece));
    for (int k = 0; k < own->halo->count; k++)
        add_outer(plan, own, own->halo->blocks[k]);
}

/* The shared blocks come first, and then each rank's others. Gives the place of each own trace. */
static int *number_all_traces(Pool *pool, const Pattern *own, Pattern *all)
{
    SCRATCH_POOL(scratch);
    const Halo *halo = own->halo;
    int *pairs = NEW(scratch, int, 2 * own->block_count),
        *numbers = NEW(scratch, int, own->block_count);
    for (int b = 0; b < own->block_count; b++) {
        pairs[2 * b] = halo->labels[b].name;
        pairs[2 * b + 1] = pattern_block(own, b);
    }
    Lists blocks = comm_collect(scratch, halo->comm, 2 * own->block_count, pairs);
    int count = blocks.start[halo->comm->size] / 2, first = blocks.start[halo->comm->rank] / 2;
    all->block_start = NEW(pool, int, count + 1);
    all->block_count = halo->schur.block_count;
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
static void plan_traces(Pool *pool, InterfaceSchurPlan *plan, const Pattern *own,
                        const Sparsity *elements)
{
    SCRATCH_POOL(scratch);
    Pattern *all = NEW(pool, Pattern, 1);
    const int *places = number_all_traces(pool, own, all);
    plan->outer = NEW(pool, int, elements->size);
    for (int b = 0; b < own->block_count; b++)
        add_outer(plan, own, b);
    plan->places = comm_collect(pool, plan->comm, plan->outer_count, places);

    int link_count = elements->block_start[elements->block_count] - 1;
    int *links = NEW(scratch, int, link_count), *widths = NEW(scratch, int, elements->block_count);
    for (int k = 0; k < link_count; k++)
        links[k] = places[elements->unknowns[k] - 1];
    for (int e = 0; e < elements->block_count; e++)
        widths[e] = elements->block_start[e + 1] - elements->block_start[e];
    Lists pieces = comm_collect(pool, plan->comm, elements->block_count, widths);
    plan->first_piece = pieces.start[plan->comm->rank];
    plan->end_piece = pieces.start[plan->comm->rank + 1];
    all->element_count = pieces.start[plan->comm->size];
    all->links = comm_collect(pool, plan->comm, link_count, links).items;
    all->interior_start = NEW(pool, int, all->element_count + 1);
    all->link_start = NEW(pool, int, all->element_count + 1);
    for (int e = 0; e < all->element_count; e++)
        all->link_start[e + 1] = all->link_start[e] + pieces.items[e];
    pattern_order(pool, all);
    plan->pattern = all;
}

static void plan_mumps(Pool *pool, InterfaceSchurPlan *plan)
{
    const FactorPlan *whole = plan->whole;
    if (whole->sparsity)
        plan_traces(pool, plan, whole->pattern, whole->sparsity);
    else
        plan_borders(pool, plan, &whole->pattern->halo->schur);
    plan->pieces = pattern_sparsity(pool, plan->pattern);
    plan->run_start = NEW(pool, int, plan->pattern->block_count + 1);
    for (int b = 0; b <= plan->pattern->block_count; b++)
        plan->run_start[b] = plan->pattern->block_start[b] + 1;
}

/* The crew's pattern is given a group that can pass messages. */
static void plan_process_group(Pool *pool, InterfaceSchurPlan *plan,
                               const ProcessGroup *process_group)
{
    int place = plan->comm->rank - process_group->first;
    Pattern *pattern = pool_copy(pool, &process_group->pattern, 1, sizeof *pattern);
    if (pattern->halo) {
        pattern->halo = pool_copy(pool, pattern->halo, 1, sizeof *pattern->halo);
        pattern->halo->comm = ranks_split(pool, plan->comm, place);
    }
    plan->first = process_group->first;
    plan->size = process_group->size;
    plan->groups = process_group->groups;
    plan_borders(pool, plan, pattern);
    if (place < process_group->groups)
        plan->fronts = plan_new(pool, pattern, kind_in_group(process_group, plan->whole->kind));
}

InterfaceSchurPlan *schur_plan(Pool *pool, const FactorPlan *whole)
{
    const Halo *halo = whole->pattern->halo;
    InterfaceSchurPlan *plan = NEW(pool, InterfaceSchurPlan, 1);
    *plan = (InterfaceSchurPlan){whole, halo->comm, .size = halo->comm->size, .groups = 1};
    if (needs_mumps(halo, whole->kind))
        plan_mumps(pool, plan);
    else
        plan_process_group(pool, plan, halo->process_group);
    plan->loads = NEW(pool, int, plan->groups);
    return plan;
}

InterfaceSchur *schur_new(Pool *pool, InterfaceSchurPlan *plan, bool is_complex)
{
    int group = 0;
    for (int g = 1; g < plan->groups; g++)
        group = plan->loads[g] < plan->loads[group] ? g : group;
    plan->loads[group] += is_complex ? COMPLEX_LOAD : 1;
    InterfaceSchur *schur = NEW(pool, InterfaceSchur, 1);
    *schur =
        (InterfaceSchur){plan, plan->first + group, 1 + is_complex, .transient = pool_new(pool)};
    if (!plan->pieces && schur->keeper == plan->comm->rank)
        schur->factors = factors_new(pool, plan->fronts, is_complex);
    if (!plan->pieces || !pattern_size(plan->pattern))
        return schur;
    schur->sparsity =
        (Sparsity){plan->pieces->size, .order = plan->pieces->order, .comm = plan->comm,
                   .run_count = plan->pattern->block_count, .run_start = plan->run_start};
    for (int k = plan->first_piece; k < plan->end_piece; k++)
        schur->sparsity.count +=
            (int64_t)pattern_links(plan->pattern, k) * pattern_links(plan->pattern, k);
    schur->sparse = sparse_new(pool, &schur->sparsity, is_complex);
    if (plan->whole->kind.is_on_disk)
        sparse_keep_on_disk(schur->sparse);
    return schur;
}

static size_t real_size(const InterfaceSchur *schur)
{
    return simd->fronts[schur->plan->whole->kind.precision]->real_size;
}

/* A front's matrix as plain doubles. */
static void widen(const InterfaceSchur *schur, const void *matrix, double entries[])
{
    size_t size = (size_t)schur->plan->outer_count, width = schur->parts * size,
           stride = (size_t)front_stride((int)width);
    bool is_single = real_size(schur) == sizeof(float);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < width; j++)
            entries[i * width + j] = is_single ? ((const float *)matrix)[i * stride + j]
                                               : ((const double *)matrix)[i * stride + j];
}

static void keep_for_mumps(InterfaceSchur *schur, const void *matrix)
{
    size_t count = schur->parts * (size_t)schur->sparsity.count;
    schur->entries = pool_reserve(schur->transient, count, sizeof(double));
    if (!schur->plan->whole->sparsity)
        widen(schur, matrix, schur->entries);
    else if (count)
        memcpy(schur->entries, matrix, count * sizeof(double));
}

static size_t front_bytes(const InterfaceSchur *schur, int member)
{
    int size = pattern_links(schur->plan->pattern, member);
    return real_size(schur) * size * front_stride(schur->parts * size);
}

static void send_to_keeper(const InterfaceSchur *schur, const void *matrix)
{
    SCRATCH_POOL(scratch);
    const InterfaceSchurPlan *plan = schur->plan;
    Message *messages = NEW(scratch, Message, 1 + plan->size);
    int count = 0;
    messages[count++] = (Message){schur->keeper, true, (void *)matrix,
                                  front_bytes(schur, plan->comm->rank - plan->first)};
    for (int k = 0; k < plan->size && schur->factors; k++)
        if (front_bytes(schur, k))
            messages[count++] = (Message){plan->first + k, false, factors_place(schur->factors, k),
                                          front_bytes(schur, k)};
    ranks_pass(plan->comm, count, messages);
}

void schur_take(InterfaceSchur *schur, const void *matrix)
{
    if (schur->plan->pieces)
        keep_for_mumps(schur, matrix);
    else
        send_to_keeper(schur, matrix);
}

static Status factor_by_mumps(InterfaceSchur *schur, Error *error)
{
    const Pattern *p = schur->plan->pattern;
    size_t count = (size_t)schur->sparsity.count;
    int *row = schur->sparsity.rows = pool_reserve(schur->transient, count, sizeof *row),
        *column = schur->sparsity.columns = pool_reserve(schur->transient, count, sizeof *column);
    for (int k = schur->plan->first_piece; k < schur->plan->end_piece; k++)
        for (int i = p->link_start[k]; i < p->link_start[k + 1]; i++)
            for (int j = p->link_start[k]; j < p->link_start[k + 1]; j++) {
                *row++ = p->links[i] + 1;
                *column++ = p->links[j] + 1;
            }
    Status status = sparse_factor(schur->sparse, schur->entries, error);
    pool_clear(schur->transient);
    schur->sparsity.rows = schur->sparsity.columns = NULL;
    return status;
}

/* MUMPS gives all its ranks the same status. */
Status schurs_factor(int count, InterfaceSchur *const each[], Error *error)
{
    SCRATCH_POOL(scratch);
    Factors **kept = NEW(scratch, Factors *, count);
    int kept_count = 0;
    for (int k = 0; k < count; k++)
        if (each[k]->factors)
            kept[kept_count++] = each[k]->factors;
    Status status =
        kept_count ? factors_compute(kept_count, kept, (Supplier){0}, error) : STATUS_OK;
    for (int k = 0; k < count && status == STATUS_OK; k++)
        status = each[k]->sparse ? factor_by_mumps(each[k], error) : STATUS_OK;
    return comm_agree(each[0]->plan->comm, status, error);
}

/* Between a rank's vector and its outer unknowns, whose two parts are in turn. */
static void pack(const InterfaceSchur *schur, bool unpacks, double vector[], double packed[])
{
    const InterfaceSchurPlan *plan = schur->plan;
    size_t size = (size_t)pattern_size(plan->whole->pattern);
    for (int i = 0; i < plan->outer_count; i++)
        for (int part = 0; part < schur->parts; part++, packed++) {
            double *entry = &vector[part * size + plan->outer[i]];
            *(unpacks ? entry : packed) = *(unpacks ? packed : entry);
        }
}

/* Adds the ranks' shares into a vector of the pattern, or reads them back from it. MUMPS has the
 * parts of a number in turn, and fronts have one after the other. */
static void gather(const InterfaceSchur *schur, bool scatters, double shares[], double vector[])
{
    const InterfaceSchurPlan *plan = schur->plan;
    size_t parts = (size_t)schur->parts, per_place = plan->pieces ? parts : 1,
           per_part = plan->pieces ? 1 : (size_t)pattern_size(plan->pattern);
    for (int k = 0; k < plan->places.start[plan->size]; k++)
        for (size_t part = 0; part < parts; part++, shares++) {
            double *entry = &vector[plan->places.items[k] * per_place + part * per_part];
            *(scatters ? shares : entry) = scatters ? *entry : *entry + *shares;
        }
}

/* A joint's `shares` are null but on its keeper. */
static Status solve_kept(int count, InterfaceSchur *const each[], bool transposed,
                         double *const shares[], Error *error)
{
    SCRATCH_POOL(scratch);
    size_t size = (size_t)pattern_size(each[0]->plan->pattern);
    double **vectors = NEW(scratch, double *, count), **own = NEW(scratch, double *, count);
    Factors **kept = NEW(scratch, Factors *, count);
    int kept_count = 0;
    for (int k = 0; k < count; k++) {
        vectors[k] = NEW(scratch, double, shares[k] ? size *each[k]->parts : 0);
        if (shares[k])
            gather(each[k], false, shares[k], vectors[k]);
        if (each[k]->sparse)
            TRY(sparse_solve(each[k]->sparse, transposed, vectors[k], error));
        own[kept_count] = vectors[k];
        kept[kept_count] = each[k]->factors;
        kept_count += each[k]->factors != NULL;
    }
    if (kept_count)
        TRY(factors_solve_each(kept_count, kept, transposed, own, error));
    for (int k = 0; k < count; k++)
        if (shares[k])
            gather(each[k], true, shares[k], vectors[k]);
    return STATUS_OK;
}

/* The messages that bring the ranks' shares to the keepers are those that take them back. */
Status schurs_solve(int count, InterfaceSchur *const each[], bool transposed,
                    double *const vectors[], Error *error)
{
    SCRATCH_POOL(scratch);
    const InterfaceSchurPlan *plan = each[0]->plan;
    const int *start = plan->places.start;
    int used = count;
    Message *messages = NEW(scratch, Message, count * (1 + plan->size));
    double **shares = NEW(scratch, double *, count);
    for (int k = 0; k < count; k++) {
        size_t parts = (size_t)each[k]->parts, number = parts * sizeof(double);
        messages[k] = (Message){each[k]->keeper, true,
                                pool_reserve(scratch, (size_t)plan->outer_count, number),
                                number * plan->outer_count};
        pack(each[k], false, vectors[k], messages[k].data);
        if (each[k]->keeper != plan->comm->rank)
            continue;
        shares[k] = pool_reserve(scratch, (size_t)start[plan->size], number);
        for (int r = 0; r < plan->size; r++)
            messages[used++] = (Message){plan->first + r, false, shares[k] + parts * start[r],
                                         number * (start[r + 1] - start[r])};
    }
    ranks_pass(plan->comm, used, messages);
    Status status = solve_kept(count, each, transposed, shares, error);
    for (int k = 0; k < used; k++)
        messages[k].is_outgoing = !messages[k].is_outgoing;
    ranks_pass(plan->comm, used, messages);
    for (int k = 0; k < count; k++)
        pack(each[k], true, vectors[k], messages[k].data);
    return comm_agree(plan->comm, status, error);
}
