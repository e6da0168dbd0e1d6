/* The interface conditions as an implementation of hdg/coupling.h. */
#include "interface/coupled_problem.h"

#include "interface/interface_jacobian.h"

/* The terms that take fluxes have no characteristic operator, so no state is needed. */
static void add_flux_transposed(const InterfaceConditions *interfaces, const double y[],
                                double fluxes[])
{
    interface_jacobian_add_transposed(&(InterfaceJacobian){.interfaces = interfaces},
                                      ALL_COUPLING_TERMS, 1, y, NULL, fluxes);
}

static const Group *flux_cells(const InterfaceConditions *interfaces, int row)
{
    return &interfaces->flux_cells[row];
}

static const CouplingOperations operations = {
    .move = interface_conditions_move,
    .add_residual = interface_add_residual,
    .linearize = interface_jacobian_new,
    .add_product = interface_jacobian_add,
    .add_transposed = interface_jacobian_add_transposed,
    .add_flux_transposed = add_flux_transposed,
    .flux_cells = flux_cells,
};

Status coupled_problem_new(Pool *pool, const Space *space, const TimeGrid *time_grid,
                           Problem **problem, Error *error)
{
    TRY(problem_new(pool, space, time_grid, problem, error));
    (*problem)->interfaces = interface_conditions_new(pool, space, time_grid);
    (*problem)->coupling = &operations;
    return STATUS_OK;
}
