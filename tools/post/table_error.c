/* post error: the table of L2 errors against the case's exact solution. */
#include "commands.h"
#include "output_times.h"
#include "solution.h"

#include <math.h>

/* Adds the mean squares over one row's period, or over the whole case's if `row` is NONE. Without
 * --samples, a periodic flow is sampled between its instants too, so that the error includes the
 * frequencies that they miss. A march is sampled at its snapshots. */
static Status add_mean_errors(const Request *request, Solution *solution, int row, double errors[],
                              double norms[], Error *error)
{
    Request finer = *request;
    const TimeGrid *time_grid = request->dataset->state->time_grid;
    time_grid = row == NONE ? time_grid : time_grid_part(time_grid, row);
    finer.samples =
        request->samples || time_grid->is_sampled ? request->samples : 2 * time_grid->count;
    double sums[2][MAX_COMPONENTS] = {{0}};
    double *times;
    int count = output_times(&finer, time_grid, &times);
    for (int k = 0; k < count; k++) {
        SCRATCH_POOL(scratch);
        TRY(solution_load(request, scratch, times[k], solution, error));
        TRY(sample_add_errors(solution->problem, solution->vector, 0, row, sums[0], sums[1],
                              error));
    }
    for (int c = 0; c < MAX_COMPONENTS; c++) {
        errors[c] += sums[0][c] / count;
        norms[c] += sums[1][c] / count;
    }
    return STATUS_OK;
}

Status tabulate_error(const Request *request, Table **table, Error *error)
{
    const Case *setup = request->dataset->setup;
    if (!setup->exact.has)
        return FAIL(error,
                    "%s: the case has no [exact] section; add one, with the keys of [initial]",
                    request->dataset->name);
    double errors[MAX_COMPONENTS] = {0}, norms[MAX_COMPONENTS] = {0};
    Solution solution = {0};
    int parts = request->dataset->state->time_grid->part_count;
    for (int row = parts ? 0 : NONE; row < parts; row++)
        TRY(add_mean_errors(request, &solution, row, errors, norms, error));
    *table = table_new(request->pool, "variable");
    table_add_column(
        *table, (Column){"error", "", "L2 norm of the error, as a root mean square over time"});
    table_add_column(*table, (Column){"norm", "", "L2 norm of the exact solution"});
    for (int c = 0; c < setup->physics.components; c++) {
        double *row =
            table_add_row(*table, setup->physics.equations->component(&setup->physics, c).name);
        row[0] = sqrt(errors[c]);
        row[1] = sqrt(norms[c]);
    }
    return STATUS_OK;
}
