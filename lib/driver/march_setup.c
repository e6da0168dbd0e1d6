/* Checking a march, and continuing it from an earlier march or from a periodic flow. */
#include "driver/march_setup.h"

#include "base/report.h"
#include "driver/band_pass.h"
#include "hdg/problem_setup.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"
#include "interface/time_domain_nonreflecting.h"
#include "io/case/document.h"
#include "model/case_motion.h"
#include "output/record.h"

#include <math.h>
#include <string.h>

/* Whether each key of `a` has the same value in `b`, apart from those that only say when to stop
 * and what to keep of the fields. */
static bool agrees_with(const Document *a, const Document *b)
{
    static const char *const ignored_keys[] = {"end", "periods", "periodic_tolerance", "snapshots"};
    for (const Section *section = a->sections; section < a->sections + a->count; section++)
        for (int k = 0; k < section->count; k++) {
            const Entry *entry = &section->entries[k], *counterpart = NULL;
            bool is_ignored = false;
            for (int n = 0; n < LENGTH(ignored_keys); n++)
                is_ignored |= !strcmp(entry->name, ignored_keys[n]);
            for (const Section *other = b->sections; other < b->sections + b->count; other++)
                if (!strcmp(other->kind, section->kind) && !strcmp(other->name, section->name))
                    counterpart = section_entry(other, entry->name);
            if (!is_ignored && (!counterpart || strcmp(counterpart->text, entry->text) != 0))
                return false;
        }
    return true;
}

static bool is_same_march(const Case *a, const Case *b)
{
    SCRATCH_POOL(scratch);
    Document first, second;
    document_parse(scratch, "", a->text, &first, &(Error){{0}});
    document_parse(scratch, "", b->text, &second, &(Error){{0}});
    return agrees_with(&first, &second) && agrees_with(&second, &first);
}

bool march_extend(const Dataset *source, Dataset *system)
{
    const Case *setup = system->setup;
    if (!source->record)
        return false;
    const TimeGrid *time_grid = source->state->time_grid;
    bool is_same = is_same_march(setup, source->setup);
    if (!is_same || setup->marching->end <=
                        time_grid->times[time_grid->count - 1] + 1e-3 * setup->marching->step) {
        report_note("the march starts again at t = 0 from the flow of %s, since %s", source->name,
                    is_same ? "that has already reached the end"
                            : "the case differs in more than its end");
        return false;
    }
    report_note("the march goes on from t = %g", time_grid->times[time_grid->count - 1]);
    system->state = source->state;
    system->record = source->record;
    system->boundary_waves = source->boundary_waves;
    system->boundary_wave_size = source->boundary_wave_size;
    system->band_pass = source->band_pass;
    system->band_pass_size = source->band_pass_size;
    system->convergence = source->convergence;
    system->progress.order = setup->order;
    return true;
}

typedef struct {
    const State *state;
    TimeGrid *time_level;
    Problem *problem;
} PeriodicFlow;

static Status sample_periodic_flow(Pool *pool, const void *context, double time, double **state,
                                   Error *error)
{
    const PeriodicFlow *flow = context;
    const Space *space = flow->problem->space;
    flow->time_level->times[0] = time;
    *state = transfer_import(pool, space,
                             state_at(pool, space->setup, flow->state, flow->time_level, time, 0));
    return problem_move(flow->problem, error);
}

Status march_initialize_boundary_waves(Pool *pool, const Space *space, const State *periodic,
                                       Dataset *system, Error *error)
{
    SCRATCH_POOL(scratch);
    PeriodicFlow flow = {periodic, time_grid_single_level(scratch, 0, space->setup->marching->step),
                         NULL};
    double *first;
    TRY(coupled_problem_new(scratch, space, flow.time_level, &flow.problem, error));
    TRY(sample_periodic_flow(scratch, &flow, 0, &first, error));
    NonreflectingState nonreflecting =
        nonreflecting_new(scratch, flow.problem->interfaces, 0, first, 0, NULL);
    TRY(nonreflecting_fit(&nonreflecting, sample_periodic_flow, &flow, error));
    system->boundary_wave_size = nonreflecting.size;
    system->boundary_waves = pool_copy(pool, nonreflecting.memory, (size_t)nonreflecting.size,
                                       sizeof *nonreflecting.memory);
    if (space->setup->absorption && !space->setup->marching->from_steady) {
        BandPassMemory memory = band_pass_memory_of_periodic_flow(
            pool, space, periodic->time_grid, transfer_import(scratch, space, periodic));
        system->band_pass_size = memory.size;
        system->band_pass = memory.values;
    }
    return STATUS_OK;
}

Status march_check_setup(const Space *space, bool with_matrix, Error *error)
{
    SCRATCH_POOL(scratch);
    const Marching *march = space->setup->marching;
    if (with_matrix)
        return FAIL(error,
                    "--matrix cannot go with %s, whose matrix changes at every stage; leave it out",
                    march->scheme->name);
    Table *record;
    Problem *problem;
    TimeGrid *time_level = time_grid_single_level(scratch, 0, march->step);
    TRY(record_new(scratch, space->setup, &record, error));
    TRY(coupled_problem_new(scratch, space, time_level, &problem, error));
    for (int n = 0; n < MARCH_CHECKS; n++) {
        time_level->times[0] = motion_check_time(march, n);
        TRY(problem_move(problem, error));
    }
    return STATUS_OK;
}
