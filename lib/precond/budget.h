/* What the linear solver will take of memory, disk and arithmetic, and how it is to keep its
 * factors within what there is. All figures are rough, and are those of this rank. */
#pragma once

#include "precond/preconditioner.h"

typedef struct {
    double factors, passing,
        disk; /* bytes: kept in memory, more while they are computed, kept there */
    double operations, solve_operations; /* of computing all factors, and of applying them */
} Budget;

/* The recipe with which a problem starts, if memory allows. */
PreconditionerOptions preconditioner_default_options(const Space *space, bool is_direct);

Budget budget_of(const Space *space, const TimeGrid *time_grid, PreconditionerOptions recipe);

/* Gives the recipe the fastest storage that takes no more than these bytes of memory on any rank.
 * If none does, it gets the leanest, and the result is false. All ranks ask together. */
bool budget_fit(const Space *space, const TimeGrid *time_grid, double bytes,
                PreconditionerOptions *recipe);

/* The memory of the leanest storage that the disk allows. */
double budget_least(const Space *space, const TimeGrid *time_grid, PreconditionerOptions recipe);
