/* The direct preconditioner: static condensation of all instants together.
 *
 * The unknowns are the coefficients of the time grid's basis. Unknown i of basis function n has the
 * index i * basis_size + n. The blade rows are solved in turn. */
#include "precond/preconditioner.h"

#include "base/machine.h"
#include "hdg/element_matrix.h"
#include "interface/interface_jacobian.h"
#include "linear/factors.h"
#include "precond/coupling_blocks.h"
#include "precond/gauss_seidel.h"

#include <cblas.h>
#include <string.h>

typedef struct {
    const Jacobian *jacobian;
    const RowSystem *system;
    int basis_size;
    const Pattern *pattern;
    const Sparsity *sparsity; /* of the trace matrix; only for an export */
    Factors *factors;
    double *values;      /* [instants][system->size] */
    double *interleaved; /* [system->size][basis_size] */
} DirectRow;

typedef struct {
    const Jacobian *jacobian;
    DirectRow **rows;
    double *work;
} DirectRows;

static DirectRow *direct_row_new(Pool *pool, const Jacobian *jacobian, int row, Storage storage)
{
    DirectRow *d = NEW(pool, DirectRow, 1);
    *d = (DirectRow){.jacobian = jacobian, .system = row_system_new(pool, jacobian, row, false)};
    d->basis_size = row_system_time_grid(d->system)->basis_size;
    d->values = NEW(pool, double, (size_t)row_system_time_grid(d->system)->count * d->system->size);
    d->pattern = pattern_repeat(pool, &d->system->pattern, d->basis_size);
    FactorOptions options = {.trace_method = TRACE_MUMPS,
                             .precision = PRECISION_DOUBLE,
                             .is_on_disk = storage == STORAGE_ON_DISK,
                             .batch_size = 1};
    d->factors = factors_new(pool, factor_plan_new(pool, d->pattern, options), false);
    d->interleaved = NEW(pool, double, pattern_size(d->pattern));
    return d;
}

/* Block (a, b) of `coupled` is the sum over the instants n of (B_an J_n + (B D)_an M_n) B_bn, where
 * row a of B is basis function a. `steady` is work space for J_n. */
static void assemble_element(const DirectRow *d, const Assembler *assembler, int index,
                             double steady[], double coupled[])
{
    const Problem *problem = d->jacobian->problem;
    const TimeGrid *time_grid = row_system_time_grid(d->system);
    int element = d->system->elements.members[index];
    size_t count = (size_t)d->basis_size;
    size_t size =
        (size_t)pattern_interior(d->pattern, index) + (size_t)pattern_links(d->pattern, index);
    memset(coupled, 0, size * size * sizeof *coupled);
    for (int n = time_grid->fixed_count; n < time_grid->count; n++) {
        int rows = assembler_matrix(assembler, element, n, steady);
        for (size_t a = 0; a < count; a++) {
            const double *test = &time_grid->basis[a * time_grid->count];
            double rate =
                cblas_ddot(time_grid->count, test, 1, &time_grid->derivative[n], time_grid->count);
            for (size_t b = 0; b < count; b++) {
                double trial = time_grid->basis[b * time_grid->count + n];
                double *block = &coupled[a * size + b];
                if (test[n] * trial != 0)
                    for (int i = 0; i < rows; i++)
                        cblas_daxpy(rows, test[n] * trial, &steady[i * rows], 1,
                                    &block[i * count * size], d->basis_size);
                if (trial != 0)
                    problem_add_mass(problem, element, n, rate * trial, block, count * size, count);
            }
        }
    }
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < count; b++)
            absorber_add_block(problem->absorber, problem->space, element,
                               &time_grid->basis[a * time_grid->count],
                               &time_grid->basis[b * time_grid->count], &coupled[a * size + b],
                               count * size, count);
}

/* A coupling block acts on each frequency alone. */
static void assemble_coupling_block(const DirectRow *d, int index)
{
    SCRATCH_POOL(scratch);
    CouplingBlock block = d->system->coupling_blocks[index - d->system->elements.count];
    const InterfaceCondition *condition =
        &d->jacobian->coupling->interfaces->items[block.condition];
    const TimeGrid *time_grid = condition->time_grid;
    size_t count = (size_t)d->basis_size;
    size_t width = (size_t)pattern_links(&d->system->pattern, index);
    size_t size = count * width;
    double *coupled = NEW(scratch, double, (size * size));
    for (int k = 0; k <= time_grid->set.count; k++) {
        const double complex *matrix =
            coupling_block_matrix(scratch, d->jacobian->coupling, block, k, NONE);
        for (size_t pair = 0; pair < count * count; pair++) {
            size_t a = pair / count, b = pair % count;
            double complex test = 0, trial = 0;
            for (int n = 0; n < time_grid->count; n++) {
                test += time_grid->basis[a * time_grid->count + n] *
                        condition->synthesis[k * time_grid->count + n];
                trial += time_grid->basis[b * time_grid->count + n] *
                         condition->analysis[k * time_grid->count + n];
            }
            for (size_t i = 0; i < width; i++)
                for (size_t j = 0; j < width; j++)
                    coupled[(i * count + a) * size + j * count + b] +=
                        creal(test * trial * matrix[i * width + j]);
        }
    }
    factors_add_element(d->factors, index, &(ElementMatrix){coupled, .parts = 1});
}

/* One thread's work space. */
typedef struct {
    const DirectRow *direct;
    Assembler assembler;
    double *steady, *coupled;
} Workspace;

static void *new_workspace(Pool *pool, void *context)
{
    const DirectRow *d = context;
    size_t largest = (size_t)pattern_largest_element(d->pattern), steady = largest / d->basis_size;
    Workspace matrices = {d, assembler_new(pool, d->jacobian), NEW(pool, double, (steady * steady)),
                          NEW(pool, double, (largest * largest))};
    return pool_copy(pool, &matrices, 1, sizeof matrices);
}

static void supply(void *work, int index)
{
    const Workspace *m = work;
    if (index >= m->direct->system->elements.count) {
        assemble_coupling_block(m->direct, index);
        return;
    }
    assemble_element(m->direct, &m->assembler, index, m->steady, m->coupled);
    factors_add_element(m->direct->factors, index, &(ElementMatrix){m->coupled, .parts = 1});
}

static Status factor(void *self, bool is_full, Error *error)
{
    (void)is_full;
    const DirectRows *all = self;
    for (int r = 0; r < all->jacobian->problem->space->setup->row_count; r++)
        TRY(factors_compute(1, &all->rows[r]->factors,
                            (MatrixSupplier){all->rows[r], new_workspace, supply}, error));
    return STATUS_OK;
}

/* Sets the interleaved coefficients to those of `factor` times the row's part of the vector. */
static void interleave(DirectRow *d, bool transposed, double factor, const double vector[])
{
    const TimeGrid *time_grid = row_system_time_grid(d->system);
    int size = d->system->size;
    row_system_gather(d->system, transposed, vector, d->values);
    if (size)
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasTrans, size, d->basis_size, time_grid->count,
                    factor, d->values, size, time_grid->basis, time_grid->count, 0, d->interleaved,
                    d->basis_size);
}

static void deinterleave(const DirectRow *d, bool transposed, double vector[])
{
    const TimeGrid *time_grid = row_system_time_grid(d->system);
    int size = d->system->size;
    if (size)
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasTrans, time_grid->count, size, d->basis_size, 1,
                    time_grid->basis, time_grid->count, d->interleaved, d->basis_size, 0, d->values,
                    size);
    row_system_scatter(d->system, transposed, d->values, vector);
}

static Status solve_row(void *self, int row, bool transposed, const double from[], double to[],
                        Error *error)
{
    DirectRow *d = ((const DirectRows *)self)->rows[row];
    interleave(d, transposed, 1, from);
    halo_clear_copies(d->pattern, 1, d->interleaved);
    TRY(factors_solve(d->factors, transposed, d->interleaved, error));
    deinterleave(d, transposed, to);
    return STATUS_OK;
}

static Status apply(void *self, double vector[], Error *error)
{
    const DirectRows *all = self;
    double *right_side = memcpy(all->work, vector, all->jacobian->problem->size * sizeof *vector);
    return gauss_seidel_sweep(&(GaussSeidelSweep){all->jacobian, false, solve_row, self},
                              right_side, vector, error);
}

static Status apply_transposed(void *self, double vector[], Error *error)
{
    const DirectRows *all = self;
    double *adjoint = memcpy(all->work, vector, all->jacobian->problem->size * sizeof *vector);
    return gauss_seidel_sweep_transposed(&(GaussSeidelSweep){all->jacobian, false, solve_row, self},
                                         vector, adjoint, error);
}

Preconditioner direct_preconditioner_new(Pool *pool, const Jacobian *jacobian,
                                         PreconditionerOptions options)
{
    int count = jacobian->problem->space->setup->row_count;
    DirectRows *all = NEW(pool, DirectRows, 1);
    *all = (DirectRows){jacobian, NEW(pool, DirectRow *, count),
                        NEW(pool, double, jacobian->problem->size)};
    for (int r = 0; r < count; r++)
        all->rows[r] = direct_row_new(pool, jacobian, r, options.storage);
    return (Preconditioner){.self = all,
                            .is_complete = true,
                            .factor = factor,
                            .apply = apply,
                            .apply_transposed = apply_transposed};
}

/* The only blade row, for a caller that solves the trace system itself. */
static DirectRow *exported_row_new(Pool *pool, const Jacobian *jacobian)
{
    DirectRow *d = direct_row_new(pool, jacobian, 0, STORAGE_BATCHED);
    d->sparsity = pattern_sparsity(pool, d->pattern);
    return d;
}

static const double *condense(Pool *pool, DirectRow *d)
{
    return factors_condense(pool, d->factors, (MatrixSupplier){d, new_workspace, supply},
                            d->sparsity);
}

/* Leaves the trace system's right-hand side in the traces of the interleaved vector, and gives
 * their address. */
static double *reduce(DirectRow *d, const double residual[])
{
    interleave(d, false, -1, residual);
    condensation_reduce(factors_condensation(d->factors), false, d->interleaved);
    return d->interleaved + d->pattern->block_start[0];
}

Status direct_export(Pool *pool, const Jacobian *jacobian, const double residual[],
                     Triplets **result, Error *error)
{
    SCRATCH_POOL(scratch);
    if (jacobian->coupling || jacobian->problem->space->setup->row_count > 1)
        return FAIL(error,
                    "--matrix cannot go with several rows, a phase lag, or an inlet or outlet that "
                    "lets waves out, whose equations "
                    "do not condense face by face; leave it out%s",
                    jacobian->problem->space->setup->row_count > 1 ? ""
                                                                   : ", or set reflecting = on");
    DirectRow *d = exported_row_new(scratch, jacobian);
    const double *entries = condense(scratch, d);
    const double *right_side = reduce(d, residual);
    if (!entries)
        return FAIL(
            error, "an element's matrix is singular at the first state, so it cannot be condensed");
    Triplets *matrix = *result = NEW(pool, Triplets, 1);
    matrix->size = d->sparsity->size;
    matrix->right_side = pool_copy(pool, right_side, (size_t)matrix->size, sizeof *right_side);
    matrix->rows = NEW(pool, int, d->sparsity->count);
    matrix->columns = NEW(pool, int, d->sparsity->count);
    matrix->values = NEW(pool, double, d->sparsity->count);
    matrix->count =
        sparsity_triplets(d->sparsity, entries, matrix->rows, matrix->columns, matrix->values);
    return STATUS_OK;
}

Status direct_step(const Jacobian *jacobian, const Triplets *matrix, const double residual[],
                   double step[], Error *error)
{
    SCRATCH_POOL(scratch);
    DirectRow *d = exported_row_new(scratch, jacobian);
    if (matrix->size != d->sparsity->size)
        return FAIL(error,
                    "the stored matrix has %d rows, and the problem %d; run tsassemble again",
                    matrix->size, d->sparsity->size);
    Sparsity stored = {.size = matrix->size,
                       .count = matrix->count,
                       .rows = NEW(scratch, int, matrix->count),
                       .columns = NEW(scratch, int, matrix->count),
                       .order = d->sparsity->order};
    for (int64_t k = 0; k < matrix->count; k++) {
        stored.rows[k] = matrix->rows[k] + 1;
        stored.columns[k] = matrix->columns[k] + 1;
    }
    condense(scratch, d);
    double *traces = memcpy(reduce(d, residual), matrix->right_side, sizeof *traces * matrix->size);
    SCRATCH_POOL(solver); /* ends before the sparsity that it refers to */
    SparseLU *sparse = sparse_new(solver, &stored, false);
    TRY(sparse_factor(sparse, matrix->values, error));
    TRY(sparse_solve(sparse, false, traces, error));
    condensation_recover(factors_condensation(d->factors), false, d->interleaved);
    deinterleave(d, false, step);
    return STATUS_OK;
}
