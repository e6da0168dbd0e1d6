/* The two-stage preconditioner for r = (D x I) M y + J y.
 *
 * 1. With J and M averaged over time, D is diagonal in frequency: (i omega M + J) z = r for each.
 * 2. At each instant, (sigma M + J) y = r + (sigma - D) M z. This corrects z by its own residual,
 *    without forming that residual, and brings in what the averages missed.
 *
 * Each stage goes through the blade rows in turn. A row's phase lags and non-reflecting planes are
 * exact in the first, and the second takes them from z. */
#include "solve/preconditioner.h"

#include "base/machine.h"
#include "hdg/matrix.h"
#include "hdg/transposed.h"
#include "linear/factors.h"
#include "linear/gmres.h"
#include "solve/knots.h"
#include "solve/sweep.h"
#include "spectral/fourier.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* One stage of one row. */
typedef struct {
    const Subsystem *system;
    const Sparsity *sparsity;
    int count;
    Factors **factors; /* of each frequency, or of each instant that is solved for */
} Stage;

typedef struct {
    Stage stages[2];
    Fourier *fourier;
    double sigma;
} RowStages;

typedef struct {
    const Jacobian *jacobian;
    Pool *pool;
    bool single, may_correct;
    bool corrects; /* stage 1 is exact if J and M do not vary */
    RowStages *rows;
    double *sigmas; /* [elements] */
    double *spare;  /* two vectors */
} Spectral;

static Arithmetic arithmetic_of(bool is_complex, bool single)
{
    return is_complex ? (single ? COMPLEX_SINGLE : COMPLEX_DOUBLE)
                      : (single ? REAL_SINGLE : REAL_DOUBLE);
}

/* One thread's work space. */
typedef struct {
    Assembler assembler;
    double *instant, *mean, *mass, *imaginary;
    void *workspace;
} Matrices;

static void condense_element(const RowStages *row, int index, const Matrices *m)
{
    const Stage *first_stage = &row->stages[0], *second = &row->stages[1];
    const Problem *problem = first_stage->system->jacobian->problem;
    const Pattern *pattern = &problem->space->pattern;
    int element = first_stage->system->elements.members[index], first = problem->timeline->held;
    size_t size =
        (size_t)pattern_interior(pattern, element) + (size_t)pattern_links(pattern, element);
    int entries = (int)(size * size), samples = second->count ? second->count : 1;
    memset(m->mean, 0, entries * sizeof(double));
    memset(m->mass, 0, entries * sizeof(double));
    for (int n = 0; n < samples; n++) {
        assembler_matrix(&m->assembler, element, first + n, m->instant);
        cblas_daxpy(entries, 1.0 / samples, m->instant, 1, m->mean, 1);
        problem_add_mass(problem, element, first + n, 1.0 / samples, m->mass, size, 1);
        if (second->count) {
            problem_add_mass(problem, element, first + n, row->sigma, m->instant, size, 1);
            factors_condense(second->factors[n], index, m->instant, NULL, m->workspace);
        }
    }
    for (int k = 0; k < first_stage->count; k++) {
        double complex rate = fourier_rate(row->fourier, k);
        for (int i = 0; i < entries; i++) {
            m->instant[i] = m->mean[i] + creal(rate) * m->mass[i];
            m->imaginary[i] = cimag(rate) * m->mass[i];
        }
        factors_condense(first_stage->factors[k], index, m->instant, m->imaginary, m->workspace);
    }
}

static void condense_elements(const Spectral *s, const RowStages *row)
{
    const Pattern *pattern = &s->jacobian->problem->space->pattern;
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        size_t largest = (size_t)pattern_largest_element(pattern), entries = largest * largest;
        Matrices matrices = {assembler_new(own, s->jacobian), NEW(own, double, entries),
                             NEW(own, double, entries),       NEW(own, double, entries),
                             NEW(own, double, entries),       factors_workspace(own, pattern)};
#pragma omp for schedule(dynamic, 4)
        for (int k = 0; k < row->stages->system->elements.count; k++)
            condense_element(row, k, &matrices);
    }
}

static void add_knots(const Spectral *s, const RowStages *row, int number)
{
    const Stage *stage = &row->stages[number];
    int first = stage->system->elements.count, count = stage->system->pattern.element_count - first;
#pragma omp parallel for schedule(dynamic) if (count)
    for (int k = 0; k < stage->count * count; k++) {
        SCRATCH_POOL(own);
        int which = k % stage->count, knot = k / stage->count;
        double frequency = number ? 0 : cimag(fourier_rate(row->fourier, which)) / (2 * M_PI);
        int line = 1 + frequencies_find(row->fourier->timeline->set, frequency);
        const double complex *matrix = knot_matrix(
            own, s->jacobian->coupling, stage->system->knots[knot], line, number ? which : NONE);
        factors_set(stage->factors[which], first + knot, (const double *)matrix, 2);
    }
}

static void open_stage(const Spectral *s, RowStages *row, int number)
{
    Stage *stage = &row->stages[number];
    for (int k = 0; k < stage->count; k++) {
        bool is_complex = !number && cimag(fourier_rate(row->fourier, k)) != 0;
        if (!stage->factors[k])
            stage->factors[k] = factors_new(s->pool, &stage->system->pattern, stage->sparsity,
                                            arithmetic_of(is_complex, s->single));
        factors_open(stage->factors[k]);
    }
    add_knots(s, row, number);
}

static Status factor(void *self, Error *error)
{
    Spectral *s = self;
    s->corrects = s->may_correct && jacobian_varies_in_time(s->jacobian);
    for (RowStages *row = s->rows; row < s->rows + s->jacobian->problem->space->setup->row_count;
         row++) {
        const Timeline *timeline = row->fourier->timeline;
        row->stages[1].count =
            s->corrects && timeline->count > 1 ? timeline->count - timeline->held : 0;
        for (int number = 0; number < 2 && row->stages[number].count; number++)
            open_stage(s, row, number);
        condense_elements(s, row);
        for (const Stage *stage = row->stages; stage < row->stages + 2; stage++)
            for (int k = 0; k < stage->count; k++)
                TRY(factors_close(stage->factors[k], error));
    }
    return STATUS_OK;
}

typedef struct {
    Factors *const *factors;
    int count, stride;
    bool transposed;
    double *vectors;
    size_t size;
    Status status;
    Error *error;
} Solves;

static void solve_one(void *context, int index)
{
    Solves *all = context;
    int k = all->count - 1 - index; /* the complex ones, which take longest, first */
    Error cause;
    Status status = (all->transposed ? factors_solve_transposed : factors_solve)(
        all->factors[k], all->vectors + k * all->size * all->stride, all->stride, &cause);
    if (status != STATUS_OK)
#pragma omp critical(failure)
    {
        all->status = status;
        *all->error = cause;
    }
}

/* While one thread is in MUMPS, the others work on their elements. */
static Status solve_each(Factors *const factors[], int count, bool transposed, double *vectors,
                         size_t size, int stride, Error *error)
{
    Solves all = {factors, count, stride, transposed, vectors, size, STATUS_OK, error};
    machine_share(count, solve_one, &all);
    return all.status;
}

static Status solve_frequencies(void *self, int number, bool transposed, const double from[],
                                double to[], Error *error)
{
    const RowStages *row = &((const Spectral *)self)->rows[number];
    Fourier *fourier = row->fourier;
    subsystem_take(row->stages->system, transposed, from, fourier->values);
    fourier_analyze(fourier, transposed);
    TRY(solve_each(row->stages->factors, fourier->count, transposed, (double *)fourier->modes,
                   (size_t)fourier->width, 2, error));
    fourier_synthesize(fourier, transposed);
    subsystem_put(row->stages->system, transposed, fourier->values, to);
    return STATUS_OK;
}

/* The transform's values are free to serve as work space. */
static Status solve_instants(void *self, int number, bool transposed, const double from[],
                             double to[], Error *error)
{
    const RowStages *row = &((const Spectral *)self)->rows[number];
    const Stage *stage = &row->stages[1];
    size_t size = (size_t)stage->system->size;
    double *own = row->fourier->values;
    subsystem_take(stage->system, transposed, from, own);
    TRY(solve_each(stage->factors, stage->count, transposed,
                   own + row->fourier->timeline->held * size, size, 1, error));
    subsystem_put(stage->system, transposed, own, to);
    return STATUS_OK;
}

static Status apply(void *self, double vector[], Error *error)
{
    const Spectral *s = self;
    const Problem *problem = s->jacobian->problem;
    size_t bytes = problem->size * sizeof *vector;
    const Pass first = {s->jacobian, false, solve_frequencies, self},
               second = {s->jacobian, true, solve_instants, self};
    double *right = memcpy(s->spare, vector, bytes);
    if (!s->corrects)
        return pass_rows(&first, right, vector, error);
    double *copy = memcpy(s->spare + problem->size, vector, bytes);
    TRY(pass_rows(&first, copy, vector, error));
    problem_add_time_terms(problem, -1, s->sigmas, vector, right);
    TRY(pass_rows(&second, right, vector, error));
    problem_filter(problem, vector);
    return STATUS_OK;
}

static Status apply_transposed(void *self, double vector[], Error *error)
{
    const Spectral *s = self;
    const Problem *problem = s->jacobian->problem;
    const Pass first = {s->jacobian, false, solve_frequencies, self},
               second = {s->jacobian, true, solve_instants, self};
    double *pulls = memcpy(s->spare, vector, problem->size * sizeof *vector),
           *right = s->spare + problem->size;
    if (!s->corrects)
        return pass_rows_transposed(&first, vector, pulls, error);
    TRY(pass_rows_transposed(&second, right, pulls, error));
    problem_add_time_terms_transposed(problem, -1, s->sigmas, right, pulls);
    TRY(pass_rows_transposed(&first, vector, pulls, error));
    long_combine(problem->size, vector, 1, right, vector);
    problem_filter(problem, vector);
    return STATUS_OK;
}

static RowStages open_row(Pool *pool, const Jacobian *jacobian, int number, bool corrects)
{
    const Subsystem *system = subsystem_new(pool, jacobian, number, false);
    const Timeline *timeline = subsystem_timeline(system);
    RowStages row = {.fourier = fourier_new(pool, timeline, system->size)};
    row.stages[0] = (Stage){system, pattern_sparsity(pool, &system->pattern), row.fourier->count,
                            NEW(pool, Factors *, row.fourier->count)};
    row.stages[1] =
        (Stage){system, row.stages->sparsity, .factors = NEW(pool, Factors *, timeline->count)};
    if (corrects && jacobian->problem->ties && timeline->count > 1) {
        row.stages[1].system = subsystem_new(pool, jacobian, number, true);
        row.stages[1].sparsity = pattern_sparsity(pool, &row.stages[1].system->pattern);
    }
    for (int k = 0; k < row.fourier->count; k++)
        row.sigma = fmax(row.sigma, cimag(row.fourier->rates[k]) / 2);
    return row;
}

Preconditioner spectral_new(Pool *pool, const Jacobian *jacobian, bool single_precision,
                            bool corrects)
{
    const Space *space = jacobian->problem->space;
    Spectral *s = NEW(pool, Spectral, 1);
    *s = (Spectral){jacobian,
                    pool,
                    single_precision,
                    corrects,
                    .rows = NEW(pool, RowStages, space->setup->row_count),
                    .sigmas = NEW(pool, double, space->cell_count),
                    .spare = NEW(pool, double, 2 * jacobian->problem->size)};
    for (int r = 0; r < space->setup->row_count; r++)
        s->rows[r] = open_row(pool, jacobian, r, corrects);
    for (int e = 0; e < space->cell_count; e++)
        s->sigmas[e] = s->rows[space->cells[e].row].sigma;
    return (Preconditioner){s, factor, apply, apply_transposed};
}

/* A complex factor counts as two real ones, so each stage has one for each instant. */
double spectral_memory(const Space *space, const Timeline *timeline, bool single_precision)
{
    const Case *setup = space->setup;
    bool may_vary = setup->physics.model->allows_change || setup->motion_count;
    for (int slot = 0; slot < GIVEN_SOURCE; slot++)
        may_vary |= formula_uses_time(setup->everywhere.formulas[slot]);
    return (timeline->freedom + (timeline->count > 1 && may_vary ? timeline->count : 0)) *
           factors_memory(&space->pattern, 1, arithmetic_of(false, single_precision));
}
