/* Attaching the interface conditions to a problem. */
#include "interface/coupled_problem.h"

#include "interface/conditions.h"

Status coupled_problem_new(Pool *pool, const Space *space, const TimeGrid *time_grid,
                           Problem **problem, Error *error)
{
    TRY(problem_new(pool, space, time_grid, problem, error));
    (*problem)->interfaces = interface_conditions_new(pool, space, time_grid);
    return STATUS_OK;
}
