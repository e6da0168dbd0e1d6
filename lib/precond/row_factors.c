/* The matrices of the two stages: see spectral.c. */
#include "precond/row_factors.h"

#include "hdg/matrix.h"
#include "linear/vector.h"
#include "precond/coupling_blocks.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* S stands in for D. The trapezoidal rule is the best such scheme for slow waves, but has a pole at
 * the fastest. So it is damped a little, and slowed to fit the middle of the band. */
static const double MEMORY = 0.85, SLOWING = 0.7;

/* At even steps, S is the one-step scheme (1 + a)(u_n - u_n-1) / dt = s_n + a s_n-1, where a is its
 * memory. Otherwise it is half of the highest omega. */
static double *causal_derivative(Pool *pool, const Fourier *fourier)
{
    const TimeGrid *line = fourier->time_grid;
    int count = line->count;
    double *matrix = NEW(pool, double, (count * count)), diagonal = 0;
    for (int k = 0; k < fourier->count; k++)
        diagonal = fmax(diagonal, cimag(fourier->rates[k]) / 2);
    if (line->is_harmonic)
        diagonal = SLOWING * (1 + MEMORY) * count * line->set.values[0];
    for (int n = line->fixed_count; n < count; n++) {
        matrix[n * count + n] = diagonal;
        for (int m = line->fixed_count; m < n && line->is_harmonic; m++)
            matrix[n * count + m] = -(1 + MEMORY) * diagonal * pow(-MEMORY, n - 1 - m);
    }
    return matrix;
}

RowFactors row_factors_new(Pool *pool, const Jacobian *jacobian, int number,
                           PreconditionerOptions recipe)
{
    const RowSystem *system = row_system_new(pool, jacobian, number, false);
    const TimeGrid *line = row_system_time_grid(system);
    size_t size = (size_t)line->count * system->size;
    RowFactors row = {.fourier = fourier_new(pool, line),
                      .values = pool_reserve(pool, system->is_whole ? 0 : size, sizeof(double)),
                      .modes = pool_reserve(pool, size, sizeof(double)),
                      .storage = recipe.storage};
    bool corrects = recipe.corrects && line->count > 1, has_ties = jacobian->problem->interfaces;
    FactorKind kind = preconditioner_factor_kind(
        recipe, row.fourier->count + (corrects && !has_ties ? line->count : 0));
    row.frequencies = (Stage){system, plan_new(pool, &system->pattern, kind), row.fourier->count,
                              .factors = NEW(pool, Factors *, row.fourier->count)};
    for (int k = 0; k < row.fourier->count; k++)
        row.frequencies.factors[k] =
            factors_new(pool, row.frequencies.plan, cimag(row.fourier->rates[k]) != 0);
    if (!corrects)
        return row;
    row.causal = causal_derivative(pool, row.fourier);
    row.instants =
        (Stage){system, row.frequencies.plan, .factors = NEW(pool, Factors *, line->count)};
    if (has_ties) {
        row.instants.system = row_system_new(pool, jacobian, number, true);
        row.instants.plan = plan_new(pool, &row.instants.system->pattern,
                                     preconditioner_factor_kind(recipe, line->count));
    }
    return row;
}

/* The stages that are factored together, and one thread's work space. */
typedef struct {
    const RowFactors *row;
    Stage frequencies, instants; /* either may have no factors */
    Assembler assembler;
    double *matrix, *mean, *mass;
} Matrices;

static void *open_matrices(Pool *pool, void *context)
{
    Matrices *m = pool_copy(pool, context, 1, sizeof *m);
    const Jacobian *jacobian = m->row->frequencies.system->jacobian;
    size_t largest = (size_t)pattern_largest_element(&jacobian->problem->space->pattern);
    m->assembler = assembler_new(pool, jacobian);
    m->matrix = pool_reserve(pool, largest * largest, sizeof(double));
    m->mean = pool_reserve(pool, largest * largest, sizeof(double));
    m->mass = pool_reserve(pool, largest * largest, sizeof(double));
    return m;
}

/* The mean Jacobian, with what an absorbing layer does to one frequency. */
static const double *damped_mean(const Matrices *m, int element, int size, int mode)
{
    const Problem *problem = m->assembler.jacobian->problem;
    const Fourier *fourier = m->row->fourier;
    int first = fourier->rows[mode] * fourier->time_grid->count;
    if (!problem->absorber)
        return m->mean;
    cblas_dcopy(size * size, m->mean, 1, m->matrix, 1);
    absorber_add_block(problem->absorber, problem->space, element, &fourier->analysis[first],
                       &fourier->synthesis[first], m->matrix, (size_t)size, 1);
    return m->matrix;
}

static void supply_element(const Matrices *m, int index)
{
    const RowFactors *row = m->row;
    const Problem *problem = m->assembler.jacobian->problem;
    int element = row->frequencies.system->elements.members[index];
    int samples = m->frequencies.count ? row->varying : m->instants.count;
    int modes = problem->space->cells[element].reference->modes,
        instants = row->fourier->time_grid->count;
    int size = pattern_interior(&problem->space->pattern, element) +
               pattern_links(&problem->space->pattern, element);
    memset(m->mass, 0, sizeof(double) * modes * modes);
    for (int k = m->instants.first; k < samples; k++) {
        int n = row->fourier->time_grid->fixed_count + k;
        const double *mass = problem_element_instant(problem, element, n)->geometry->mass;
        double *matrix = k ? m->matrix : m->mean;
        assembler_matrix(&m->assembler, element, n, matrix);
        if (m->instants.count)
            factors_take(m->instants.factors[k], index,
                         &(ElementMatrix){matrix, 1, modes, mass, {row->causal[n * instants + n]}});
        if (k && m->frequencies.count)
            cblas_daxpby(size * size, 1.0 / (k + 1), matrix, 1, k / (k + 1.0), m->mean, 1);
        cblas_daxpy(modes * modes, 1.0 / samples, mass, 1, m->mass, 1);
    }
    for (int k = m->frequencies.first; k < m->frequencies.count; k++) {
        double complex rate = fourier_rate(row->fourier, k);
        const double *matrix = damped_mean(m, element, size, k);
        factors_take(m->frequencies.factors[k], index,
                     &(ElementMatrix){matrix, 1, modes, m->mass, {creal(rate), cimag(rate)}});
    }
}

static void supply_knot(const Matrices *m, const Stage *stage, int index)
{
    const Fourier *fourier = m->row->fourier;
    bool is_first = stage == &m->frequencies;
    for (int k = stage->first; k < stage->count; k++) {
        SCRATCH_POOL(scratch);
        double frequency = is_first ? cimag(fourier_rate(fourier, k)) / (2 * M_PI) : 0;
        const double complex *matrix =
            coupling_block_matrix(scratch, m->assembler.jacobian->coupling,
                                  stage->system->knots[index - stage->system->elements.count],
                                  1 + frequencies_find(fourier->time_grid->set, frequency),
                                  is_first ? NONE : fourier->time_grid->fixed_count + k);
        factors_take(stage->factors[k], index,
                     &(ElementMatrix){(const double *)matrix, .parts = 2});
    }
}

static void supply(void *work, int index)
{
    const Matrices *m = work;
    if (index < m->row->frequencies.system->elements.count) {
        supply_element(m, index);
        return;
    }
    supply_knot(m, &m->frequencies, index);
    supply_knot(m, &m->instants, index);
}

static Status factor_together(const RowFactors *row, Stage frequencies, Stage instants,
                              Error *error)
{
    SCRATCH_POOL(scratch);
    int count = 0;
    Factors **each = NEW(scratch, Factors *, frequencies.count + instants.count);
    for (int k = frequencies.first; k < frequencies.count; k++)
        each[count++] = frequencies.factors[k];
    for (int k = instants.first; k < instants.count; k++)
        each[count++] = instants.factors[k];
    Matrices matrices = {row, frequencies, .instants = instants};
    return factors_compute(count, each, (Supplier){&matrices, open_matrices, supply}, error);
}

static Stage only(Stage stage, int factor)
{
    stage.first = factor;
    stage.count = factor + 1;
    return stage;
}

static Status factor_in_turn(const RowFactors *row, Stage frequencies, Stage instants, Error *error)
{
    for (int k = 0; k < frequencies.count; k++)
        TRY(factor_together(row, only(frequencies, k), (Stage){0}, error));
    for (int k = 0; k < instants.count; k++)
        TRY(factor_together(row, (Stage){0}, only(instants, k), error));
    return STATUS_OK;
}

Status row_factors_factor(Pool *pool, RowFactors *row, bool varies, bool whole, Error *error)
{
    const TimeGrid *line = row->fourier->time_grid;
    Stage first = row->frequencies, *second = &row->instants;
    row->varying = varies ? line->count - line->fixed_count : 1;
    second->count = varies && second->plan ? row->varying : 0;
    first.count = whole ? first.count : 1;
    for (int k = 0; k < second->count; k++)
        if (!second->factors[k])
            second->factors[k] = factors_new(pool, second->plan, false);
    if (row->storage != STORAGE_TOGETHER)
        return factor_in_turn(row, first, *second, error);
    if (!second->count || second->plan == row->frequencies.plan)
        return factor_together(row, first, *second, error);
    TRY(factor_together(row, first, (Stage){0}, error));
    return factor_together(row, (Stage){0}, *second, error);
}

double row_factors_rounding(const RowFactors *row)
{
    SCRATCH_POOL(scratch);
    const RowSystem *system = row->frequencies.system;
    double *weights = NEW(scratch, double, system->size);
    for (int i = 0; i < system->size; i++) {
        int place = system->equations[i] != NONE ? system->equations[i] : system->unknowns[i];
        weights[i] = place == NONE ? 0 : system->jacobian->problem->weights[place];
    }
    Matrices matrices = {row, .frequencies = only(row->frequencies, 0)};
    return factors_error(row->frequencies.factors[0], (Supplier){&matrices, open_matrices, supply},
                         weights);
}

Status row_factors_solve_frequencies(const RowFactors *row, bool transposed, const double from[],
                                     double to[], Error *error)
{
    SCRATCH_POOL(scratch);
    const Stage *stage = &row->frequencies;
    const RowSystem *system = stage->system;
    double **modes = NEW(scratch, double *, stage->count);
    for (int k = 0; k < stage->count; k++)
        modes[k] = row->modes + (size_t)row->fourier->rows[k] * system->size;
    if (!system->is_whole)
        row_system_take(system, transposed, from, row->values);
    fourier_analyze(row->fourier, transposed, system->size, system->is_whole ? from : row->values,
                    row->modes);
    halo_clear_copies(&system->pattern, row->fourier->time_grid->basis_size, row->modes);
    TRY(factors_solve_each(stage->count, stage->factors, transposed, modes, error));
    fourier_synthesize(row->fourier, transposed, system->size, row->modes,
                       system->is_whole ? to : row->values);
    if (!system->is_whole)
        row_system_put(system, transposed, row->values, to);
    return STATUS_OK;
}

/* own[n] -= the rest of row n of S M, or of its transpose, times `own`. The modes' room keeps the
 * recurrence that sums it: each entry of S is -a times the one to its right. */
static void subtract_history(const RowFactors *row, bool transposed, int n, int last, bool is_first,
                             double own[])
{
    const RowSystem *system = row->instants.system;
    const Problem *problem = system->jacobian->problem;
    int instants = row->fourier->time_grid->count, m = problem->space->components;
    const double *corner = &row->causal[instants * instants - 1];
    double nearest = corner[-1], decay = is_first ? 0 : corner[-2] / nearest;
#pragma omp parallel for if (nearest != 0)
    for (int k = 0; k < (nearest != 0 ? system->elements.count : 0); k++) {
        int element = system->elements.members[k],
            modes = problem->space->cells[element].reference->modes;
        size_t start = (size_t)system->pattern.interior_start[k];
        double *history = row->modes + start, *here = own + (size_t)n * system->size + start;
        const double *before = own + (size_t)last * system->size + start;
        const double *mass =
            problem_element_instant(problem, element, transposed ? n : last)->geometry->mass;
        for (int i = 0; i < m * modes; i++)
            history[i] =
                (is_first ? 0 : decay * history[i]) - (transposed ? nearest * before[i] : 0);
        if (transposed) {
            dense_add_product(m, modes, modes, by_rows(history, modes), mass, modes, here, modes);
            continue;
        }
        dense_add_product(m, modes, modes, by_rows(before, modes), mass, modes, history, modes);
        for (int i = 0; i < m * modes; i++)
            here[i] -= nearest * history[i];
    }
}

Status row_factors_solve_instants(const RowFactors *row, bool transposed, const double from[],
                                  double to[], Error *error)
{
    const RowSystem *system = row->instants.system;
    const TimeGrid *line = row->fourier->time_grid;
    double *own = system->is_whole ? to : row->values;
    if (system->is_whole)
        vector_copy(system->jacobian->problem->size, from, to);
    else
        row_system_take(system, transposed, from, own);
    for (int k = line->fixed_count; k < line->count; k++) {
        int n = transposed ? line->count - 1 - k + line->fixed_count : k;
        if (k > line->fixed_count)
            subtract_history(row, transposed, n, transposed ? n + 1 : n - 1,
                             k == line->fixed_count + 1, own);
        halo_clear_copies(&system->pattern, 1, own + (size_t)n * system->size);
        TRY(factors_solve(row->instants.factors[n - line->fixed_count], transposed,
                          own + (size_t)n * system->size, error));
    }
    if (!system->is_whole)
        row_system_put(system, transposed, own, to);
    return STATUS_OK;
}
