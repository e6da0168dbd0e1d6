/* Positions, prescribed values and time grids as each element of a problem sees them. */
#include "hdg/problem.h"

#include "model/rows.h"

#include <math.h>
#include <string.h>

int problem_max_points(const Space *space)
{
    int largest = 0;
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++)
        if (space->references[shape] && space->references[shape]->points.count > largest)
            largest = space->references[shape]->points.count;
    return largest;
}

void problem_element_nodes(const Problem *problem, int element, int instant, double nodes[][3])
{
    const Space *space = problem->space;
    mesh_gather(space->mesh, space->cells[element].element, problem->placements[instant].positions,
                nodes);
}

void problem_locate(const Problem *problem, int element, int instant, const double x[3],
                    RealPoint *point)
{
    row_locate(problem_row(problem, element), x,
               time_grid_time(problem_time_grid(problem, element), instant), point);
}

Status problem_evaluate(const Problem *problem, int element, const PrescribedData *prescribed_data,
                        RealPoint *point, Error *error)
{
    return row_evaluate(problem->space->setup, problem_row(problem, element), prescribed_data,
                        point, error);
}

void problem_filter(const Problem *problem, double x[])
{
    const Space *space = problem->space;
    size_t size = (size_t)space->size;
    if (!problem->time_grid->parts) {
        time_grid_filter(problem->time_grid, size, size, x);
        return;
    }
    for (const RowRange *s = space->row_ranges; s < space->row_ranges + space->row_range_count;
         s++) {
        const TimeGrid *grid = problem->time_grid->parts[s->row];
        time_grid_filter(grid, (size_t)(s->end - s->first), size, x + s->first);
        for (int n = grid->count; n < problem->time_grid->count; n++)
            memset(&x[n * size + s->first], 0, sizeof *x * (s->end - s->first));
    }
}

void problem_weight_rates(const Problem *problem, int element, int instant, double weight_rate[])
{
    const ElementInstant *data = problem_element_instant(problem, element, 0);
    const TimeGrid *grid = problem_time_grid(problem, element);
    int instants = grid->count;
    for (int p = 0; p < problem->space->cells[element].reference->volume_points; p++) {
        weight_rate[p] = 0;
        for (int n = 0; n < instants; n++)
            weight_rate[p] +=
                grid->derivative[instant * instants + n] * data[n].geometry->weight[p];
    }
}

ElementLocation problem_agree_on(const Problem *problem, ElementLocation own, double strength)
{
    const Communicator *comm = space_comm(problem->space);
    if (!comm_any(comm, own.element != NONE))
        return own;
    int element = comm_argmax(comm, own.element == NONE ? -INFINITY : strength, own.element);
    return (ElementLocation){element,
                             (int)comm_sum(comm, own.element == element ? own.instant : 0)};
}
