/* Assigns interface Schur complements to teams, and carries matrices and vectors between the ranks
 * and the owners. */
#include "linear/trace/interface_schur.h"

#include "linear/trace/process_group.h"

#include <stdlib.h>
#include <string.h>

/* Process groups leave the last fronts to one rank, whereas MUMPS distributes them. But MUMPS works
 * in doubles, and takes two indices with each, so on fewer ranks than this it needs about twice the
 * memory. It also needs this many operations to gain any time. */
enum { MUMPS_MIN_RANKS = 64 };
static const double MUMPS_MIN_OPERATIONS = 2e10;

/* The doubles that MUMPS holds for each entry that it is given, with its copies and indices. */
enum { MUMPS_DOUBLES_PER_ENTRY = 8 };

/* A complex matrix takes twice the memory of a real one, and four times the work. */
enum { COMPLEX_LOAD = 3 };

struct InterfaceSchurPlan {
    const Pattern *local; /* this rank's own */
    FactorOptions options;
    const Communicator *comm;
    const Pattern *pattern; /* of this rank's process group; for MUMPS, of all ranks */
    int first, size;        /* the ranks that contribute to `pattern` */
    int teams;
    int *loads;                   /* [teams]: the matrices that each has been assigned */
    int unknown_count, *unknowns; /* this rank's part of `pattern`, as positions in `local` */
    GatheredLists positions;      /* of each contributing rank's unknowns in `pattern` */
    const TraceSolver *solver;    /* factors `pattern`; null for MUMPS */
    void *analysis;               /* the solver's; null on a rank that is in no team */
    /* For MUMPS: */
    const Sparsity *blocks;
    int first_element, end_element; /* the elements of `pattern` that this rank contributes */
    int *run_start;                 /* the starts of the pattern's blocks, counted from 1 */
};

struct InterfaceSchur {
    const InterfaceSchurPlan *plan;
    int owner, parts;
    /* On the owner: */
    void *factors;
    FrontalMatrix *received; /* [plan->size], until they are factored */
    /* Or for MUMPS, on all ranks: */
    SparseLU *sparse;
    Sparsity sparsity;
    Pool *transient; /* holds the triplets */
    double *entries;
};

static bool needs_mumps(const Halo *halo, FactorOptions options)
{
    return options.batch_size == 1 && halo->comm->size >= MUMPS_MIN_RANKS &&
           halo->schur.fill.work > MUMPS_MIN_OPERATIONS;
}

static FactorOptions options_of_team(const ProcessGroup *group, FactorOptions options)
{
    options.batch_size = options.batch_size > group->teams ? options.batch_size / group->teams : 1;
    return options;
}

FactorCost schur_mumps_cost(const Pattern *pattern, int copies)
{
    const Pattern *schur = &pattern->halo->schur;
    Fill fill = fill_repeat(schur->fill, copies);
    double entries = 0, ranks = schur->element_count;
    for (int r = 0; r < schur->element_count; r++) {
        double width = (double)copies * pattern_links(schur, r);
        entries += width * width;
    }
    double working = fill.waiting + fill.widest * fill.widest + MUMPS_DOUBLES_PER_ENTRY * entries;
    return (FactorCost){.kept = sizeof(double) * fill.entries / ranks,
                        .working = sizeof(double) * working / ranks,
                        .operations = fill.work / ranks};
}

/* A matrix goes whole to one team, so a rank may own up to one matrix more than the mean. */
FactorCost schur_cost(const Pattern *pattern, int copies, FactorOptions options)
{
    SCRATCH_POOL(scratch);
    if (needs_mumps(pattern->halo, options))
        return schur_mumps_cost(pattern, copies);
    const ProcessGroup *group = process_group_new(scratch, pattern->halo);
    FactorCost whole = trace_solvers[options.trace_method]->cost(&group->pattern, copies,
                                                                 options_of_team(group, options));
    double kept = whole.kept / group->teams;
    return (FactorCost){.kept = kept,
                        .working = whole.waiting + whole.working +
                                   (options.is_on_disk ? 0 : whole.kept - kept),
                        .operations = whole.operations / group->teams};
}

static void add_unknowns(InterfaceSchurPlan *plan, const Pattern *own, int block)
{
    for (int i = own->block_start[block]; i < own->block_start[block + 1]; i++)
        plan->unknowns[plan->unknown_count++] = i;
}

/* Each rank is one element of the pattern, linked to the blocks that it shares. */
static void plan_shared_blocks(Pool *pool, InterfaceSchurPlan *plan, const Pattern *pattern)
{
    const Pattern *own = plan->local;
    plan->pattern = pattern;
    plan->positions = (GatheredLists){pattern->link_start, pattern->links};
    plan->first_element = plan->comm->rank - plan->first;
    plan->end_element = plan->first_element + 1;
    plan->unknowns = NEW(pool, int, pattern_links(pattern, plan->first_element));
    for (int k = 0; k < own->halo->count; k++)
        add_unknowns(plan, own, own->halo->blocks[k]);
}

/* Numbers the blocks of all ranks: the shared blocks first, and then each rank's others. Gives the
 * position in `all` of each trace unknown of this rank. */
static int *number_all_traces(Pool *pool, const Pattern *own, Pattern *all)
{
    SCRATCH_POOL(scratch);
    const Halo *halo = own->halo;
    int *pairs = NEW(scratch, int, 2 * own->block_count),
        *numbers = NEW(scratch, int, own->block_count);
    for (int b = 0; b < own->block_count; b++) {
        pairs[2 * b] = halo->labels[b].id;
        pairs[2 * b + 1] = pattern_block(own, b);
    }
    GatheredLists blocks = comm_allgather(scratch, halo->comm, 2 * own->block_count, pairs);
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
    int *positions = NEW(pool, int, pattern_size(own) - own->block_start[0]), *position = positions;
    for (int b = 0; b < own->block_count; b++)
        for (int i = 0; i < pattern_block(own, b); i++)
            *position++ = all->block_start[numbers[b]] + i;
    return positions;
}

/* The pattern has the elements of all ranks, without their interiors. */
static void plan_traces(Pool *pool, InterfaceSchurPlan *plan, const Pattern *own,
                        const Sparsity *elements)
{
    SCRATCH_POOL(scratch);
    Pattern *all = NEW(pool, Pattern, 1);
    const int *positions = number_all_traces(pool, own, all);
    plan->unknowns = NEW(pool, int, elements->size);
    for (int b = 0; b < own->block_count; b++)
        add_unknowns(plan, own, b);
    plan->positions = comm_allgather(pool, plan->comm, plan->unknown_count, positions);

    int link_count = elements->block_start[elements->block_count] - 1;
    int *links = NEW(scratch, int, link_count), *widths = NEW(scratch, int, elements->block_count);
    for (int k = 0; k < link_count; k++)
        links[k] = positions[elements->unknowns[k] - 1];
    for (int e = 0; e < elements->block_count; e++)
        widths[e] = elements->block_start[e + 1] - elements->block_start[e];
    GatheredLists all_widths = comm_allgather(pool, plan->comm, elements->block_count, widths);
    plan->first_element = all_widths.start[plan->comm->rank];
    plan->end_element = all_widths.start[plan->comm->rank + 1];
    all->element_count = all_widths.start[plan->comm->size];
    all->links = comm_allgather(pool, plan->comm, link_count, links).items;
    all->interior_start = NEW(pool, int, all->element_count + 1);
    all->link_start = NEW(pool, int, all->element_count + 1);
    for (int e = 0; e < all->element_count; e++)
        all->link_start[e + 1] = all->link_start[e] + all_widths.items[e];
    pattern_order(pool, all);
    plan->pattern = all;
}

static void plan_mumps(Pool *pool, InterfaceSchurPlan *plan)
{
    plan->blocks = pattern_sparsity(pool, plan->pattern);
    plan->run_start = NEW(pool, int, plan->pattern->block_count + 1);
    for (int b = 0; b <= plan->pattern->block_count; b++)
        plan->run_start[b] = plan->pattern->block_start[b] + 1;
    plan->teams = 1;
    plan->loads = NEW(pool, int, 1);
}

/* The group's pattern gets a communicator that can pass messages. */
static void plan_teams(Pool *pool, InterfaceSchurPlan *plan)
{
    const ProcessGroup *group = process_group_new(pool, plan->local->halo);
    int team = plan->comm->rank - group->first;
    Pattern *pattern = pool_copy(pool, &group->pattern, 1, sizeof *pattern);
    if (pattern->halo)
        pattern->halo->comm = ranks_split(pool, plan->comm, team);
    plan->first = group->first;
    plan->size = group->size;
    plan->teams = group->teams;
    plan->loads = NEW(pool, int, plan->teams);
    plan_shared_blocks(pool, plan, pattern);
    plan->solver = trace_solvers[plan->options.trace_method];
    if (team < group->teams)
        plan->analysis =
            plan->solver->analyze(pool, pattern, options_of_team(group, plan->options));
}

static InterfaceSchurPlan *empty_plan(Pool *pool, const Pattern *pattern, FactorOptions options)
{
    const Communicator *comm = pattern_comm(pattern);
    InterfaceSchurPlan *plan = NEW(pool, InterfaceSchurPlan, 1);
    *plan = (InterfaceSchurPlan){
        .local = pattern, .options = options, .comm = comm, .size = comm->size};
    return plan;
}

InterfaceSchurPlan *schur_plan(Pool *pool, const Pattern *pattern, FactorOptions options)
{
    InterfaceSchurPlan *plan = empty_plan(pool, pattern, options);
    if (needs_mumps(pattern->halo, options)) {
        plan_shared_blocks(pool, plan, &pattern->halo->schur);
        plan_mumps(pool, plan);
    } else {
        plan_teams(pool, plan);
    }
    return plan;
}

InterfaceSchurPlan *schur_plan_all_traces(Pool *pool, const Pattern *pattern, FactorOptions options,
                                          const Sparsity *sparsity)
{
    InterfaceSchurPlan *plan = empty_plan(pool, pattern, options);
    plan_traces(pool, plan, pattern, sparsity);
    plan_mumps(pool, plan);
    return plan;
}

/* The matrix goes to the team that has the least load so far. */
InterfaceSchur *schur_new(Pool *pool, InterfaceSchurPlan *plan, bool is_complex)
{
    int team = 0;
    for (int g = 1; g < plan->teams; g++)
        team = plan->loads[g] < plan->loads[team] ? g : team;
    plan->loads[team] += is_complex ? COMPLEX_LOAD : 1;
    InterfaceSchur *schur = NEW(pool, InterfaceSchur, 1);
    *schur = (InterfaceSchur){.plan = plan,
                              .owner = plan->first + team,
                              .parts = 1 + is_complex,
                              .transient = pool_new(pool)};
    if (plan->solver && schur->owner == plan->comm->rank) {
        schur->factors = plan->solver->create(pool, plan->analysis, is_complex);
        schur->received = NEW(pool, FrontalMatrix, plan->size);
    }
    if (plan->solver || !pattern_size(plan->pattern))
        return schur;
    schur->sparsity = (Sparsity){.size = plan->blocks->size,
                                 .order = plan->blocks->order,
                                 .comm = plan->comm,
                                 .run_count = plan->pattern->block_count,
                                 .run_start = plan->run_start};
    for (int k = plan->first_element; k < plan->end_element; k++)
        schur->sparsity.count +=
            (int64_t)pattern_links(plan->pattern, k) * pattern_links(plan->pattern, k);
    schur->sparse = sparse_new(pool, &schur->sparsity, is_complex);
    if (plan->options.is_on_disk)
        sparse_keep_on_disk(schur->sparse);
    return schur;
}

static size_t reserve_entries(InterfaceSchur *schur)
{
    size_t count = schur->parts * (size_t)schur->sparsity.count;
    schur->entries = pool_reserve(schur->transient, count, sizeof(double));
    return count;
}

void schur_set_entries(InterfaceSchur *schur, const double entries[])
{
    size_t count = reserve_entries(schur);
    if (count)
        memcpy(schur->entries, entries, count * sizeof(double));
}

static void copy_for_mumps(InterfaceSchur *schur, const FrontalMatrix *matrix)
{
    reserve_entries(schur);
    double *entry = schur->entries;
    for (int i = 0; i < schur->plan->unknown_count; i++)
        for (int j = 0; j < schur->plan->unknown_count; j++)
            for (int part = 0; part < schur->parts; part++)
                *entry++ = frontal_matrix_entry(matrix, i, j, part);
}

static Message matrix_message(int rank, bool is_outgoing, const FrontalMatrix *matrix, int rows)
{
    size_t real_size = matrix->is_single ? sizeof(float) : sizeof(double);
    return (Message){rank, is_outgoing, matrix->entries, real_size * rows * matrix->stride};
}

static void send_to_owner(const InterfaceSchur *schur, const FrontalMatrix *matrix)
{
    SCRATCH_POOL(scratch);
    const InterfaceSchurPlan *plan = schur->plan;
    Message *messages = NEW(scratch, Message, 1 + plan->size);
    int count = 0;
    messages[count++] = matrix_message(schur->owner, true, matrix, plan->unknown_count);
    int senders = schur->factors ? plan->size : 0;
    for (int k = 0; k < senders; k++) {
        int size = pattern_links(plan->pattern, k);
        schur->received[k] = frontal_matrix_new(size, size, schur->parts, matrix->is_single);
        if (size)
            messages[count++] = matrix_message(plan->first + k, false, &schur->received[k], size);
    }
    ranks_exchange(plan->comm, count, messages);
}

void schur_set_matrix(InterfaceSchur *schur, const FrontalMatrix *matrix)
{
    if (schur->plan->solver)
        send_to_owner(schur, matrix);
    else
        copy_for_mumps(schur, matrix);
}

static Status factor_by_mumps(InterfaceSchur *schur, Error *error)
{
    const Pattern *p = schur->plan->pattern;
    size_t count = (size_t)schur->sparsity.count;
    int *row = schur->sparsity.rows = pool_reserve(schur->transient, count, sizeof *row),
        *column = schur->sparsity.columns = pool_reserve(schur->transient, count, sizeof *column);
    for (int k = schur->plan->first_element; k < schur->plan->end_element; k++)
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

/* The matrices of a batch that this rank owns. */
typedef struct {
    int count;
    InterfaceSchur **each;
    void **factors;
} Owned;

static Owned owned_matrices(Pool *pool, int count, InterfaceSchur *const each[])
{
    Owned owned = {.each = NEW(pool, InterfaceSchur *, count), .factors = NEW(pool, void *, count)};
    for (int k = 0; k < count; k++)
        if (each[k]->factors) {
            owned.each[owned.count] = each[k];
            owned.factors[owned.count++] = each[k]->factors;
        }
    return owned;
}

static bool fetch_received(void *context, int member, FrontalMatrix matrices[])
{
    const Owned *owned = context;
    for (int k = 0; k < owned->count; k++) {
        matrices[k] = owned->each[k]->received[member];
        owned->each[k]->received[member].allocation = NULL;
    }
    return true;
}

/* MUMPS gives all its ranks the same status, so they leave its loop together. */
Status schur_factor_each(int count, InterfaceSchur *const each[], Error *error)
{
    SCRATCH_POOL(scratch);
    const InterfaceSchurPlan *plan = each[0]->plan;
    Owned owned = owned_matrices(scratch, count, each);
    Status status = STATUS_OK;
    if (owned.count)
        status = plan->solver->factor(owned.count, owned.factors,
                                      (SchurSource){&owned, fetch_received}, error);
    for (int k = 0; k < owned.count; k++) /* after a failure, some may not have been fetched */
        for (int member = 0; member < plan->size; member++)
            free(owned.each[k]->received[member].allocation);
    for (int k = 0; k < count && status == STATUS_OK; k++)
        if (each[k]->sparse)
            status = factor_by_mumps(each[k], error);
    return comm_agree(plan->comm, status, error);
}

/* Copies a rank's interface unknowns out of its vector, with their parts interleaved. */
static void pack(const InterfaceSchur *schur, const double vector[], double packed[])
{
    const InterfaceSchurPlan *plan = schur->plan;
    size_t size = (size_t)pattern_size(plan->local);
    for (int i = 0; i < plan->unknown_count; i++)
        for (int part = 0; part < schur->parts; part++)
            *packed++ = vector[part * size + plan->unknowns[i]];
}

static void unpack(const InterfaceSchur *schur, const double packed[], double vector[])
{
    const InterfaceSchurPlan *plan = schur->plan;
    size_t size = (size_t)pattern_size(plan->local);
    for (int i = 0; i < plan->unknown_count; i++)
        for (int part = 0; part < schur->parts; part++)
            vector[part * size + plan->unknowns[i]] = *packed++;
}

/* Where number `k` of the ranks' packed contributions lies in the owner's vector. MUMPS interleaves
 * the parts of complex numbers, and a trace solver has all the real parts first. */
static size_t owner_position(const InterfaceSchur *schur, size_t k)
{
    const InterfaceSchurPlan *plan = schur->plan;
    size_t parts = (size_t)schur->parts, unknown = (size_t)plan->positions.items[k / parts];
    return plan->solver ? k % parts * pattern_size(plan->pattern) + unknown
                        : unknown * parts + k % parts;
}

/* How many numbers this rank receives for the matrix: none, unless it is the owner. */
static size_t contribution_count(const InterfaceSchur *schur)
{
    const InterfaceSchurPlan *plan = schur->plan;
    if (schur->owner != plan->comm->rank)
        return 0;
    return (size_t)schur->parts * plan->positions.start[plan->size];
}

/* Sums the ranks' contributions to each matrix's right-hand side, solves, and replaces them by the
 * solution. A matrix's `contributions` are null except on its owner. */
static Status solve_owned(int count, InterfaceSchur *const each[], bool transposed,
                          double *const contributions[], Error *error)
{
    SCRATCH_POOL(scratch);
    const InterfaceSchurPlan *plan = each[0]->plan;
    Owned owned = owned_matrices(scratch, count, each);
    double **vectors = NEW(scratch, double *, count);
    double **owned_vectors = NEW(scratch, double *, count);
    for (int k = 0, next = 0; k < count; k++) {
        size_t size = (size_t)each[k]->parts * pattern_size(plan->pattern);
        vectors[k] = NEW(scratch, double, contributions[k] ? size : 0);
        for (size_t i = 0, end = contribution_count(each[k]); i < end; i++)
            vectors[k][owner_position(each[k], i)] += contributions[k][i];
        if (each[k]->sparse)
            TRY(sparse_solve(each[k]->sparse, transposed, vectors[k], error));
        if (each[k]->factors)
            owned_vectors[next++] = vectors[k];
    }
    if (owned.count)
        TRY(plan->solver->solve(owned.count, owned.factors, transposed, owned_vectors, error));
    for (int k = 0; k < count; k++)
        for (size_t i = 0, end = contribution_count(each[k]); i < end; i++)
            contributions[k][i] = vectors[k][owner_position(each[k], i)];
    return STATUS_OK;
}

/* The messages that bring the ranks' contributions to the owners, reversed, take the solutions
 * back. */
Status schur_solve_each(int count, InterfaceSchur *const each[], bool transposed,
                        double *const vectors[], Error *error)
{
    SCRATCH_POOL(scratch);
    const InterfaceSchurPlan *plan = each[0]->plan;
    const int *start = plan->positions.start;
    int used = count;
    Message *messages = NEW(scratch, Message, count * (1 + plan->size));
    double **contributions = NEW(scratch, double *, count);
    for (int k = 0; k < count; k++) {
        size_t parts = (size_t)each[k]->parts, number = parts * sizeof(double);
        messages[k] = (Message){each[k]->owner, true,
                                pool_reserve(scratch, (size_t)plan->unknown_count, number),
                                number * plan->unknown_count};
        pack(each[k], vectors[k], messages[k].data);
        if (each[k]->owner != plan->comm->rank)
            continue;
        contributions[k] = pool_reserve(scratch, (size_t)start[plan->size], number);
        for (int r = 0; r < plan->size; r++)
            messages[used++] =
                (Message){plan->first + r, false, contributions[k] + parts * start[r],
                          number * (start[r + 1] - start[r])};
    }
    ranks_exchange(plan->comm, used, messages);
    Status status = solve_owned(count, each, transposed, contributions, error);
    for (int k = 0; k < used; k++)
        messages[k].is_outgoing = !messages[k].is_outgoing;
    ranks_exchange(plan->comm, used, messages);
    for (int k = 0; k < count; k++)
        unpack(each[k], messages[k].data, vectors[k]);
    return comm_agree(plan->comm, status, error);
}
