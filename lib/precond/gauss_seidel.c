/* A Gauss-Seidel sweep over the blade rows, and its transpose. */
#include "precond/gauss_seidel.h"

#include "hdg/jacobian_transposed.h"
#include "interface/interface_jacobian.h"

#include <string.h>

static bool takes_part(const GaussSeidelSweep *sweep, int row)
{
    return !sweep->is_second || time_grid_part(sweep->jacobian->problem->time_grid, row)->count > 1;
}

static bool has_coupling_terms(const GaussSeidelSweep *sweep, int position)
{
    return sweep->jacobian->coupling && (sweep->is_second || position > 0);
}

Status gauss_seidel_sweep(const GaussSeidelSweep *sweep, double right_side[], double x[],
                          Error *error)
{
    const Problem *problem = sweep->jacobian->problem;
    const Case *setup = problem->space->setup;
    if (!sweep->is_second && setup->row_count > 1)
        memset(x, 0, problem->size * sizeof *x);
    for (int k = 0; k < setup->row_count; k++) {
        int row = setup->row_order[k];
        if (!takes_part(sweep, row))
            continue;
        if (has_coupling_terms(sweep, k))
            jacobian_add_coupling_terms(sweep->jacobian, (TermSelection){row, sweep->is_second}, -1,
                                        x, right_side);
        TRY(sweep->solve(sweep->context, row, false, right_side, x, error));
    }
    return STATUS_OK;
}

static void clear_row(const Problem *problem, int row, double x[])
{
    const Space *space = problem->space;
    for (const RowRange *s = space->row_ranges; s < space->row_ranges + space->row_range_count; s++)
        if (s->row == row)
            for (size_t n = 0; n < problem->size; n += space->size)
                memset(&x[n + s->first], 0, sizeof *x * (s->end - s->first));
}

Status gauss_seidel_sweep_transposed(const GaussSeidelSweep *sweep, double right_side[], double x[],
                                     Error *error)
{
    const Problem *problem = sweep->jacobian->problem;
    const Case *setup = problem->space->setup;
    memset(right_side, 0, problem->size * sizeof *x);
    for (int k = setup->row_count; k--;) {
        int row = setup->row_order[k];
        if (!takes_part(sweep, row))
            continue;
        TRY(sweep->solve(sweep->context, row, true, x, right_side, error));
        clear_row(problem, row, x);
        if (has_coupling_terms(sweep, k))
            jacobian_add_coupling_terms_transposed(
                sweep->jacobian, (TermSelection){row, sweep->is_second}, -1, right_side, x);
    }
    return STATUS_OK;
}
