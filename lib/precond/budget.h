/* The memory, disk and arithmetic that a preconditioner will take, and the choice of a storage that
 * fits. All figures are estimates for this rank. */
#pragma once

#include "precond/preconditioner.h"

typedef struct {
    double factors;                      /* bytes that are kept in memory */
    double transient;                    /* more bytes of memory during a factorisation */
    double disk;                         /* bytes that are kept on disk */
    double operations, solve_operations; /* of computing all factors, and of applying them once */
} Budget;

/* The options with which a problem starts, if memory allows. */
PreconditionerOptions preconditioner_default_options(const Space *space, bool is_direct);

Budget budget_of(const Space *space, const TimeGrid *time_grid, PreconditionerOptions options);

/* Sets the fastest storage that takes no more than these bytes of memory on any rank. If none fits,
 * it sets the leanest and returns false. All ranks call it together. */
bool budget_fit(const Space *space, const TimeGrid *time_grid, double bytes,
                PreconditionerOptions *options);

/* The memory of the leanest storage that the disk allows. */
double budget_least(const Space *space, const TimeGrid *time_grid, PreconditionerOptions options);
