/* Static condensation of all instants together. The timeline's basis stands for the instants, and
 * unknown i of its row n becomes i * instants + n. Blade rows are solved in turn. */
#include "precond/preconditioner.h"

#include "base/machine.h"
#include "hdg/matrix.h"
#include "interface/interface_jacobian.h"
#include "linear/factors.h"
#include "precond/coupling_blocks.h"
#include "precond/gauss_seidel.h"

#include <cblas.h>
#include <string.h>

typedef struct {
    const Jacobian *jacobian;
    const RowSystem *system;
    int instants; /* rows of the basis */
    const Pattern *pattern;
    const Sparsity *sparsity;
    Factors *factors;
    double *interleaved, *own;
} Direct;

typedef struct {
    const Jacobian *jacobian;
    Direct **rows;
    double *spare;
} DirectRows;

static Direct *create(Pool *pool, const Jacobian *jacobian, int row, Storage storage)
{
    Direct *d = NEW(pool, Direct, 1);
    *d = (Direct){jacobian, .system = row_system_new(pool, jacobian, row, false)};
    d->instants = row_system_time_grid(d->system)->basis_size;
    d->own = NEW(pool, double, (size_t)row_system_time_grid(d->system)->count * d->system->size);
    d->pattern = pattern_repeat(pool, &d->system->pattern, d->instants);
    const FactorPlan *plan =
        plan_new(pool, d->pattern, (FactorKind){PRECISION_PIVOTED, storage == STORAGE_ON_DISK, 1});
    d->sparsity = plan->sparsity;
    d->factors = factors_new(pool, plan, false);
    d->interleaved = NEW(pool, double, pattern_size(d->pattern));
    return d;
}

static void couple_instants(const Direct *d, const Assembler *assembler, int index, double steady[],
                            double coupled[])
{
    const Problem *problem = d->jacobian->problem;
    const TimeGrid *time_grid = row_system_time_grid(d->system);
    int element = d->system->elements.members[index];
    size_t count = (size_t)d->instants;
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
                double trial = time_grid->basis[b * time_grid->count + n],
                       *block = &coupled[a * size + b];
                for (int i = 0; i < rows && test[n] * trial != 0; i++)
                    cblas_daxpy(rows, test[n] * trial, &steady[i * rows], 1,
                                &block[i * count * size], d->instants);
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

/* A knot acts on each frequency alone. */
static void couple_knot(const Direct *d, int index)
{
    SCRATCH_POOL(scratch);
    CouplingBlock knot = d->system->knots[index - d->system->elements.count];
    const InterfaceCondition *tie = &d->jacobian->coupling->ties->items[knot.tie];
    const TimeGrid *time_grid = tie->time_grid;
    size_t count = (size_t)d->instants, width = (size_t)pattern_links(&d->system->pattern, index),
           size = count * width;
    double *coupled = NEW(scratch, double, (size * size));
    for (int k = 0; k <= time_grid->set.count; k++) {
        const double complex *matrix =
            coupling_block_matrix(scratch, d->jacobian->coupling, knot, k, NONE);
        for (size_t pair = 0; pair < count * count; pair++) {
            size_t a = pair / count, b = pair % count;
            double complex test = 0, trial = 0;
            for (int n = 0; n < time_grid->count; n++) {
                test += time_grid->basis[a * time_grid->count + n] *
                        tie->synthesis[k * time_grid->count + n];
                trial += time_grid->basis[b * time_grid->count + n] *
                         tie->analysis[k * time_grid->count + n];
            }
            for (size_t i = 0; i < width; i++)
                for (size_t j = 0; j < width; j++)
                    coupled[(i * count + a) * size + j * count + b] +=
                        creal(test * trial * matrix[i * width + j]);
        }
    }
    factors_take(d->factors, index, &(ElementMatrix){coupled, .parts = 1});
}

/* One thread's work space. */
typedef struct {
    const Direct *direct;
    Assembler assembler;
    double *steady, *coupled;
} Matrices;

static void *open_matrices(Pool *pool, void *context)
{
    const Direct *d = context;
    size_t largest = (size_t)pattern_largest_element(d->pattern), steady = largest / d->instants;
    Matrices matrices = {d, assembler_new(pool, d->jacobian), NEW(pool, double, (steady * steady)),
                         NEW(pool, double, (largest * largest))};
    return pool_copy(pool, &matrices, 1, sizeof matrices);
}

static void supply(void *work, int index)
{
    const Matrices *m = work;
    if (index >= m->direct->system->elements.count) {
        couple_knot(m->direct, index);
        return;
    }
    couple_instants(m->direct, &m->assembler, index, m->steady, m->coupled);
    factors_take(m->direct->factors, index, &(ElementMatrix){m->coupled, .parts = 1});
}

static Status factor(void *self, bool whole, Error *error)
{
    (void)whole;
    const DirectRows *all = self;
    for (int r = 0; r < all->jacobian->problem->space->setup->row_count; r++)
        TRY(factors_compute(1, &all->rows[r]->factors,
                            (Supplier){all->rows[r], open_matrices, supply}, error));
    return STATUS_OK;
}

static void interleave(Direct *d, bool transposed, double factor, const double vector[])
{
    const TimeGrid *time_grid = row_system_time_grid(d->system);
    int size = d->system->size;
    row_system_take(d->system, transposed, vector, d->own);
    if (size)
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasTrans, size, d->instants, time_grid->count,
                    factor, d->own, size, time_grid->basis, time_grid->count, 0, d->interleaved,
                    d->instants);
}

static void separate(const Direct *d, bool transposed, double vector[])
{
    const TimeGrid *time_grid = row_system_time_grid(d->system);
    int size = d->system->size;
    if (size)
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasTrans, time_grid->count, size, d->instants, 1,
                    time_grid->basis, time_grid->count, d->interleaved, d->instants, 0, d->own,
                    size);
    row_system_put(d->system, transposed, d->own, vector);
}

static Status solve_row(void *self, int row, bool transposed, const double from[], double to[],
                        Error *error)
{
    Direct *d = ((const DirectRows *)self)->rows[row];
    interleave(d, transposed, 1, from);
    halo_clear_copies(d->pattern, 1, d->interleaved);
    TRY(factors_solve(d->factors, transposed, d->interleaved, error));
    separate(d, transposed, to);
    return STATUS_OK;
}

static Status apply(void *self, double vector[], Error *error)
{
    const DirectRows *all = self;
    double *right = memcpy(all->spare, vector, all->jacobian->problem->size * sizeof *vector);
    return pass_rows(&(Pass){all->jacobian, false, solve_row, self}, right, vector, error);
}

static Status apply_transposed(void *self, double vector[], Error *error)
{
    const DirectRows *all = self;
    double *pulls = memcpy(all->spare, vector, all->jacobian->problem->size * sizeof *vector);
    return pass_rows_transposed(&(Pass){all->jacobian, false, solve_row, self}, vector, pulls,
                                error);
}

Preconditioner direct_new(Pool *pool, const Jacobian *jacobian, PreconditionerOptions recipe)
{
    int count = jacobian->problem->space->setup->row_count;
    DirectRows *all = NEW(pool, DirectRows, 1);
    *all = (DirectRows){jacobian, NEW(pool, Direct *, count),
                        NEW(pool, double, jacobian->problem->size)};
    for (int r = 0; r < count; r++)
        all->rows[r] = create(pool, jacobian, r, recipe.storage);
    return (Preconditioner){all, factor, apply, apply_transposed, NULL};
}

static const double *condense(Direct *d)
{
    return factors_condense(d->factors, (Supplier){d, open_matrices, supply});
}

/* Leaves the condensed right-hand side in the traces of the interleaved vector, and gives those. */
static double *reduce(Direct *d, const double residual[])
{
    interleave(d, false, -1, residual);
    factors_reduce(d->factors, d->interleaved);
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
    Direct *d = create(scratch, jacobian, 0, STORAGE_TOGETHER);
    const double *entries = condense(d), *right_side = reduce(d, residual);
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
    Direct *d = create(scratch, jacobian, 0, STORAGE_TOGETHER);
    if (matrix->size != d->sparsity->size)
        return FAIL(error,
                    "the stored matrix has %d rows, and the problem %d; run tsassemble again",
                    matrix->size, d->sparsity->size);
    Sparsity stored = {matrix->size, matrix->count, .rows = NEW(scratch, int, matrix->count),
                       .columns = NEW(scratch, int, matrix->count), .order = d->sparsity->order};
    for (int64_t k = 0; k < matrix->count; k++) {
        stored.rows[k] = matrix->rows[k] + 1;
        stored.columns[k] = matrix->columns[k] + 1;
    }
    condense(d);
    double *traces = memcpy(reduce(d, residual), matrix->right_side, sizeof *traces * matrix->size);
    SCRATCH_POOL(solver); /* ends before the sparsity that it refers to */
    Sparse *sparse = sparse_new(solver, &stored, false);
    TRY(sparse_factor(sparse, matrix->values, error));
    TRY(sparse_solve(sparse, false, traces, error));
    factors_recover(d->factors, d->interleaved);
    separate(d, false, step);
    return STATUS_OK;
}
