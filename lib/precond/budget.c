/* Counts a preconditioner's factors, blade row by blade row. */
#include "precond/budget.h"

#include "base/disk_array.h"

#include <math.h>
#include <omp.h>

/* The dense matrices of an element's size that each thread holds during a factorisation. */
enum { ELEMENT_MATRICES = 3 };

/* The thin elements of a turbulent flow have matrices that single-precision arithmetic cannot
 * invert.
 *
 * The second stage pays where a mesh or a shock moves. Where wakes pass through blade rows it gains
 * little, and it magnifies the errors that the flow transports. So a case with an [interface] and
 * no motion starts without it. */
PreconditionerOptions preconditioner_default_options(const Space *space, bool is_direct)
{
    PreconditionerOptions options = {
        .is_direct = is_direct,
        .has_second_stage = !space->setup->interface_count || space->setup->motion_count,
        .trace_method = TRACE_MULTIFRONTAL,
        .precision =
            space->physics->equations->turbulence.count ? PRECISION_SINGLE : PRECISION_INT16};
    if (is_direct) {
        options.trace_method = TRACE_MUMPS;
        options.precision = PRECISION_DOUBLE;
    }
    return options;
}

static bool jacobian_may_vary(const Case *setup)
{
    bool varies = setup->physics.equations->allows_change || setup->motion_count;
    for (int slot = 0; slot < PRESCRIBED_SOURCE; slot++)
        varies |= formula_uses_time(setup->volume_data.formulas[slot]);
    return varies;
}

static double row_fraction(const Space *space, int row)
{
    double cells = 0;
    for (int e = 0; e < space->cell_count; e++)
        cells += space->cells[e].row == row;
    return cells / fmax(1, space->cell_count);
}

/* A complex factor stands for two of a time grid's basis functions. It takes the memory of two real
 * factors, and the work of four. */
Budget budget_of(const Space *space, const TimeGrid *time_grid, PreconditionerOptions options)
{
    Budget budget = {0};
    for (int r = 0; r < space->setup->row_count; r++) {
        const TimeGrid *row_grid = time_grid_part(time_grid, r);
        int copies = options.is_direct ? row_grid->basis_size : 1;
        int modes = row_grid->basis_size / copies;
        bool has_second_stage = !options.is_direct && options.has_second_stage &&
                                row_grid->count > 1 && jacobian_may_vary(space->setup);
        int instants = has_second_stage ? row_grid->count - row_grid->fixed_count : 0;
        int widest_parts = modes > 1 ? 2 : 1;
        FactorCost one =
            factors_cost(&space->pattern, copies,
                         preconditioner_factor_options(options, (modes + 1) / 2 + instants));
        double fraction = row_fraction(space, r);
        double work = fraction * (2 * modes - 1 + instants);
        double element = (double)copies * pattern_largest_element(&space->pattern);
        int batch_parts = options.storage == STORAGE_BATCHED ? modes + instants : widest_parts;
        double kept = fraction * (modes + instants) * one.kept;
        if (options.storage == STORAGE_ON_DISK)
            budget.disk += kept;
        else
            budget.factors += kept;
        budget.transient =
            fmax(budget.transient,
                 batch_parts * one.waiting + widest_parts * one.working +
                     element * element * ELEMENT_MATRICES * omp_get_max_threads() * sizeof(double));
        budget.operations += work * one.operations;
        budget.solve_operations += work * one.solve_operations;
    }
    return budget;
}

bool budget_fit(const Space *space, const TimeGrid *time_grid, double bytes,
                PreconditionerOptions *options)
{
    const Communicator *comm = space_comm(space);
    for (options->storage = STORAGE_BATCHED;; options->storage++) {
        Budget budget = budget_of(space, time_grid, *options);
        if (options->storage == STORAGE_ON_DISK &&
            comm_any(comm, budget.disk > disk_array_available_bytes())) {
            options->storage = STORAGE_SEQUENTIAL;
            return false;
        }
        bool fits = !comm_any(comm, budget.factors + budget.transient > bytes);
        if (fits || options->storage == STORAGE_ON_DISK)
            return fits;
    }
}

double budget_least(const Space *space, const TimeGrid *time_grid, PreconditionerOptions options)
{
    budget_fit(space, time_grid, 0, &options);
    Budget budget = budget_of(space, time_grid, options);
    return budget.factors + budget.transient;
}
