/* Assembles and solves the matrices of the two stages of time_spectral.c. */
#include "precond/row_factors.h"

#include "hdg/element_matrix.h"
#include "linear/fourier_transform.h"
#include "linear/vector.h"
#include "precond/coupling_blocks.h"
#include "precond/solver_policy.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* S, the causal approximation of the time derivative D. At evenly spaced instants, s = S u is the
 * one-step scheme c (1 + a)(u_n - u_n-1) / dt = s_n + a s_n-1, with the decay a and the scale c. At
 * other instants S is a multiple of the identity. */
static double *causal_derivative(Pool *pool, const Fourier *fourier)
{
    const TimeGrid *time_grid = fourier->time_grid;
    int count = time_grid->count;
    double *matrix = NEW(pool, double, (count * count));
    double decay = POLICY.preconditioner.causal_decay, diagonal = 0;
    for (int k = 0; k < fourier->count; k++)
        diagonal =
            fmax(diagonal, POLICY.preconditioner.uneven_shift * cimag(fourier->eigenvalues[k]));
    if (time_grid->is_harmonic)
        diagonal =
            POLICY.preconditioner.causal_scale * (1 + decay) * count * time_grid->set.values[0];
    for (int n = time_grid->fixed_count; n < count; n++) {
        matrix[n * count + n] = diagonal;
        if (time_grid->is_harmonic)
            for (int m = time_grid->fixed_count; m < n; m++)
                matrix[n * count + m] = -(1 + decay) * diagonal * pow(-decay, n - 1 - m);
    }
    return matrix;
}

RowFactors row_factors_new(Pool *pool, const Jacobian *jacobian, int number,
                           PreconditionerOptions options)
{
    const RowSystem *system = row_system_new(pool, jacobian, number, false);
    const TimeGrid *time_grid = row_system_time_grid(system);
    size_t size = (size_t)time_grid->count * system->size;
    RowFactors row = {.fourier = fourier_new(pool, time_grid),
                      .values = pool_reserve(pool, system->is_whole ? 0 : size, sizeof(double)),
                      .modes = pool_reserve(pool, size, sizeof(double)),
                      .storage = options.storage};
    bool has_second_stage = options.has_second_stage && time_grid->count > 1;
    bool has_interfaces = jacobian->problem->interfaces;
    FactorOptions factor_options = preconditioner_factor_options(
        options, row.fourier->count + (has_second_stage && !has_interfaces ? time_grid->count : 0));
    row.frequencies =
        (StageFactors){.system = system,
                       .plan = factor_plan_new(pool, &system->pattern, factor_options),
                       .count = row.fourier->count,
                       .factors = NEW(pool, Factors *, row.fourier->count)};
    for (int k = 0; k < row.fourier->count; k++)
        row.frequencies.factors[k] =
            factors_new(pool, row.frequencies.plan, cimag(row.fourier->eigenvalues[k]) != 0);
    if (!has_second_stage)
        return row;
    row.causal = causal_derivative(pool, row.fourier);
    row.instants = (StageFactors){.system = system,
                                  .plan = row.frequencies.plan,
                                  .factors = NEW(pool, Factors *, time_grid->count)};
    if (has_interfaces) {
        row.instants.system = row_system_new(pool, jacobian, number, true);
        row.instants.plan =
            factor_plan_new(pool, &row.instants.system->pattern,
                            preconditioner_factor_options(options, time_grid->count));
    }
    return row;
}

/* The stages that are factored together, and one thread's work space. */
typedef struct {
    const RowFactors *row;
    StageFactors frequencies, instants; /* either may have no factors */
    Assembler assembler;
    double *matrix, *mean, *mass;
} Workspace;

static void *new_workspace(Pool *pool, void *context)
{
    Workspace *m = pool_copy(pool, context, 1, sizeof *m);
    const Jacobian *jacobian = m->row->frequencies.system->jacobian;
    size_t largest = (size_t)pattern_largest_element(&jacobian->problem->space->pattern);
    m->assembler = assembler_new(pool, jacobian);
    m->matrix = pool_reserve(pool, largest * largest, sizeof(double));
    m->mean = pool_reserve(pool, largest * largest, sizeof(double));
    m->mass = pool_reserve(pool, largest * largest, sizeof(double));
    return m;
}

/* The time-averaged Jacobian, plus an absorbing layer's term for one frequency. */
static const double *mean_with_absorber(const Workspace *m, int element, int size, int mode)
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

/* Assembles each instant's matrix once, for that instant's factors and for the running mean. */
static void supply_element(const Workspace *m, int index)
{
    const RowFactors *row = m->row;
    const Problem *problem = m->assembler.jacobian->problem;
    int element = row->frequencies.system->elements.members[index];
    int samples = m->frequencies.count ? row->distinct_instants : m->instants.count;
    int modes = problem->space->cells[element].reference->modes;
    int instants = row->fourier->time_grid->count;
    int size = pattern_interior(&problem->space->pattern, element) +
               pattern_links(&problem->space->pattern, element);
    memset(m->mass, 0, sizeof(double) * modes * modes);
    for (int k = m->instants.first; k < samples; k++) {
        int n = row->fourier->time_grid->fixed_count + k;
        const double *mass = problem_element_instant(problem, element, n)->geometry->mass;
        double *matrix = k ? m->matrix : m->mean;
        assembler_matrix(&m->assembler, element, n, matrix);
        if (m->instants.count)
            factors_add_element(
                m->instants.factors[k], index,
                &(ElementMatrix){matrix, 1, modes, mass, {row->causal[n * instants + n]}});
        if (k && m->frequencies.count)
            cblas_daxpby(size * size, 1.0 / (k + 1), matrix, 1, k / (k + 1.0), m->mean, 1);
        cblas_daxpy(modes * modes, 1.0 / samples, mass, 1, m->mass, 1);
    }
    for (int k = m->frequencies.first; k < m->frequencies.count; k++) {
        double complex rate = fourier_eigenvalue(row->fourier, k);
        const double *matrix = mean_with_absorber(m, element, size, k);
        factors_add_element(
            m->frequencies.factors[k], index,
            &(ElementMatrix){matrix, 1, modes, m->mass, {creal(rate), cimag(rate)}});
    }
}

static void supply_coupling_block(const Workspace *m, const StageFactors *stage, int index)
{
    const Fourier *fourier = m->row->fourier;
    bool is_first = stage == &m->frequencies;
    for (int k = stage->first; k < stage->count; k++) {
        SCRATCH_POOL(scratch);
        double frequency = is_first ? cimag(fourier_eigenvalue(fourier, k)) / (2 * M_PI) : 0;
        const double complex *matrix = coupling_block_matrix(
            scratch, m->assembler.jacobian->coupling,
            stage->system->coupling_blocks[index - stage->system->elements.count],
            1 + frequencies_find(fourier->time_grid->set, frequency),
            is_first ? NONE : fourier->time_grid->fixed_count + k);
        factors_add_element(stage->factors[k], index,
                            &(ElementMatrix){(const double *)matrix, .parts = 2});
    }
}

static void supply(void *work, int index)
{
    const Workspace *m = work;
    if (index < m->row->frequencies.system->elements.count) {
        supply_element(m, index);
        return;
    }
    supply_coupling_block(m, &m->frequencies, index);
    supply_coupling_block(m, &m->instants, index);
}

static Status factor_batch(const RowFactors *row, StageFactors frequencies, StageFactors instants,
                           Error *error)
{
    SCRATCH_POOL(scratch);
    int count = 0;
    Factors **each = NEW(scratch, Factors *, frequencies.count + instants.count);
    for (int k = frequencies.first; k < frequencies.count; k++)
        each[count++] = frequencies.factors[k];
    for (int k = instants.first; k < instants.count; k++)
        each[count++] = instants.factors[k];
    Workspace matrices = {.row = row, .frequencies = frequencies, .instants = instants};
    return factors_compute(count, each, (MatrixSupplier){&matrices, new_workspace, supply}, error);
}

static StageFactors only(StageFactors stage, int factor)
{
    stage.first = factor;
    stage.count = factor + 1;
    return stage;
}

static Status factor_sequentially(const RowFactors *row, StageFactors frequencies,
                                  StageFactors instants, Error *error)
{
    for (int k = 0; k < frequencies.count; k++)
        TRY(factor_batch(row, only(frequencies, k), (StageFactors){0}, error));
    for (int k = 0; k < instants.count; k++)
        TRY(factor_batch(row, (StageFactors){0}, only(instants, k), error));
    return STATUS_OK;
}

Status row_factors_factor(Pool *pool, RowFactors *row, bool varies, bool is_full, Error *error)
{
    const TimeGrid *time_grid = row->fourier->time_grid;
    StageFactors first = row->frequencies, *second = &row->instants;
    row->distinct_instants = varies ? time_grid->count - time_grid->fixed_count : 1;
    second->count = varies && second->plan ? row->distinct_instants : 0;
    first.count = is_full ? first.count : 1;
    for (int k = 0; k < second->count; k++)
        if (!second->factors[k])
            second->factors[k] = factors_new(pool, second->plan, false);
    if (row->storage != STORAGE_BATCHED)
        return factor_sequentially(row, first, *second, error);
    if (!second->count || second->plan == row->frequencies.plan)
        return factor_batch(row, first, *second, error);
    TRY(factor_batch(row, first, (StageFactors){0}, error));
    return factor_batch(row, (StageFactors){0}, *second, error);
}

double row_factors_rounding_error(const RowFactors *row)
{
    SCRATCH_POOL(scratch);
    const RowSystem *system = row->frequencies.system;
    double *weights = NEW(scratch, double, system->size);
    for (int i = 0; i < system->size; i++) {
        int position = system->equations[i] != NONE ? system->equations[i] : system->unknowns[i];
        weights[i] = position == NONE ? 0 : system->jacobian->problem->norm_weights[position];
    }
    Workspace matrices = {.row = row, .frequencies = only(row->frequencies, 0)};
    return factors_relative_residual(row->frequencies.factors[0],
                                     (MatrixSupplier){&matrices, new_workspace, supply}, weights);
}

Status row_factors_solve_frequencies(const RowFactors *row, bool transposed, const double from[],
                                     double to[], Error *error)
{
    SCRATCH_POOL(scratch);
    const StageFactors *stage = &row->frequencies;
    const RowSystem *system = stage->system;
    double **modes = NEW(scratch, double *, stage->count);
    for (int k = 0; k < stage->count; k++)
        modes[k] = row->modes + (size_t)row->fourier->rows[k] * system->size;
    if (!system->is_whole)
        row_system_gather(system, transposed, from, row->values);
    fourier_analyze(row->fourier, transposed, system->size, system->is_whole ? from : row->values,
                    row->modes);
    halo_clear_copies(&system->pattern, row->fourier->time_grid->basis_size, row->modes);
    TRY(factors_solve_each(stage->count, stage->factors, transposed, modes, error));
    fourier_synthesize(row->fourier, transposed, system->size, row->modes,
                       system->is_whole ? to : row->values);
    if (!system->is_whole)
        row_system_scatter(system, transposed, row->values, to);
    return STATUS_OK;
}

/* own[n] -= the off-diagonal part of row n of S M, or of its transpose, times `own`. `last` is the
 * instant that was solved before n. Each entry of S is -a times the one to its right, so the sum is
 * a recurrence, whose state is kept in row->modes. */
static void subtract_history(const RowFactors *row, bool transposed, int n, int last, bool is_first,
                             double own[])
{
    const RowSystem *system = row->instants.system;
    const Problem *problem = system->jacobian->problem;
    int instants = row->fourier->time_grid->count, m = problem->space->components;
    const double *corner = &row->causal[instants * instants - 1];
    double nearest = corner[-1], decay = is_first ? 0 : corner[-2] / nearest;
    if (nearest == 0)
        return;
#pragma omp parallel for
    for (int k = 0; k < system->elements.count; k++) {
        int element = system->elements.members[k];
        int modes = problem->space->cells[element].reference->modes;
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
    const TimeGrid *time_grid = row->fourier->time_grid;
    double *own = system->is_whole ? to : row->values;
    if (system->is_whole)
        vector_copy(system->jacobian->problem->size, from, to);
    else
        row_system_gather(system, transposed, from, own);
    for (int k = time_grid->fixed_count; k < time_grid->count; k++) {
        int n = transposed ? time_grid->count - 1 - k + time_grid->fixed_count : k;
        if (k > time_grid->fixed_count)
            subtract_history(row, transposed, n, transposed ? n + 1 : n - 1,
                             k == time_grid->fixed_count + 1, own);
        halo_clear_copies(&system->pattern, 1, own + (size_t)n * system->size);
        TRY(factors_solve(row->instants.factors[n - time_grid->fixed_count], transposed,
                          own + (size_t)n * system->size, error));
    }
    if (!system->is_whole)
        row_system_scatter(system, transposed, own, to);
    return STATUS_OK;
}
