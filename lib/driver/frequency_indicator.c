/* The residual of the solution's interpolant between its instants, and its Fourier coefficients. */
#include "driver/frequency_indicator.h"

#include "base/machine.h"
#include "driver/incident_waves.h"
#include "hdg/norm.h"
#include "hdg/problem_setup.h"
#include "hdg/residual.h"
#include "hdg/transfer.h"
#include "interface/coupled_problem.h"
#include "model/rows.h"
#include "time/instants.h"

#include <cblas.h>
#include <math.h>

/* Extra samples keep the frequencies beyond the candidates from aliasing onto them. */
enum { OVERSAMPLING = 2 };

/* A periodic solution's Fourier interpolant, and a problem at one instant in which to evaluate its
 * residual. */
typedef struct {
    const TimeGrid *solved;
    const double *vector; /* at the instants of `solved` */
    TimeGrid *instant;
    Problem *problem;
    double *state, *stage_rhs, *residual;
    IncidentWaves incident_waves;
} Interpolant;

/* Sets one row's part of the state at a time, and of stage_rhs, which is -du/dt. */
static void interpolate(const Interpolant *p, int row, double time)
{
    SCRATCH_POOL(scratch);
    const Space *space = p->problem->space;
    const TimeGrid *time_grid = time_grid_part(p->solved, row);
    int count = time_grid->count;
    double *weights = time_grid_weights(scratch, time_grid, time),
           *rate_weights = NEW(scratch, double, count);
    cblas_dgemv(CblasRowMajor, CblasTrans, count, count, 1, time_grid->derivative, count, weights,
                1, 0, rate_weights, 1);
    for (const RowRange *s = space->row_ranges; s < space->row_ranges + space->row_range_count;
         s++) {
        if (s->row != row)
            continue;
        cblas_dgemv(CblasRowMajor, CblasTrans, count, s->end - s->first, 1, p->vector + s->first,
                    space->size, weights, 1, 0, p->state + s->first, 1);
        cblas_dgemv(CblasRowMajor, CblasTrans, count, s->end - s->first, -1, p->vector + s->first,
                    space->size, rate_weights, 1, 0, p->stage_rhs + s->first, 1);
    }
}

/* Chaurasia's equations 5.12 and 5.13: leaves the modes of r = M^-1 residual in the elements' part
 * of the residual. */
static Status evaluate(Interpolant *p, double time, Error *error)
{
    const Space *space = p->problem->space;
    for (int r = 0; r < space->setup->row_count; r++)
        interpolate(p, r, time);
    incident_waves_add(&p->incident_waves, time, p->state);
    p->instant->times[0] = time;
    TRY(problem_move(p->problem, error));
    problem_lifted_residual(p->problem, p->state, p->residual);
    if (!isfinite(problem_norm(p->problem, p->residual)))
        return FAIL(
            error,
            "between its instants, at t = %g, the solution is not physical; solve with more "
            "of the forcing's frequencies, or with oversampling",
            time);
#pragma omp parallel for schedule(dynamic, 8)
    for (int e = 0; e < space->cell_count; e++)
        geometry_solve_mass(problem_element_instant(p->problem, e, 0)->geometry,
                            space->cells[e].reference->modes, space->components,
                            &p->residual[space->pattern.interior_start[e]]);
    return STATUS_OK;
}

/* A scalar's indicator is in its own units. */
static double unit_of(const Physics *physics)
{
    return physics->equations->is_flow ? 1 : physics->scale[0];
}

/* The largest amplitude at an element's nodes, from the modes of the cosine and of the sine. */
static double largest_amplitude(const Tabulation *lattice, int components, const double cosine[],
                                const double sine[])
{
    double largest = 0;
    for (int c = 0, modes = lattice->functions; c < components; c++)
        for (int p = 0; p < lattice->points; p++)
            largest = fmax(
                largest,
                hypot(cblas_ddot(modes, &cosine[c * modes], 1, &lattice->value[p], lattice->points),
                      cblas_ddot(modes, &sine[c * modes], 1, &lattice->value[p], lattice->points)));
    return largest;
}

/* Chaurasia's equation 5.14, from coefficients [candidates][2][the elements' unknowns]. */
static void maximize(const Space *space, const double coefficients[], FrequencyIndicator *indicator)
{
    SCRATCH_POOL(scratch);
    size_t width = (size_t)space->pattern.block_start[0];
    int count = indicator->candidates.count;
    double unit = unit_of(space->physics);
    Tabulation lattices[SHAPE_COUNT] = {0};
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++)
        if (space->references[shape])
            lattices[shape] = basis_modal(scratch, shape, space->order,
                                          points_lattice(scratch, shape, space->order));
#pragma omp parallel for collapse(2)
    for (int z = 0; z < indicator->zones.count; z++)
        for (int k = 0; k < count; k++)
            for (int member = 0; member < indicator->zones.items[z].count; member++) {
                int e = indicator->zones.items[z].members[member];
                const double *cosine =
                    &coefficients[2 * k * width + space->pattern.interior_start[e]];
                double *value = &indicator->values[z * count + k];
                *value = fmax(*value,
                              unit * largest_amplitude(&lattices[space->cells[e].reference->shape],
                                                       space->components, cosine, cosine + width));
            }
}

/* A mesh without zones counts as one zone. */
static Groups zones_of(Pool *pool, const Case *setup, int row)
{
    const Mesh *mesh = setup->mesh;
    if (mesh->zones.count && row == NONE)
        return mesh->zones;
    Group *all = NEW(pool, Group, 1);
    if (row != NONE) {
        *all = setup->rows[row].elements;
        all->name = setup->rows[row].name;
        return (Groups){1, all};
    }
    *all = (Group){"all", 0, mesh->element_count, NEW(pool, int, mesh->element_count)};
    for (int e = 0; e < mesh->element_count; e++)
        all->members[e] = e;
    return (Groups){1, all};
}

/* The set's own frequencies are fitted too, since the residual has aliases there. */
static TimeGrid *sample_times(Pool *pool, Frequencies set, Frequencies candidates)
{
    Frequencies all = {0};
    for (int k = 0; k < set.count + candidates.count; k++)
        *APPEND(pool, all.values, all.count) =
            k < set.count ? set.values[k] : candidates.values[k - set.count];
    all = frequencies_sorted(pool, all);
    int count = OVERSAMPLING * (2 * all.count + 1);
    return time_grid_at(pool, all, count, instants_spread(pool, all, count), 0);
}

static Status transform_residual(Interpolant *interpolant, const TimeGrid *samples,
                                 Frequencies candidates, double coefficients[], Error *error)
{
    SCRATCH_POOL(scratch);
    int width = interpolant->problem->space->pattern.block_start[0];
    double *factors = NEW(scratch, double, 2 * candidates.count);
    for (int n = 0; n < samples->count; n++) {
        TRY(evaluate(interpolant, samples->times[n], error));
        for (int k = 0; k < 2 * candidates.count; k++) {
            int row = 1 + 2 * frequencies_find(samples->set, candidates.values[k / 2]) + k % 2;
            factors[k] = samples->analysis[row * samples->count + n];
        }
        cblas_dger(CblasRowMajor, 2 * candidates.count, width, 1, factors, 1, interpolant->residual,
                   1, coefficients, width);
    }
    return STATUS_OK;
}

/* The rate that the solver's last residual would be, in the element where that is largest. */
static double estimate_noise(const Dataset *solution, const Interpolant *interpolant)
{
    const Table *steps = solution->convergence;
    const Problem *problem = interpolant->problem;
    const Space *space = problem->space;
    double residual = steps->row_count ? steps->rows[steps->row_count - 1][STEP_RESIDUAL] : 0,
           largest = 0;
    problem_rescale_norm(problem, interpolant->state);
    for (int e = 0; e < space->cell_count; e++)
        largest = fmax(largest, 1 / (problem->norm_weights[space->pattern.interior_start[e]] *
                                     problem_element_instant(problem, e, 0)->geometry->volume));
    return 10 * fmax(residual, 1e-12) * largest / sqrt(problem->norm_terms) *
           unit_of(space->physics);
}

static Status measure_row(Pool *pool, const Dataset *solution, int row,
                          FrequencyIndicator *indicator, Error *error)
{
    SCRATCH_POOL(scratch);
    const Case *setup = solution->setup;
    const State *state = solution->state;
    Frequencies candidates = frequency_candidates(pool, setup, row);
    *indicator = (FrequencyIndicator){row, candidates, .zones = zones_of(pool, setup, row)};
    indicator->values = NEW(pool, double, indicator->zones.count *candidates.count);
    if (!candidates.count)
        return STATUS_OK;

    Space *space;
    TRY(space_new(scratch, setup, state->order, &space, error));
    size_t numbers = 2 * (size_t)candidates.count * space->pattern.block_start[0];
    TRY(machine_require_memory((double)numbers * sizeof(double) + problem_memory(space, 1),
                               "indicate on a solution of lower order", error));
    const TimeGrid *samples = sample_times(
        scratch, time_grid_part(setup->time_grid, row == NONE ? 0 : row)->set, candidates);
    Interpolant interpolant = {.solved = state->time_grid,
                               .vector = transfer_import(scratch, space, state),
                               .instant = time_grid_single_level(scratch, 0, samples->time_scale),
                               .state = NEW(scratch, double, space->size),
                               .stage_rhs = NEW(scratch, double, space->size),
                               .residual = NEW(scratch, double, space->size)};
    TRY(coupled_problem_new(scratch, space, interpolant.instant, &interpolant.problem, error));
    interpolant.problem->stage_rhs = interpolant.stage_rhs;
    interpolant.incident_waves =
        incident_waves_find(scratch, space, state->time_grid, interpolant.vector, row, candidates);
    double *coefficients = NEW(scratch, double, numbers);
    TRY(transform_residual(&interpolant, samples, candidates, coefficients, error));
    maximize(space, coefficients, indicator);
    indicator->noise = estimate_noise(solution, &interpolant);
    return STATUS_OK;
}

/* Rows that do not move relative to each other, and have no sets of their own, keep one set between
 * them. */
static bool rows_share_a_set(const Case *setup)
{
    bool has_one_set = !setup->time_grid->parts;
    for (const Row *row = setup->rows; row < setup->rows + setup->row_count; row++)
        has_one_set &= row->speed == setup->rows->speed && !row_has_own_set(row);
    return has_one_set;
}

Status indicators_measure(Pool *pool, const Dataset *solution, FrequencyIndicators *indicators,
                          Error *error)
{
    if (solution->setup->marching)
        return FAIL(error,
                    "it was marched by %s, and has no set of frequencies to adapt; solve with "
                    "scheme = spectral",
                    solution->setup->marching->scheme->name);

    const Case *setup = solution->setup;
    bool has_one_set = rows_share_a_set(setup);
    *indicators = (FrequencyIndicators){has_one_set ? 1 : setup->row_count,
                                        NEW(pool, FrequencyIndicator, setup->row_count)};
    for (int k = 0; k < indicators->count; k++)
        TRY(measure_row(pool, solution, has_one_set ? NONE : setup->row_order[k],
                        &indicators->items[k], error));
    return STATUS_OK;
}

Table *indicators_table(Pool *pool, const FrequencyIndicators *indicators)
{
    Table *table = table_new(pool, "zone");
    table_add_column(table, (Column){"frequency", "1", "a candidate"});
    table_add_column(table, (Column){"indicator", "1", "the residual's amplitude there"});
    for (const FrequencyIndicator *i = indicators->items; i < indicators->items + indicators->count;
         i++)
        for (int k = 0, count = i->candidates.count; k < i->zones.count * count; k++) {
            double *row = table_add_row(table, i->zones.items[k / count].name);
            row[0] = i->candidates.values[k % count];
            row[1] = i->values[k];
        }
    return table;
}
