/* Threaded loops over the elements, whose sums have one order on any number of threads. */
#include "hdg/assembly.h"

#include <string.h>

void problem_assemble(const Problem *problem, ElementOperator *apply, const void *context,
                      const double x[], double y[])
{
    SCRATCH_POOL(shared);
    const Space *space = problem->space;
    const Pattern *pattern = &space->pattern;
    int first = problem->time_grid->fixed_count, instants = problem->time_grid->count;
    size_t size = (size_t)space->size, links = (size_t)pattern->link_start[space->cell_count];
    size_t traces = (size_t)pattern->block_start[0];
    double *trace_rows = pool_reserve(shared, instants * links, sizeof *trace_rows);
    memset(y, 0, first * size * sizeof *y);
#pragma omp parallel
    {
        SCRATCH_POOL(own);
        Local local = local_new(own, problem, physics_gradient_count(space->physics));
#pragma omp for schedule(dynamic, 8)
        for (int e = 0; e < space->cell_count; e++)
            for (int n = first; n < instants; n++) {
                if (n >= problem_time_grid(problem, e)->count) {
                    memset(&y[n * size + pattern->interior_start[e]], 0,
                           sizeof *y * pattern_interior(pattern, e));
                    memset(&trace_rows[n * links + pattern->link_start[e]], 0,
                           sizeof *y * pattern_links(pattern, e));
                    continue;
                }
                local_select(&local, e, n);
                apply(&local, context, x, &y[n * size + pattern->interior_start[e]],
                      &trace_rows[n * links + pattern->link_start[e]]);
            }
#pragma omp for
        for (int n = first; n < instants; n++) {
            memset(&y[n * size + traces], 0, (size - traces) * sizeof *y);
            for (size_t k = 0; k < links; k++)
                y[n * size + pattern->links[k]] += trace_rows[n * links + k];
        }
    }
    halo_exchange(pattern, REDUCE_SUM, instants - first, &y[first * size]);
}

void problem_add_elements(const Problem *problem, const Group *elements, ElementOperator *apply,
                          const void *context, const double x[], double y[])
{
    const Pattern *pattern = &problem->space->pattern;
    halo_clear_copies(pattern, problem->time_grid->count, y);
#pragma omp parallel if (problem->time_grid->count > 1)
    {
        SCRATCH_POOL(own);
        Local local = local_new(own, problem, physics_gradient_count(problem->space->physics));
        double *rows = NEW(own, double, pattern_largest_element(pattern));
#pragma omp for schedule(dynamic)
        for (int n = 0; n < problem->time_grid->count; n++)
            for (int k = 0; k < elements->count; k++) {
                int e = elements->members[k], interior = pattern_interior(pattern, e);
                double *sum = &y[(size_t)n * problem->space->size];
                if (n >= problem_time_grid(problem, e)->count)
                    continue;
                local_select(&local, e, n);
                apply(&local, context, x, rows, rows + interior);
                for (int i = 0; i < interior; i++)
                    sum[pattern->interior_start[e] + i] += rows[i];
                for (int i = 0; i < pattern_links(pattern, e); i++)
                    sum[pattern->links[pattern->link_start[e] + i]] += rows[interior + i];
            }
    }
    halo_exchange(pattern, REDUCE_SUM, problem->time_grid->count, y);
}
