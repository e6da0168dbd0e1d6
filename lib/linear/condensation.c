/* Static condensation, with each element as a front that has no parent and no children. */
#include "linear/condensation.h"

#include <omp.h>

/* A thread's task is a run of elements. Several runs for each thread even out their loads. */
enum { RUNS_PER_THREAD = 8 };

struct CondensationPlan {
    const Pattern *pattern;
    FrontTree tree; /* front e is element e, and entry k of the update vectors belongs to link k */
    GatheredLists
        incoming; /* for each trace unknown, the links to it from elements with an interior */
};

struct Condensation {
    const CondensationPlan *plan;
    Fronts fronts;
};

static Front element_front(Pool *pool, const Pattern *pattern, int element)
{
    int interior = pattern_interior(pattern, element), links = pattern_links(pattern, element);
    int *unknowns = NEW(pool, int, interior + links);
    for (int i = 0; i < interior; i++)
        unknowns[i] = pattern->interior_start[element] + i;
    for (int i = 0; i < links; i++)
        unknowns[interior + i] = pattern->links[pattern->link_start[element] + i];
    return (Front){.pivots = interior,
                   .border = links,
                   .element = element,
                   .parent = -1,
                   .first = element,
                   .host = -1,
                   .unknowns = unknowns,
                   .update_start = (size_t)pattern->link_start[element]};
}

static GatheredLists incoming_links(Pool *pool, const Pattern *pattern)
{
    SCRATCH_POOL(scratch);
    int first = pattern->block_start[0], count = pattern_size(pattern) - first;
    int *start = NEW(pool, int, count + 1);
    for (int e = 0; e < pattern->element_count; e++)
        if (pattern_interior(pattern, e))
            for (int k = pattern->link_start[e]; k < pattern->link_start[e + 1]; k++)
                start[pattern->links[k] - first + 1]++;
    for (int i = 0; i < count; i++)
        start[i + 1] += start[i];
    int *items = NEW(pool, int, start[count]);
    int *next = pool_copy(scratch, start, (size_t)count + 1, sizeof *start);
    for (int e = 0; e < pattern->element_count; e++)
        if (pattern_interior(pattern, e))
            for (int k = pattern->link_start[e]; k < pattern->link_start[e + 1]; k++)
                items[next[pattern->links[k] - first]++] = k;
    return (GatheredLists){start, items};
}

const CondensationPlan *condensation_plan_new(Pool *pool, const Pattern *pattern)
{
    int count = pattern->element_count;
    CondensationPlan *plan = NEW(pool, CondensationPlan, 1);
    *plan = (CondensationPlan){.pattern = pattern,
                               .tree = {.count = count,
                                        .fronts = NEW(pool, Front, count),
                                        .update_size = (size_t)pattern->link_start[count]},
                               .incoming = incoming_links(pool, pattern)};
    for (int e = 0; e < count; e++)
        plan->tree.fronts[e] = element_front(pool, pattern, e);
    front_tree_locate_factors(&plan->tree);
    return plan;
}

Condensation *condensation_new(Pool *pool, const CondensationPlan *plan, Precision precision,
                               bool is_complex, bool is_on_disk)
{
    Condensation *condensation = NEW(pool, Condensation, 1);
    condensation->plan = plan;
    condensation->fronts = fronts_new(pool, &plan->tree, precision, is_complex, is_on_disk);
    return condensation;
}

FactorCost condensation_cost(const Pattern *pattern, int copies, Precision precision)
{
    Fill fill = {0};
    double scales = 0;
    for (int e = 0; e < pattern->element_count; e++) {
        double interior = pattern_interior(pattern, e), links = pattern_links(pattern, e);
        fill.entries += interior * (interior + 2 * links);
        fill.work += 2 * interior * (interior + links) * (interior + links);
        scales += 3 * interior + (interior > 0 ? links : 0);
    }
    return fronts_cost(fill, scales, copies, precision);
}

Status condensation_open(Pool *pool, Condensation *condensation, Error *error)
{
    return fronts_open(pool, &condensation->fronts, error);
}

bool condensation_eliminate(Condensation *condensation, int element, const ElementMatrix *matrix,
                            FrontalMatrix *schur_complement)
{
    bool is_regular = fronts_eliminate(&condensation->fronts, element, matrix);
    *schur_complement = condensation->fronts.updates[element];
    return is_regular;
}

static int run_start(const Condensation *condensation, int run, int runs)
{
    return (int)((int64_t)condensation->plan->tree.count * run / runs);
}

/* Each trace unknown sums its elements' update vectors in one order, on any number of threads. */
void condensation_reduce(const Condensation *condensation, bool transposed, double vector[])
{
    SCRATCH_POOL(scratch);
    const Fronts *fronts = &condensation->fronts;
    const GatheredLists incoming = condensation->plan->incoming;
    int first = condensation->plan->pattern->block_start[0];
    int size = pattern_size(condensation->plan->pattern);
    Substitution substitution = substitution_new(scratch, fronts, transposed, size, vector);
    substitution_reserve_updates(scratch, &substitution);
#pragma omp parallel
    {
        int runs = RUNS_PER_THREAD * omp_get_num_threads();
#pragma omp for schedule(dynamic)
        for (int run = 0; run < runs; run++)
            fronts->kernels->forward(&substitution, run_start(condensation, run, runs),
                                     run_start(condensation, run + 1, runs));
        for (int part = 0; part < fronts->parts; part++) {
            double *traces = substitution.vector[part] + first;
#pragma omp for nowait
            for (int i = 0; i < size - first; i++) {
                double sum = traces[i];
                for (int k = incoming.start[i]; k < incoming.start[i + 1]; k++)
                    sum += substitution_update(&substitution, (size_t)incoming.items[k], part);
                traces[i] = sum;
            }
        }
    }
}

void condensation_recover(const Condensation *condensation, bool transposed, double vector[])
{
    SCRATCH_POOL(scratch);
    const Fronts *fronts = &condensation->fronts;
    Substitution substitution = substitution_new(scratch, fronts, transposed,
                                                 pattern_size(condensation->plan->pattern), vector);
#pragma omp parallel
    {
        int runs = RUNS_PER_THREAD * omp_get_num_threads();
#pragma omp for schedule(dynamic) nowait
        for (int run = runs; run > 0; run--)
            fronts->kernels->backward(&substitution, run_start(condensation, run - 1, runs),
                                      run_start(condensation, run, runs));
    }
}
