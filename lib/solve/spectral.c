/* The two-stage preconditioner for r = (D x I) M y + J y.
 *
 * 1. With J and M averaged over time, D is diagonal in frequency: (i omega M + J) z = r for each.
 * 2. At each instant, (sigma M + J) y = r + (sigma - D) M z. This corrects z by its own residual,
 *    without forming that residual, and brings in what the averages missed. */
#include "solve/preconditioner.h"

#include "hdg/matrix.h"
#include "hdg/transposed.h"
#include "linear/factors.h"
#include "linear/gmres.h"
#include "spectral/fourier.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

typedef struct {
    const Jacobian *jacobian;
    Pool *pool;
    bool single;
    const Sparsity *sparsity;
    Fourier *fourier;
    double sigma, *sigmas; /* the latter repeats it for each element */
    bool corrects;         /* stage 1 is exact if J and M do not vary */
    Factors **factors;     /* of each frequency, and then of each instant that is solved for */
} Spectral;

static int factor_count(const Spectral *s)
{
    const Timeline *timeline = s->fourier->timeline;
    return s->fourier->count + (s->corrects ? timeline->count - timeline->held : 0);
}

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

static void condense_element(const Spectral *s, int element, const Matrices *m)
{
    const Problem *problem = s->jacobian->problem;
    const Pattern *pattern = &problem->space->pattern;
    int first = problem->timeline->held, instants = problem->timeline->count - first;
    size_t size =
        (size_t)pattern_interior(pattern, element) + (size_t)pattern_links(pattern, element);
    int entries = (int)(size * size), samples = s->corrects ? instants : 1;
    memset(m->mean, 0, entries * sizeof(double));
    memset(m->mass, 0, entries * sizeof(double));
    for (int n = 0; n < samples; n++) {
        assembler_matrix(&m->assembler, element, first + n, m->instant);
        cblas_daxpy(entries, 1.0 / samples, m->instant, 1, m->mean, 1);
        problem_add_mass(problem, element, first + n, 1.0 / samples, m->mass, size, 1);
        if (s->corrects) {
            problem_add_mass(problem, element, first + n, s->sigma, m->instant, size, 1);
            factors_condense(s->factors[s->fourier->count + n], element, m->instant, NULL,
                             m->workspace);
        }
    }
    for (int k = 0; k < s->fourier->count; k++) {
        double complex rate = fourier_rate(s->fourier, k);
        for (int i = 0; i < entries; i++) {
            m->instant[i] = m->mean[i] + creal(rate) * m->mass[i];
            m->imaginary[i] = cimag(rate) * m->mass[i];
        }
        factors_condense(s->factors[k], element, m->instant, m->imaginary, m->workspace);
    }
}

static Status factor(void *self, Error *error)
{
    Spectral *s = self;
    const Pattern *pattern = &s->jacobian->problem->space->pattern;
    s->corrects = jacobian_varies_in_time(s->jacobian);
    for (int k = 0; k < factor_count(s); k++) {
        bool is_complex = k < s->fourier->count && cimag(fourier_rate(s->fourier, k)) != 0;
        if (!s->factors[k])
            s->factors[k] =
                factors_new(s->pool, pattern, s->sparsity, arithmetic_of(is_complex, s->single));
        factors_open(s->factors[k]);
    }
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        size_t largest = (size_t)pattern_largest_element(pattern), entries = largest * largest;
        Matrices matrices = {assembler_new(own, s->jacobian), NEW(own, double, entries),
                             NEW(own, double, entries),       NEW(own, double, entries),
                             NEW(own, double, entries),       factors_workspace(own, pattern)};
#pragma omp for schedule(dynamic, 4)
        for (int e = 0; e < pattern->element_count; e++)
            condense_element(s, e, &matrices);
    }
    for (int k = 0; k < factor_count(s); k++)
        TRY(factors_close(s->factors[k], error));
    return STATUS_OK;
}

/* While one thread is in MUMPS, the others work on their elements. */
static Status solve_each(Factors *const factors[], int count, bool transposed, double *vectors,
                         size_t size, int stride, Error *error)
{
    Status status = STATUS_OK;
#pragma omp parallel for schedule(dynamic) if (count > 1)
    for (int k = count - 1; k >= 0; k--) {
        Error cause;
        Status own = (transposed ? factors_solve_transposed : factors_solve)(
            factors[k], vectors + k * size * stride, stride, &cause);
        if (own != STATUS_OK)
#pragma omp critical(failure)
        {
            status = own;
            *error = cause;
        }
    }
    return status;
}

/* Stage 1, in place on the values of the transform. */
static Status solve_frequencies(const Spectral *s, bool transposed, Error *error)
{
    Fourier *fourier = s->fourier;
    fourier_analyze(fourier, transposed);
    TRY(solve_each(s->factors, fourier->count, transposed, (double *)fourier->modes,
                   (size_t)fourier->width, 2, error));
    fourier_synthesize(fourier, transposed);
    return STATUS_OK;
}

static Status solve_instants(const Spectral *s, bool transposed, double vector[], Error *error)
{
    const Timeline *timeline = s->fourier->timeline;
    size_t size = (size_t)s->fourier->width;
    return solve_each(s->factors + s->fourier->count, timeline->count - timeline->held, transposed,
                      vector + timeline->held * size, size, 1, error);
}

static Status apply_first_stage(const Spectral *s, bool transposed, double vector[], Error *error)
{
    size_t bytes = s->jacobian->problem->size * sizeof *vector;
    memcpy(s->fourier->values, vector, bytes);
    TRY(solve_frequencies(s, transposed, error));
    memcpy(vector, s->fourier->values, bytes);
    return STATUS_OK;
}

static Status apply(void *self, double vector[], Error *error)
{
    const Spectral *s = self;
    const Problem *problem = s->jacobian->problem;
    if (!s->corrects)
        return apply_first_stage(s, false, vector, error);
    memcpy(s->fourier->values, vector, problem->size * sizeof *vector);
    TRY(solve_frequencies(s, false, error));
    problem_add_time_terms(problem, -1, s->sigmas, s->fourier->values, vector);
    TRY(solve_instants(s, false, vector, error));
    problem_filter(problem, vector);
    return STATUS_OK;
}

static Status apply_transposed(void *self, double vector[], Error *error)
{
    const Spectral *s = self;
    const Problem *problem = s->jacobian->problem;
    if (!s->corrects)
        return apply_first_stage(s, true, vector, error);
    TRY(solve_instants(s, true, vector, error));
    memset(s->fourier->values, 0, problem->size * sizeof *vector);
    problem_add_time_terms_transposed(problem, -1, s->sigmas, vector, s->fourier->values);
    TRY(solve_frequencies(s, true, error));
    long_combine(problem->size, vector, 1, s->fourier->values, vector);
    problem_filter(problem, vector);
    return STATUS_OK;
}

Preconditioner spectral_new(Pool *pool, const Jacobian *jacobian, bool single_precision)
{
    const Space *space = jacobian->problem->space;
    const Timeline *timeline = jacobian->problem->timeline;
    Spectral *s = NEW(pool, Spectral, 1);
    *s = (Spectral){.jacobian = jacobian,
                    .pool = pool,
                    .single = single_precision,
                    .sparsity = pattern_sparsity(pool, &space->pattern),
                    .fourier = fourier_new(pool, timeline, space->size),
                    .sigmas = NEW(pool, double, space->cell_count),
                    .factors = NEW(pool, Factors *, 2 * timeline->count)};
    for (int k = 0; k < s->fourier->count; k++)
        s->sigma = fmax(s->sigma, cimag(s->fourier->rates[k]) / 2);
    for (int e = 0; e < space->cell_count; e++)
        s->sigmas[e] = s->sigma;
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
