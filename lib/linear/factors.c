/* Joins static condensation to a trace solver. */
#include "linear/factors.h"

#include "base/machine.h"
#include "linear/halo.h"
#include "linear/trace/trace_matrix.h"

#include <complex.h>
#include <math.h>
#include <omp.h>

/* With this many solves for each thread, whole solves are shared out more cheaply than each is. */
enum { SOLVES_PER_THREAD = 3 };

struct FactorPlan {
    const Pattern *pattern;
    FactorOptions options;
    const CondensationPlan *condensation;
    const TraceSolver *solver;
    void *analysis; /* the trace solver's */
};

/* An element's Schur complement, on its way from the condensation to the trace solver. */
typedef struct {
    FrontalMatrix matrix;
    bool is_regular;
} Condensed;

struct Factors {
    const FactorPlan *plan;
    bool is_complex;
    Condensation *condensation;
    void *trace_factors;
    Condensed *pending;          /* [threads], during a factorisation */
    double *solution, *residual; /* x and b - A x, during factors_relative_residual */
};

const FactorPlan *factor_plan_new(Pool *pool, const Pattern *pattern, FactorOptions options)
{
    const TraceSolver *solver = trace_solvers[options.trace_method];
    FactorPlan *plan = NEW(pool, FactorPlan, 1);
    *plan = (FactorPlan){.pattern = pattern,
                         .options = options,
                         .condensation = condensation_plan_new(pool, pattern),
                         .solver = solver,
                         .analysis = solver->analyze(pool, pattern, options)};
    return plan;
}

Factors *factors_new(Pool *pool, const FactorPlan *plan, bool is_complex)
{
    Factors *factors = NEW(pool, Factors, 1);
    *factors = (Factors){.plan = plan,
                         .is_complex = is_complex,
                         .condensation =
                             condensation_new(pool, plan->condensation, plan->options.precision,
                                              is_complex, plan->options.is_on_disk),
                         .trace_factors = plan->solver->create(pool, plan->analysis, is_complex)};
    return factors;
}

FactorCost factors_cost(const Pattern *pattern, int copies, FactorOptions options)
{
    return factor_cost_sum(condensation_cost(pattern, copies, options.precision),
                           trace_solvers[options.trace_method]->cost(pattern, copies, options));
}

const Condensation *factors_condensation(const Factors *factors)
{
    return factors->condensation;
}

static double complex matrix_entry(const ElementMatrix *m, int interior, int size, int i, int j)
{
    const double *entry = &m->entries[((size_t)i * size + j) * m->parts];
    bool has_mass = m->mass && i < interior && j < interior && i / m->modes == j / m->modes;
    double mass = has_mass ? m->mass[i % m->modes * m->modes + j % m->modes] : 0;
    return entry[0] + mass * m->rate[0] + I * ((m->parts == 2 ? entry[1] : 0) + mass * m->rate[1]);
}

/* residual -= matrix solution. Real factors are those of the matrix's real part. */
static void subtract_product(const Factors *factors, int element, const ElementMatrix *matrix)
{
    const Pattern *pattern = factors->plan->pattern;
    int interior = pattern_interior(pattern, element);
    int size = interior + pattern_links(pattern, element), imaginary = pattern_size(pattern);
    for (int i = 0; i < size; i++) {
        double complex sum = 0;
        for (int j = 0; j < size; j++) {
            const double *x = &factors->solution[pattern_unknown(pattern, element, j)];
            sum += matrix_entry(matrix, interior, size, i, j) * (x[0] + I * x[imaginary]);
        }
        double *residual = &factors->residual[pattern_unknown(pattern, element, i)];
        residual[0] -= creal(sum);
        if (factors->is_complex)
            residual[imaginary] -= cimag(sum);
    }
}

void factors_add_element(Factors *factors, int element, const ElementMatrix *matrix)
{
    if (factors->residual) {
        subtract_product(factors, element, matrix);
        return;
    }
    Condensed *own = &factors->pending[omp_get_thread_num()];
    own->is_regular = condensation_eliminate(factors->condensation, element, matrix, &own->matrix);
}

typedef struct {
    int count;
    Factors *const *each;
    MatrixSupplier supplier;
    Pool **pools;      /* [threads] */
    void **workspaces; /* [threads], made at their first use */
} Batch;

static bool condense_element(void *context, int element, FrontalMatrix schur_complements[])
{
    const Batch *batch = context;
    const MatrixSupplier *supplier = &batch->supplier;
    int thread = omp_get_thread_num();
    if (!batch->workspaces[thread])
        batch->workspaces[thread] =
            supplier->new_workspace(batch->pools[thread], supplier->context);
    supplier->supply(batch->workspaces[thread], element);
    bool is_regular = true;
    for (int k = 0; k < batch->count; k++) {
        schur_complements[k] = batch->each[k]->pending[thread].matrix;
        is_regular &= batch->each[k]->pending[thread].is_regular;
    }
    return is_regular;
}

/* The source condenses an element when it is asked for it, and is valid until the pool ends. */
static SchurSource schur_source(Pool *pool, int count, Factors *const each[],
                                MatrixSupplier supplier)
{
    int threads = omp_get_max_threads();
    Batch *batch = NEW(pool, Batch, 1);
    *batch = (Batch){.count = count,
                     .each = each,
                     .supplier = supplier,
                     .pools = NEW(pool, Pool *, threads),
                     .workspaces = NEW(pool, void *, threads)};
    for (int thread = 0; thread < threads; thread++)
        batch->pools[thread] = pool_new(pool);
    for (int k = 0; k < count; k++)
        each[k]->pending = NEW(pool, Condensed, threads);
    return (SchurSource){batch, condense_element};
}

static void **trace_factors_of(Pool *pool, int count, Factors *const each[])
{
    void **trace_factors = NEW(pool, void *, count);
    for (int k = 0; k < count; k++)
        trace_factors[k] = each[k]->trace_factors;
    return trace_factors;
}

Status factors_compute(int count, Factors *const each[], MatrixSupplier supplier, Error *error)
{
    SCRATCH_POOL(scratch);
    const FactorPlan *plan = each[0]->plan;
    Status status = STATUS_OK;
    for (int k = 0; k < count && status == STATUS_OK; k++)
        status = condensation_open(scratch, each[k]->condensation, error);
    TRY(comm_agree(pattern_comm(plan->pattern), status, error));
    return plan->solver->factor(count, trace_factors_of(scratch, count, each),
                                schur_source(scratch, count, each, supplier), error);
}

const double *factors_condense(Pool *pool, Factors *factors, MatrixSupplier supplier,
                               const Sparsity *sparsity)
{
    SCRATCH_POOL(scratch);
    double *entries = NEW(pool, double, sparsity->count);
    bool is_regular = trace_matrix_collect(factors->plan->pattern, sparsity, 1,
                                           schur_source(scratch, 1, &factors, supplier), &entries);
    return is_regular ? entries : NULL;
}

static Status solve_batch(int count, Factors *const each[], bool transposed,
                          double *const vectors[], Error *error)
{
    SCRATCH_POOL(scratch);
    for (int k = 0; k < count; k++)
        condensation_reduce(each[k]->condensation, transposed, vectors[k]);
    TRY(each[0]->plan->solver->solve(count, trace_factors_of(scratch, count, each), transposed,
                                     vectors, error));
    for (int k = 0; k < count; k++)
        condensation_recover(each[k]->condensation, transposed, vectors[k]);
    return STATUS_OK;
}

/* Solves that are independent of each other. */
typedef struct {
    int count;
    Factors *const *each;
    double *const *vectors;
    bool transposed;
    Status status;
    Error *error;
} Solves;

static void solve_one(void *context, int index)
{
    Solves *all = context;
    int k = all->count - 1 - index; /* complex factors take longest, and tend to come last */
    Error cause;
    Status status = solve_batch(1, &all->each[k], all->transposed, &all->vectors[k], &cause);
    if (status != STATUS_OK)
#pragma omp critical(failure)
    {
        all->status = status;
        *all->error = cause;
    }
}

/* Across ranks the solves stay one batch, so that they share their messages. */
Status factors_solve_each(int count, Factors *const each[], bool transposed,
                          double *const vectors[], Error *error)
{
    const FactorPlan *plan = each[0]->plan;
    if (plan->pattern->halo)
        return solve_batch(count, each, transposed, vectors, error);
    Solves all = {
        .count = count, .each = each, .vectors = vectors, .transposed = transposed, .error = error};
    if (count >= SOLVES_PER_THREAD * omp_get_max_threads() && !plan->options.is_on_disk)
        machine_run_jobs(count, solve_one, &all);
    else
        for (int k = 0; k < count; k++)
            solve_one(&all, k);
    return all.status;
}

Status factors_solve(const Factors *factors, bool transposed, double vector[], Error *error)
{
    return solve_batch(1, (Factors *[]){(Factors *)factors}, transposed, &vector, error);
}

static double pseudo_random_sign(size_t i)
{
    return fmod(M_SQRT2 * (double)(i * i % 1000003), 1) < 0.5 ? 1 : -1;
}

double factors_relative_residual(Factors *factors, MatrixSupplier supplier, const double weights[])
{
    SCRATCH_POOL(scratch);
    const Pattern *pattern = factors->plan->pattern;
    size_t size = (size_t)pattern_size(pattern);
    double *residual = NEW(scratch, double, 2 * size), *x = NEW(scratch, double, 2 * size);
    for (size_t i = 0; i < size; i++)
        if (weights[i] > 0)
            residual[i] = x[i] = pseudo_random_sign(i) / weights[i];
    if (factors_solve(factors, false, x, &(Error){{0}}) != STATUS_OK)
        return NAN;
    void *workspace = supplier.new_workspace(scratch, supplier.context);
    factors->solution = x;
    factors->residual = residual;
    for (int e = 0; e < pattern->element_count; e++)
        supplier.supply(workspace, e);
    factors->solution = factors->residual = NULL;
    halo_exchange(pattern, REDUCE_SUM, 2, residual);
    for (size_t i = 0; i < 2 * size; i++)
        residual[i] *= weights[i % size];
    return sqrt(pattern_dot(pattern, 2 * size, residual, residual) /
                comm_sum(pattern_comm(pattern), (double)size));
}
