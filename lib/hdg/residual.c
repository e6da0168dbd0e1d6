/* Sweeps over all elements and instants. Chaurasia (2014), equation 2.14. */
#include "hdg/residual.h"

#include "hdg/gust.h"
#include "interface/interface_jacobian.h"
#include "linear/dense.h"

#include <math.h>
#include <string.h>

void problem_assemble(const Problem *problem, Elementwise *elementwise, const void *context,
                      const double x[], double y[])
{
    SCRATCH_POOL(shared);
    const Space *space = problem->space;
    const Pattern *pattern = &space->pattern;
    int first = problem->time_grid->fixed_count, instants = problem->time_grid->count;
    size_t size = (size_t)space->size, links = (size_t)pattern->link_start[space->cell_count];
    size_t traces = (size_t)pattern->block_start[0];
    double *shares = pool_reserve(shared, instants * links, sizeof *shares);
    memset(y, 0, first * size * sizeof *y);
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        Local local = local_new(own, problem, physics_gradients(space->physics));
#pragma omp for schedule(dynamic, 8)
        for (int e = 0; e < space->cell_count; e++)
            for (int n = first; n < instants; n++) {
                if (n >= problem_time_grid(problem, e)->count) {
                    memset(&y[n * size + pattern->interior_start[e]], 0,
                           sizeof *y * pattern_interior(pattern, e));
                    memset(&shares[n * links + pattern->link_start[e]], 0,
                           sizeof *y * pattern_links(pattern, e));
                    continue;
                }
                local_select(&local, e, n);
                elementwise(&local, context, x, &y[n * size + pattern->interior_start[e]],
                            &shares[n * links + pattern->link_start[e]]);
            }
#pragma omp for
        for (int n = first; n < instants; n++) {
            memset(&y[n * size + traces], 0, (size - traces) * sizeof *y);
            for (size_t k = 0; k < links; k++)
                y[n * size + pattern->links[k]] += shares[n * links + k];
        }
    }
    halo_exchange(pattern, COMBINE_SUM, instants - first, &y[first * size]);
}

void problem_add_elements(const Problem *problem, const Group *elements, Elementwise *elementwise,
                          const void *context, const double x[], double y[])
{
    const Pattern *pattern = &problem->space->pattern;
    halo_clear_copies(pattern, problem->time_grid->count, y);
#pragma omp parallel if (problem->time_grid->count > 1)
    {
        SCRATCH_POOL(own);
        Local local = local_new(own, problem, physics_gradients(problem->space->physics));
        double *rows = NEW(own, double, pattern_largest_element(pattern));
#pragma omp for schedule(dynamic)
        for (int n = 0; n < problem->time_grid->count; n++)
            for (int k = 0; k < elements->count; k++) {
                int e = elements->members[k], interior = pattern_interior(pattern, e);
                double *sum = &y[(size_t)n * problem->space->size];
                if (n >= problem_time_grid(problem, e)->count)
                    continue;
                local_select(&local, e, n);
                elementwise(&local, context, x, rows, rows + interior);
                for (int i = 0; i < interior; i++)
                    sum[pattern->interior_start[e] + i] += rows[i];
                for (int i = 0; i < pattern_links(pattern, e); i++)
                    sum[pattern->links[pattern->link_start[e] + i]] += rows[interior + i];
            }
    }
    halo_exchange(pattern, COMBINE_SUM, problem->time_grid->count, y);
}

/* Between elements, a trace's equation is that the fluxes out of both sides cancel. */
static void evaluate_physics(Local *local, const Physics *physics)
{
    const Reference *r = local->reference;
    int m = local->components, volume = r->volume_points;
    for (int index = 0; index <= r->side_count; index++) {
        QuadratureBlock patch =
            problem_quadrature_block(local->problem, local->element, local->instant, index);
        RealPoint point = {0};
        int count = local_outputs(local, &patch), points = patch.end - patch.first;
        double *results = local->results;
        size_t bytes = points * sizeof *results;
        for (int p = 0; p < points; p++) {
            double out[MAX_KERNEL_OUTPUTS];
            local_point(local, &patch, patch.first + p, &point);
            patch.kernel.real(physics, &point, out);
            for (int k = 0; k < count; k++)
                results[k * points + p] = out[k];
        }
        local_weigh(local, &patch, 1, results, points);
        for (int k = 0; k < count && index == VOLUME; k++)
            memcpy(&local->loads[k % m * local->load_count + k / m * volume], &results[k * points],
                   bytes);
        for (int c = 0; c < m && index != VOLUME; c++) {
            memcpy(&local->loads[c * local->load_count + r->dim * volume + patch.first],
                   &results[c * points], bytes);
            memcpy(&local->equations[c * r->side_points + patch.first - volume],
                   &results[(count - m + c) * points], bytes);
        }
        if (physics->has_gust && index != VOLUME && !patch.boundary)
            gust_balance_side(local, &patch);
    }
}

static void evaluate_element(Local *local, const void *physics, const double x[], double interior[],
                             double shares[])
{
    local_interpolate(local, x);
    evaluate_physics(local, physics);
    local_integrate(local, interior, shares);
}

static void evaluate_and_lift(Local *local, const void *physics, const double x[],
                              double interior[], double shares[])
{
    const Reference *r = local->reference;
    local_interpolate(local, x);
    evaluate_physics(local, physics);
    for (int s = 0; s < r->side_count; s++)
        for (int c = 0; c < local->components && local->cell->sides[s].boundary; c++)
            for (int k = 0, p = r->sides[s].first_point; k < r->sides[s].points; k++, p++)
                local->loads[c * local->load_count + r->dim * r->volume_points + p] -=
                    local->equations[c * r->side_points + p - r->volume_points];
    local_integrate(local, interior, shares);
}

/* y += M (D x - known) for one moment, and its absorbing layer. The difference comes first, since
 * it is small. */
static void add_stage_terms(const Problem *problem, const double x[], double y[])
{
    SCRATCH_POOL(scratch);
    const Space *space = problem->space;
    double *rate = NEW(scratch, double, space->pattern.block_start[0]);
#pragma omp parallel for
    for (int e = 0; e < space->cell_count; e++) {
        int modes = space->cells[e].reference->modes, first = space->pattern.interior_start[e];
        for (int i = first; i < space->pattern.interior_start[e + 1]; i++)
            rate[i] = problem->time_grid->derivative[0] * x[i] - problem->known[i];
        dense_add_product(space->components, modes, modes, by_rows(&rate[first], modes),
                          problem_element_instant(problem, e, 0)->geometry->mass, modes, &y[first],
                          modes);
    }
    absorber_add_stage(problem->absorber, space, x, y);
}

static void evaluate(const Problem *problem, Elementwise *elementwise, const double state[],
                     double residual[])
{
    problem_assemble(problem, elementwise, problem->space->physics, state, residual);
    if (problem->interfaces)
        interface_add_residual(problem->interfaces, state, residual);
    if (problem->known)
        add_stage_terms(problem, state, residual);
    else if (problem->time_grid->count > 1)
        problem_add_time_terms(problem, (TimeTerms){.factor = 1}, state, residual);
    problem_filter(problem, residual);
}

void problem_residual(const Problem *problem, const double state[], double residual[])
{
    evaluate(problem, evaluate_element, state, residual);
}

void problem_lifted_residual(const Problem *problem, const double state[], double residual[])
{
    evaluate(problem, evaluate_and_lift, state, residual);
}

int problem_time_matrix(const Problem *problem, int element, TimeTerms terms, double matrix[])
{
    const TimeGrid *line = problem_time_grid(problem, element);
    const double *own = terms.matrices ? terms.matrices[problem->space->cells[element].row] : NULL;
    double shift = terms.shifts ? terms.shifts[element] : 0;
    if (terms.factor == 0 && shift == 0 && !own)
        return 0;
    for (int k = 0; k < line->count * line->count; k++)
        matrix[k] = terms.factor * line->derivative[k] + (own ? own[k] : 0);
    for (int n = 0; n < line->count; n++)
        matrix[n * line->count + n] += shift;
    return line->count;
}

void problem_add_time_terms(const Problem *problem, TimeTerms terms, const double x[], double y[])
{
    const Space *space = problem->space;
    int first = problem->time_grid->fixed_count, most = problem->time_grid->count,
        m = space->components;
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        double *moments = NEW(own, double, (most * pattern_largest_element(&space->pattern)));
        double *matrix = NEW(own, double, (most * most));
#pragma omp for
        for (int e = 0; e < space->cell_count; e++) {
            int instants = problem_time_matrix(problem, e, terms, matrix);
            if (!instants)
                continue;
            int modes = space->cells[e].reference->modes, width = m * modes;
            size_t start = (size_t)space->pattern.interior_start[e], size = (size_t)space->size;
            for (int n = 0; n < instants; n++)
                dense_product(m, modes, modes, by_rows(&x[n * size + start], modes),
                              problem_element_instant(problem, e, n)->geometry->mass, modes,
                              &moments[n * width], modes);

            dense_add_product(instants - first, width, instants,
                              by_rows(&matrix[first * instants], instants), moments, width,
                              &y[first * size + start], space->size);
        }
    }
    absorber_add(problem->absorber, space, first, false, terms.factor, x, y);
}

static double weighted_squares(const Problem *problem, const double residual[], int instant,
                               int first, int end)
{
    double sum = 0;
    for (int i = first; i < end; i++) {
        double weighted =
            problem->weights[i] * residual[(size_t)instant * problem->space->size + i];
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
        for (int k = 0; halo && k < halo->count; k++) { /* two ranks count these */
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

/* Of the first few components, at the worst instant, over their scales' flux through the sides. */
static double imbalance(const Problem *problem, const double residual[], int element,
                        int components)
{
    int first = problem->space->pattern.interior_start[element];
    int end = first + components * problem->space->cells[element].reference->modes;
    double largest = 0;
    for (int n = 0; n < problem->time_grid->count; n++)
        largest = fmax(largest, weighted_squares(problem, residual, n, first, end));
    return sqrt(problem->terms * largest);
}

double problem_mass_defect(const Problem *problem, const double residual[], int element)
{
    return problem->rates[element] * imbalance(problem, residual, element, 1);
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
    return comm_label_of_largest(space_comm(problem->space), largest,
                                 problem->space->cells[worst].element);
}

/* Fluxes are evaluated at the state in the volume, and at the trace on the sides. */
static bool allows_change(const Local *before, const Local *after)
{
    const Physics *physics = before->problem->space->physics;
    int m = before->components, points = before->reference->points.count;
    for (int p = 0; p < points; p++) {
        double old[MAX_COMPONENTS], new[MAX_COMPONENTS];
        for (int c = 0, row = p < before->reference->volume_points ? 0 : m; c < m; c++, row++) {
            old[c] = physics->scale[c] * before->values[row * points + p];
            new[c] = physics->scale[c] * after->values[row * points + p];
        }
        if (!physics->equations->allows_change(physics, old, new))
            return false;
    }
    return true;
}

Location problem_find_wild_change(const Problem *problem, const double before[],
                                  const double after[])
{
    int64_t instants = problem->time_grid->count, none = instants * problem->space->cell_count,
            found = none;
    if (!problem->space->physics->equations->allows_change)
        return (Location){NONE, 0};
#pragma omp parallel reduction(min : found)
    {
        SCRATCH_POOL(own);
        Local old = local_new(own, problem, 0), new = local_new(own, problem, 0);
#pragma omp for
        for (int64_t k = 0; k < none; k++) {
            if (found < none ||
                k % instants >= problem_time_grid(problem, (int)(k / instants))->count)
                continue;
            local_select(&old, (int)(k / instants), (int)(k % instants));
            local_select(&new, old.element, old.instant);
            local_interpolate(&old, before);
            local_interpolate(&new, after);
            found = allows_change(&old, &new) ? found : k;
        }
    }
    Location own = {NONE, 0};
    if (found < none)
        own = (Location){problem->space->cells[found / instants].element, (int)(found % instants)};
    return problem_agree_on(problem, own, 0);
}

Location problem_agree_on(const Problem *problem, Location own, double strength)
{
    const Communicator *comm = space_comm(problem->space);
    if (!comm_any(comm, own.element != NONE))
        return own;
    int element =
        comm_label_of_largest(comm, own.element == NONE ? -INFINITY : strength, own.element);
    return (Location){element, (int)comm_sum(comm, own.element == element ? own.instant : 0)};
}

bool problem_explain_fluid_failure(const Problem *problem, Error *error)
{
    const Fluid *fluid = &problem->space->physics->fluid;
    Status status = fluid_has_refused(fluid) ? fluid_refuse(fluid, error) : STATUS_OK;
    return comm_agree(space_comm(problem->space), status, error) != STATUS_OK;
}
