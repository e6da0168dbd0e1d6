/* Counting a preconditioner's factors, row by row. */
#include "precond/budget.h"

#include "base/disk_array.h"

#include <math.h>
#include <omp.h>

/* The thin elements of a turbulent flow have matrices that single precision cannot invert.
 *
 * The second stage pays where a mesh moves or a shock does. Where wakes pass through blade rows it
 * gains little, and it magnifies the errors that the flow carries. */
PreconditionerOptions preconditioner_default_options(const Space *space, bool is_direct)
{
    return (PreconditionerOptions){
        .is_direct = is_direct,
        .corrects = !space->setup->interface_count || space->setup->motion_count,
        .precision = is_direct                                     ? PRECISION_PIVOTED
                     : space->physics->equations->turbulence.count ? PRECISION_MIXED
                                                                   : PRECISION_ROUGH};
}

static bool may_vary(const Case *setup)
{
    bool varies = setup->physics.equations->allows_change || setup->motion_count;
    for (int slot = 0; slot < PRESCRIBED_SOURCE; slot++)
        varies |= formula_uses_time(setup->everywhere.formulas[slot]);
    return varies;
}

static double row_share(const Space *space, int row)
{
    double cells = 0;
    for (int e = 0; e < space->cell_count; e++)
        cells += space->cells[e].row == row;
    return cells / fmax(1, space->cell_count);
}

/* A complex factor stands for two of a timeline's freedoms. It takes the memory of two real ones,
 * and the work of four. */
Budget budget_of(const Space *space, const TimeGrid *time_grid, PreconditionerOptions recipe)
{
    Budget budget = {0};
    for (int r = 0; r < space->setup->row_count; r++) {
        const TimeGrid *line = time_grid_part(time_grid, r);
        int copies = recipe.is_direct ? line->basis_size : 1, modes = line->basis_size / copies;
        bool has_second =
            !recipe.is_direct && recipe.corrects && line->count > 1 && may_vary(space->setup);
        int instants = has_second ? line->count - line->fixed_count : 0,
            largest = modes > 1 ? 2 : 1;
        FactorCost one =
            factors_cost(&space->pattern, copies,
                         preconditioner_factor_kind(recipe, (modes + 1) / 2 + instants));
        double share = row_share(space, r), work = share * (2 * modes - 1 + instants);
        double element = (double)copies * pattern_largest_element(&space->pattern);
        int together = recipe.storage == STORAGE_TOGETHER ? modes + instants : largest;
        *(recipe.storage == STORAGE_ON_DISK ? &budget.disk : &budget.factors) +=
            share * (modes + instants) * one.kept;
        budget.passing = fmax(budget.passing,
                              together * one.waiting + largest * one.working +
                                  3.0 * omp_get_max_threads() * element * element * sizeof(double));
        budget.operations += work * one.operations;
        budget.solve_operations += work * one.solve_operations;
    }
    return budget;
}

bool budget_fit(const Space *space, const TimeGrid *time_grid, double bytes,
                PreconditionerOptions *recipe)
{
    const Communicator *comm = space_comm(space);
    for (recipe->storage = STORAGE_TOGETHER;; recipe->storage++) {
        Budget budget = budget_of(space, time_grid, *recipe);
        if (recipe->storage == STORAGE_ON_DISK && comm_any(comm, budget.disk > disk_array_room())) {
            recipe->storage = STORAGE_IN_TURN;
            return false;
        }
        bool fits = !comm_any(comm, budget.factors + budget.passing > bytes);
        if (fits || recipe->storage == STORAGE_ON_DISK)
            return fits;
    }
}

double budget_least(const Space *space, const TimeGrid *time_grid, PreconditionerOptions recipe)
{
    budget_fit(space, time_grid, 0, &recipe);
    Budget budget = budget_of(space, time_grid, recipe);
    return budget.factors + budget.passing;
}
