/* The two-stage time-spectral preconditioner for r = (D x I) M y + J y.
 *
 * 1. With J and M averaged over time, D is diagonal in frequency: (i omega M + J) z = r for each.
 * 2. (S M + J) y = r + (S - D) M z, where S is a lower triangular approximation of D, so that the
 *    instants are solved in turn. This corrects z by its own residual, without forming that
 *    residual, and brings in what the averages missed.
 *
 * Each stage is a Gauss-Seidel sweep over the blade rows. A row's phase lags and non-reflecting
 * boundaries are exact in the first stage, and the second stage takes them from z. */
#include "precond/preconditioner.h"

#include "hdg/jacobian_transposed.h"
#include "hdg/time_terms.h"
#include "linear/vector.h"
#include "precond/gauss_seidel.h"
#include "precond/row_factors.h"

#include <math.h>

typedef struct {
    const Jacobian *jacobian;
    Pool *pool;
    bool allows_second_stage;
    bool uses_second_stage; /* the first stage is exact if J and M do not vary */
    RowFactors *rows;
    const double **causal; /* [rows]: S */
    double *work[2];       /* vectors of the problem */
} TimeSpectral;

static Status factor(void *self, bool is_full, Error *error)
{
    TimeSpectral *s = self;
    bool varies = jacobian_varies_in_time(s->jacobian);
    s->uses_second_stage = s->allows_second_stage && varies;
    for (int r = 0; r < s->jacobian->problem->space->setup->row_count; r++)
        TRY(row_factors_factor(s->pool, &s->rows[r], varies, is_full || !varies, error));
    return STATUS_OK;
}

static Status solve_frequencies(void *self, int row, bool transposed, const double from[],
                                double to[], Error *error)
{
    return row_factors_solve_frequencies(&((const TimeSpectral *)self)->rows[row], transposed, from,
                                         to, error);
}

static Status solve_instants(void *self, int row, bool transposed, const double from[], double to[],
                             Error *error)
{
    return row_factors_solve_instants(&((const TimeSpectral *)self)->rows[row], transposed, from,
                                      to, error);
}

/* With one row, the first stage leaves its right-hand side alone, and can work in place. */
static Status apply(void *self, double vector[], Error *error)
{
    const TimeSpectral *s = self;
    const Problem *problem = s->jacobian->problem;
    const GaussSeidelSweep first = {s->jacobian, false, solve_frequencies, self},
                           second = {s->jacobian, true, solve_instants, self};
    double *right_side = problem->space->setup->row_count > 1 ? s->work[1] : vector;
    if (s->uses_second_stage)
        vector_copy(problem->size, vector, s->work[0]);
    if (right_side != vector)
        vector_copy(problem->size, vector, right_side);
    TRY(gauss_seidel_sweep(&first, right_side, vector, error));
    if (!s->uses_second_stage)
        return STATUS_OK;
    problem_add_time_terms(problem, (TimeTerms){-1, NULL, s->causal}, vector, s->work[0]);
    TRY(gauss_seidel_sweep(&second, s->work[0], vector, error));
    problem_filter(problem, vector);
    return STATUS_OK;
}

static Status apply_transposed(void *self, double vector[], Error *error)
{
    const TimeSpectral *s = self;
    const Problem *problem = s->jacobian->problem;
    const GaussSeidelSweep first = {s->jacobian, false, solve_frequencies, self},
                           second = {s->jacobian, true, solve_instants, self};
    double *adjoint = s->work[0], *right_side = s->work[1];
    vector_copy(problem->size, vector, adjoint);
    if (!s->uses_second_stage)
        return gauss_seidel_sweep_transposed(&first, vector, adjoint, error);
    TRY(gauss_seidel_sweep_transposed(&second, right_side, adjoint, error));
    problem_add_time_terms_transposed(problem, (TimeTerms){-1, NULL, s->causal}, right_side,
                                      adjoint);
    TRY(gauss_seidel_sweep_transposed(&first, vector, adjoint, error));
    vector_combine(problem->size, vector, 1, right_side, vector);
    problem_filter(problem, vector);
    return STATUS_OK;
}

static double rounding_error(void *self)
{
    const TimeSpectral *s = self;
    double worst = 0;
    for (int r = 0; r < s->jacobian->problem->space->setup->row_count && !isnan(worst); r++) {
        double own = row_factors_rounding_error(&s->rows[r]);
        worst = own <= worst ? worst : own;
    }
    return worst;
}

Preconditioner time_spectral_preconditioner_new(Pool *pool, const Jacobian *jacobian,
                                                PreconditionerOptions options)
{
    int rows = jacobian->problem->space->setup->row_count;
    TimeSpectral *s = NEW(pool, TimeSpectral, 1);
    *s = (TimeSpectral){.jacobian = jacobian,
                        .pool = pool,
                        .allows_second_stage = options.has_second_stage,
                        .rows = NEW(pool, RowFactors, rows),
                        .causal = NEW(pool, const double *, rows)};
    for (int k = 0; k < LENGTH(s->work); k++)
        s->work[k] = pool_reserve(pool, jacobian->problem->size, sizeof(double));
    for (int r = 0; r < rows; r++) {
        s->rows[r] = row_factors_new(pool, jacobian, r, options);
        s->causal[r] = s->rows[r].causal;
    }
    return (Preconditioner){.self = s,
                            .is_complete = trace_solvers[options.trace_method]->is_exact,
                            .factor = factor,
                            .apply = apply,
                            .apply_transposed = apply_transposed,
                            .rounding_error = rounding_error};
}
