/* The weights of the equations, and sums of weighted squares. */
#include "hdg/norm.h"

#include "hdg/quadrature_block.h"

#include <math.h>
#include <string.h>

/* Each equation is divided by a signal speed times an area. The speed comes from the free stream,
 * so that a norm means the same whatever the initial condition. */
static void weigh_by_fluxes(const Problem *problem)
{
    const Space *space = problem->space;
    const Pattern *pattern = &space->pattern;
    for (int e = 0; e < space->cell_count; e++) {
        const Cell *cell = &space->cells[e];
        const Geometry *geometry = problem_element_instant(problem, e, 0)->geometry;
        QuadratureBlock block = problem_quadrature_block(problem, e, 0, VOLUME);
        RealPoint point = {0};
        quadrature_block_point(&block, cell->reference, geometry, 0, &point);
        memcpy(point.state, space->physics->stream.conserved, sizeof point.state);
        double speed = space->physics->equations->signal_speed(space->physics, &point), area = 0;
        problem->signal_rates[e] = speed / geometry->size;
        for (int s = 0; s < cell->reference->side_count; s++) {
            double weight = 1 / (sqrt(problem->norm_terms) * speed * geometry->side_areas[s]);
            area += geometry->side_areas[s];
            for (int i = pattern->block_start[cell->sides[s].trace];
                 i < pattern->block_start[cell->sides[s].trace + 1]; i++)
                problem->norm_weights[i] =
                    problem->norm_weights[i] > 0 ? fmin(problem->norm_weights[i], weight) : weight;
        }
        for (int i = pattern->interior_start[e]; i < pattern->interior_start[e + 1]; i++)
            problem->norm_weights[i] = 1 / (sqrt(problem->norm_terms) * speed * area);
    }
    halo_exchange(pattern, REDUCE_MIN, 1, problem->norm_weights);
}

void problem_set_norm_weights(Problem *problem)
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    problem->norm_terms = (double)(space->mesh->element_count + space->trace_total) *
                          space->components * problem->time_grid->count;
    if (equations_have_flux(space->physics->equations))
        weigh_by_fluxes(problem);
    if (problem_norm_is_relative(problem))
        problem_rescale_norm(problem, NEW(scratch, double, problem->size));
}

bool problem_norm_is_relative(const Problem *problem)
{
    return problem->space->physics->equations->residual_scales;
}

/* The first mode is constant, and stands for the element's mean. */
static ResidualScales element_scales(const Problem *problem, const double state[], int element)
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    const Physics *physics = space->physics;
    const Reference *r = space->cells[element].reference;
    const TimeGrid *time_grid = problem_time_grid(problem, element);
    RealPoint *means = NEW(scratch, RealPoint, time_grid->count);
    for (int n = 0; n < time_grid->count; n++) {
        const double *modes =
            &state[(size_t)n * space->size + space->pattern.interior_start[element]];
        means[n].time = time_grid->times[n];
        for (int c = 0; c < space->components; c++)
            means[n].state[c] = physics->scale[c] * r->basis.value[0] * modes[c * r->modes];
    }
    return physics->equations->residual_scales(physics, time_grid->count, means,
                                               time_grid->time_scale > 0);
}

void problem_rescale_norm(const Problem *problem, const double state[])
{
    const Space *space = problem->space;
    if (!problem_norm_is_relative(problem))
        return;
    for (int e = 0; e < space->cell_count; e++) {
        ResidualScales scales = element_scales(problem, state, e);
        double volume = problem_element_instant(problem, e, 0)->geometry->volume;
        double *weights = &problem->norm_weights[space->pattern.interior_start[e]];
        int modes = space->cells[e].reference->modes;
        problem->signal_rates[e] = scales.rate;
        for (int i = 0; i < space->components * modes; i++)
            weights[i] = space->physics->scale[i / modes] / scales.size[i / modes] /
                         (sqrt(problem->norm_terms) * scales.rate * volume);
    }
}

static double weighted_squares(const Problem *problem, const double residual[], int instant,
                               int first, int end)
{
    double sum = 0;
    for (int i = first; i < end; i++) {
        double weighted =
            problem->norm_weights[i] * residual[(size_t)instant * problem->space->size + i];
        sum += weighted * weighted;
    }
    return sum;
}

double problem_norm(const Problem *problem, const double residual[])
{
    const Pattern *pattern = &problem->space->pattern;
    const Halo *halo = pattern->halo;
    double sum = 0;
    for (int n = 0; n < problem->time_grid->count; n++) {
        sum += weighted_squares(problem, residual, n, 0, problem->space->size);
        for (int k = 0; halo && k < halo->count; k++) { /* two ranks count each shared trace */
            const int *block = &pattern->block_start[halo->blocks[k]];
            sum -= weighted_squares(problem, residual, n, block[0], block[1]) / 2;
        }
    }
    return sqrt(comm_sum(space_comm(problem->space), sum));
}

double problem_dot(const Problem *problem, const double x[], const double y[])
{
    return pattern_dot(&problem->space->pattern, problem->size, x, y);
}

/* The imbalance of an element's first few components at the worst instant, relative to the flux of
 * their scales through its sides. */
static double imbalance(const Problem *problem, const double residual[], int element,
                        int components)
{
    int first = problem->space->pattern.interior_start[element];
    int end = first + components * problem->space->cells[element].reference->modes;
    double largest = 0;
    for (int n = 0; n < problem->time_grid->count; n++)
        largest = fmax(largest, weighted_squares(problem, residual, n, first, end));
    return sqrt(problem->norm_terms * largest);
}

double problem_mass_imbalance(const Problem *problem, const double residual[], int element)
{
    return problem->signal_rates[element] * imbalance(problem, residual, element, 1);
}

int problem_worst_element(const Problem *problem, const double residual[])
{
    int worst = 0;
    double largest = 0;
    for (int e = 0; e < problem->space->cell_count; e++) {
        double own = imbalance(problem, residual, e, problem->space->components);
        worst = own > largest ? e : worst;
        largest = fmax(largest, own);
    }
    return comm_argmax(space_comm(problem->space), largest, problem->space->cells[worst].element);
}
