/* A pass over the rows, and the same backwards. */
#include "precond/gauss_seidel.h"

#include "hdg/transposed.h"
#include "interface/interface_jacobian.h"

#include <string.h>

static bool takes_part(const Pass *pass, int row)
{
    return !pass->is_second || time_grid_part(pass->jacobian->problem->time_grid, row)->count > 1;
}

static bool has_links(const Pass *pass, int position)
{
    return pass->jacobian->coupling && (pass->is_second || position > 0);
}

Status pass_rows(const Pass *pass, double right[], double x[], Error *error)
{
    const Problem *problem = pass->jacobian->problem;
    const Case *setup = problem->space->setup;
    if (!pass->is_second && setup->row_count > 1)
        memset(x, 0, problem->size * sizeof *x);
    for (int k = 0; k < setup->row_count; k++) {
        int row = setup->sequence[k];
        if (!takes_part(pass, row))
            continue;
        if (has_links(pass, k))
            jacobian_add_coupling_terms(pass->jacobian, (TermSelection){row, pass->is_second}, -1,
                                        x, right);
        TRY(pass->solve(pass->context, row, false, right, x, error));
    }
    return STATUS_OK;
}

static void clear_row(const Problem *problem, int row, double x[])
{
    const Space *space = problem->space;
    for (const Stretch *s = space->stretches; s < space->stretches + space->stretch_count; s++)
        for (size_t n = 0; n < problem->size && s->row == row; n += space->size)
            memset(&x[n + s->first], 0, sizeof *x * (s->end - s->first));
}

Status pass_rows_transposed(const Pass *pass, double right[], double x[], Error *error)
{
    const Problem *problem = pass->jacobian->problem;
    const Case *setup = problem->space->setup;
    memset(right, 0, problem->size * sizeof *x);
    for (int k = setup->row_count; k--;) {
        int row = setup->sequence[k];
        if (!takes_part(pass, row))
            continue;
        TRY(pass->solve(pass->context, row, true, x, right, error));
        clear_row(problem, row, x);
        if (has_links(pass, k))
            jacobian_add_coupling_terms_transposed(
                pass->jacobian, (TermSelection){row, pass->is_second}, -1, right, x);
    }
    return STATUS_OK;
}
