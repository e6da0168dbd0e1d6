/* The initial condition of a system, from the formulas of [initial] or from another solution. */
#include "driver/initial_condition.h"

#include "base/machine.h"
#include "base/report.h"
#include "driver/harmonics_check.h"
#include "driver/march_setup.h"
#include "hdg/admissibility.h"
#include "hdg/problem_setup.h"
#include "hdg/projection.h"
#include "hdg/residual.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"
#include "nonlinear/newton.h"
#include "time/sampled_grid.h"

#include <math.h>
#include <string.h>

/* The scale of a disturbance of component c. Those of the momentum and the energy scale with the
 * free stream's speed if `by_speed`, and else with the signal speed. */
static double disturbance_scale(const Physics *physics, bool by_speed, int c)
{
    const FreeStream *stream = &physics->stream;
    double speed = by_speed ? stream->speed : physics->speed_scale;
    if (!physics->equations->is_flow)
        return 1;
    if (c > physics->dim)
        return stream->density * (speed * speed / stream->grueneisen);
    return c > 0 ? stream->density * speed : stream->density;
}

/* Adds that much energy for each unit of density above the free stream's. */
static void add_energy(State *state, const Samples *part, const Physics *physics, double energy)
{
    if (!physics->equations->is_flow)
        return;
    const double *density = state_values(state, part, 0, 0);
    double *values = state_values(state, part, physics->dim + 1, 0);
    for (int64_t i = 0; i < state->time_grid->count * part->points; i++)
        values[i] += energy * (density[i] - physics->stream.density);
}

/* Copies the source's transported scalars, in the new scales. */
static void rescale_turbulence(const State *source, const Samples *old, const Physics *from,
                               const Physics *to, const State *state, const Samples *part)
{
    for (int c = to->dim + 2; c < from->components && c < to->components; c++)
        for (int64_t i = 0; i < state->time_grid->count * part->points; i++)
            state_values(state, part, c, 0)[i] =
                state_values(source, old, c, 0)[i] * to->scale[c] / from->scale[c];
}

/* The source's state for the target's free stream. It keeps the scaled disturbance of the free
 * stream, and so roughly the pressure coefficient, when the Mach number, the incidence, the fluid
 * or the units change. */
static State *change_conditions(Pool *pool, const State *source, const Physics *from,
                                const Case *target)
{
    const Physics *to = &target->physics;
    State *state = state_new(pool, target->mesh, source->order, to->components, source->time_grid);
    int common = to->components - to->equations->turbulence.count;
    bool by_speed = from->stream.speed > 0 && to->stream.speed > 0;
    const Samples *parts[] = {&state->elements, &state->faces},
                  *olds[] = {&source->elements, &source->faces};
    for (int k = 0; k < LENGTH(parts); k++) {
        int64_t count = state->time_grid->count * parts[k]->points;
        memcpy(parts[k]->values, olds[k]->values, sizeof(double) * common * count);
        add_energy(state, parts[k], from, -from->stream.isobaric_energy);
        for (int c = 0; c < common; c++) {
            double ratio =
                disturbance_scale(to, by_speed, c) / disturbance_scale(from, by_speed, c);
            double offset = to->stream.axial[c] - ratio * from->stream.axial[c];
            double *values = state_values(state, parts[k], c, 0);
            for (int64_t i = 0; i < count; i++)
                values[i] = ratio * values[i] + offset;
        }
        add_energy(state, parts[k], to, to->stream.isobaric_energy);
        rescale_turbulence(source, olds[k], from, to, state, parts[k]);
    }
    return state;
}

/* The frequencies of all blade rows. */
static Frequencies case_frequencies(Pool *pool, const Case *setup)
{
    Frequencies all = {0};
    for (int r = 0; r < setup->row_count; r++) {
        Frequencies own = time_grid_part(setup->time_grid, r)->set;
        for (int k = 0; k < own.count; k++)
            frequencies_add(pool, &all, own.values[k]);
    }
    return frequencies_sorted(pool, all);
}

/* The Fourier analysis of the last window of a march; null if the snapshots do not cover the
 * window. */
static const TimeGrid *analyze_end(Pool *pool, const TimeGrid *time_grid, Frequencies set,
                                   double window)
{
    if (!(window > 0) ||
        !sampled_grid_covers(time_grid, time_grid->times[time_grid->count - 1] - window))
        return NULL;
    return sampled_grid_analyze(pool, time_grid, set, window);
}

/* The last period of a march, analysed for a spectral solve; or null. A forced march oscillates at
 * its own frequencies, which are scaled to the target's. Where it names none, or nothing forces
 * it, the target's frequencies are the better guess of those that it has. */
static const TimeGrid *analyze_march(Pool *pool, const Dataset *source, const Case *target)
{
    const TimeGrid *time_grid = source->state->time_grid;
    const Marching *march = source->setup->marching;
    const TimeGrid *last = analyze_end(pool, time_grid, march->set, march->window);
    Frequencies wanted = case_frequencies(pool, target);
    if (!wanted.count)
        return last;
    double window = sampled_grid_window(wanted);
    const TimeGrid *other = analyze_end(pool, time_grid, wanted, window);
    if (other && other->set.count && (!last || harmonics_are_unforced(source->setup)))
        return other;
    if (!last && !other)
        report_note(
            "the solve starts from the last instant of %s, without its oscillation: the snapshots "
            "cover a time of %g, and the case's frequencies need %g; march for longer",
            source->name, time_grid->span, window);
    else if (!last || !last->set.count)
        report_note("the solve starts from %s without its oscillation: the snapshots are too far "
                    "apart for the case's frequencies; raise snapshots in its [time]",
                    source->name);
    return last;
}

/* The instants of the source that the target starts from. A march starts from the flow at t = 0.
 * For a marched source that is the end of its last whole period, or else its end. A spectral solve
 * starts from the Fourier analysis of that period. */
static const State *select_instants(Pool *pool, const Dataset *source, const Case *target)
{
    const TimeGrid *time_grid = source->state->time_grid;
    const Marching *march = source->setup->marching;
    double end = time_grid->times[time_grid->count - 1], window = march ? march->window : 0;
    bool has_window = march && window > 0 && sampled_grid_covers(time_grid, end - window);
    const State *state = state_repeat(pool, source->setup, source->state, target->mesh);
    if (target->marching) {
        bool repeats =
            has_window && (!march->set.count || window == frequencies_period(march->set));
        double time = 0;
        if (march)
            time = repeats ? window * floor(end / window + 1e-9) : end;
        return state_at(pool, target, state, target->time_grid, time, 0);
    }
    const TimeGrid *last = march ? analyze_march(pool, source, target) : NULL;
    if (!last)
        return state;
    double *selection = NEW(pool, double, (last->count * time_grid->count));
    const double **weights = NEW(pool, const double *, target->row_count);
    for (int n = 0; n < last->count; n++)
        selection[n * time_grid->count + time_grid->count - last->count + n] = 1;
    for (int r = 0; r < target->row_count; r++)
        weights[r] = selection;
    return state_resample(pool, target, state, last, weights);
}

static Status project_source(Pool *pool, const Dataset *source, const Problem *problem,
                             double **vector, ContinuationProgress *progress, Error *error)
{
    const Physics *from = &source->setup->physics, *to = problem->space->physics;
    if (from->equations->is_flow != to->equations->is_flow || from->dim != to->dim)
        return FAIL(error,
                    "%s holds a state of %s, from which %s cannot start; give the mesh alone",
                    source->name, from->equations->name, to->equations->name);
    const State *state = select_instants(pool, source, problem->space->setup);
    *vector = transfer_project(pool, problem,
                               change_conditions(pool, state, from, problem->space->setup));
    /* A flow of other equations is a poor guess, and goes through every start-up stage. */
    if (from->equations == to->equations)
        *progress = (ContinuationProgress){
            .order = (int)fmin(source->progress.order, problem->space->order),
            .harmonics = (int)fmin(state->time_grid->set.count, problem->time_grid->set.count),
            .has_slip_walls = source->progress.has_slip_walls};
    return STATUS_OK;
}

static Status store_matrix(Pool *pool, Space *space, const Problem *problem, const double state[],
                           Triplets **matrix, Error *error)
{
    SCRATCH_POOL(scratch);
    pattern_order(pool, &space->pattern);
    TRY(machine_require_memory(
        newton_memory(space, problem->time_grid, LINEAR_DIRECT),
        "leave out --matrix, or lower the order, the harmonics or the number of elements", error));
    Jacobian *jacobian = jacobian_new(scratch, problem);
    double *residual = NEW(scratch, double, problem->size);
    problem_residual(problem, state, residual);
    jacobian_linearize(jacobian, state);
    return direct_export(pool, jacobian, residual, matrix, error);
}

/* Whether [initial] is a better start than a solution of other equations. A turbulence model cannot
 * use another's variables, and an inviscid flow never sheds the boundary layers that it starts
 * with. */
static bool is_unsuitable_source(const Equations *from, const Equations *to)
{
    return from != to && from->is_flow && to->is_flow &&
           (to->turbulence.count || (from->is_viscous && !to->is_viscous));
}

/* Sets the first `count` instants of a vector from [initial], and makes all of it physical. */
static Status complete_initial_state(const Problem *problem, int count, double vector[],
                                     Error *error)
{
    for (int n = 0; n < count; n++)
        TRY(project_initial_condition(problem, n, vector, error));
    return problem_make_admissible(problem, vector, error);
}

Status initial_condition_from_case(Pool *pool, const Space *space, const State **state,
                                   Error *error)
{
    SCRATCH_POOL(scratch);
    const TimeGrid *time_grid = space->setup->time_grid;
    Problem *problem;
    TRY(coupled_problem_new(scratch, space, time_grid, &problem, error));
    double *vector = NEW(scratch, double, problem->size);
    TRY(complete_initial_state(problem, time_grid->count, vector, error));
    *state = transfer_export(pool, space, time_grid, vector);
    return STATUS_OK;
}

Status initial_condition_set(Pool *pool, const Dataset *source, bool with_matrix, Dataset *system,
                             Error *error)
{
    SCRATCH_POOL(scratch);
    const Case *setup = system->setup;
    int instants = setup->time_grid->count;
    Space *space;
    Problem *problem;
    TRY(space_new(scratch, setup, setup->order, &space, error));
    TRY(machine_require_memory(problem_memory(space, instants) +
                                   4.0 * instants * space->size * sizeof(double),
                               "lower the order, the harmonics or the number of elements", error));
    if (setup->marching)
        TRY(march_check_setup(space, with_matrix, error));
    if (setup->marching && march_extend(source, system))
        return STATUS_OK;
    TRY(coupled_problem_new(scratch, space, setup->time_grid, &problem, error));

    double *state = NULL;
    bool is_solved =
        source->state && source->progress.order > 0; /* else it is only an older guess */
    if (is_solved &&
        is_unsuitable_source(source->setup->physics.equations, setup->physics.equations)) {
        report_note("%s starts from [initial], which suits it better than the %s of %s",
                    setup->physics.equations->name, source->setup->physics.equations->name,
                    source->name);
        is_solved = false;
    }
    if (is_solved)
        TRY(project_source(scratch, source, problem, &state, &system->progress, error));
    else
        state = NEW(scratch, double, problem->size);
    TRY(complete_initial_state(problem, is_solved ? setup->time_grid->fixed_count : instants, state,
                               error));
    system->state = transfer_export(pool, space, setup->time_grid, state);
    if (is_solved && setup->marching && (problem->interfaces || setup->absorption) &&
        !source->setup->marching && source->state->time_grid->count > 1) {
        const State *periodic = change_conditions(
            scratch, state_repeat(scratch, source->setup, source->state, setup->mesh),
            &source->setup->physics, setup);
        TRY(march_initialize_boundary_waves(pool, space, periodic, system, error));
    }
    return with_matrix ? store_matrix(pool, space, problem, state, &system->matrix, error)
                       : STATUS_OK;
}
