/* The two-stage preconditioner for r = (D x I) M y + J y.
 *
 * 1. With J and M averaged over time, D is diagonal in frequency: (i omega M + J) z = r for each.
 * 2. (S M + J) y = r + (S - D) M z, where S is a lower triangle that stands in for D, so that the
 *    instants are solved in turn. This corrects z by its own residual, without forming that
 *    residual, and brings in what the averages missed.
 *
 * Each stage goes through the blade rows in turn. A row's phase lags and non-reflecting planes are
 * exact in the first, and the second takes them from z. */
#include "precond/preconditioner.h"

#include "hdg/transposed.h"
#include "linear/vector.h"
#include "precond/gauss_seidel.h"
#include "precond/row_factors.h"

#include <math.h>

typedef struct {
    const Jacobian *jacobian;
    Pool *pool;
    bool may_correct;
    bool corrects; /* stage 1 is exact if J and M do not vary */
    RowFactors *rows;
    const double **causal; /* [rows] */
    double *spare[2];      /* vectors */
} Spectral;

static Status factor(void *self, bool whole, Error *error)
{
    Spectral *s = self;
    bool varies = jacobian_varies_in_time(s->jacobian);
    s->corrects = s->may_correct && varies;
    for (int r = 0; r < s->jacobian->problem->space->setup->row_count; r++)
        TRY(row_factors_factor(s->pool, &s->rows[r], varies, whole || !varies, error));
    return STATUS_OK;
}

static Status solve_frequencies(void *self, int row, bool transposed, const double from[],
                                double to[], Error *error)
{
    return row_factors_solve_frequencies(&((const Spectral *)self)->rows[row], transposed, from, to,
                                         error);
}

static Status solve_instants(void *self, int row, bool transposed, const double from[], double to[],
                             Error *error)
{
    return row_factors_solve_instants(&((const Spectral *)self)->rows[row], transposed, from, to,
                                      error);
}

/* With one row, the first stage leaves its right-hand side alone, and can work in place. */
static Status apply(void *self, double vector[], Error *error)
{
    const Spectral *s = self;
    const Problem *problem = s->jacobian->problem;
    const Pass first = {s->jacobian, false, solve_frequencies, self},
               second = {s->jacobian, true, solve_instants, self};
    double *right = problem->space->setup->row_count > 1 ? s->spare[1] : vector;
    if (s->corrects)
        vector_copy(problem->size, vector, s->spare[0]);
    if (right != vector)
        vector_copy(problem->size, vector, right);
    TRY(pass_rows(&first, right, vector, error));
    if (!s->corrects)
        return STATUS_OK;
    problem_add_time_terms(problem, (TimeTerms){-1, NULL, s->causal}, vector, s->spare[0]);
    TRY(pass_rows(&second, s->spare[0], vector, error));
    problem_filter(problem, vector);
    return STATUS_OK;
}

static Status apply_transposed(void *self, double vector[], Error *error)
{
    const Spectral *s = self;
    const Problem *problem = s->jacobian->problem;
    const Pass first = {s->jacobian, false, solve_frequencies, self},
               second = {s->jacobian, true, solve_instants, self};
    double *pulls = s->spare[0], *right = s->spare[1];
    vector_copy(problem->size, vector, pulls);
    if (!s->corrects)
        return pass_rows_transposed(&first, vector, pulls, error);
    TRY(pass_rows_transposed(&second, right, pulls, error));
    problem_add_time_terms_transposed(problem, (TimeTerms){-1, NULL, s->causal}, right, pulls);
    TRY(pass_rows_transposed(&first, vector, pulls, error));
    vector_combine(problem->size, vector, 1, right, vector);
    problem_filter(problem, vector);
    return STATUS_OK;
}

static double rounding(void *self)
{
    const Spectral *s = self;
    double worst = 0;
    for (int r = 0; r < s->jacobian->problem->space->setup->row_count && !isnan(worst); r++) {
        double own = row_factors_rounding(&s->rows[r]);
        worst = own <= worst ? worst : own;
    }
    return worst;
}

Preconditioner spectral_new(Pool *pool, const Jacobian *jacobian, PreconditionerOptions recipe)
{
    int rows = jacobian->problem->space->setup->row_count;
    Spectral *s = NEW(pool, Spectral, 1);
    *s = (Spectral){jacobian, pool, recipe.corrects, .rows = NEW(pool, RowFactors, rows),
                    .causal = NEW(pool, const double *, rows)};
    for (int k = 0; k < LENGTH(s->spare); k++)
        s->spare[k] = pool_reserve(pool, jacobian->problem->size, sizeof(double));
    for (int r = 0; r < rows; r++) {
        s->rows[r] = row_factors_new(pool, jacobian, r, recipe);
        s->causal[r] = s->rows[r].causal;
    }
    return (Preconditioner){s, factor, apply, apply_transposed, rounding};
}
