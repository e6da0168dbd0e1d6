/* A dataset's flow as the solution vector of a problem, from which outputs can be evaluated. */
#pragma once

#include "request.h"

typedef struct {
    const Space *space;
    const Problem *problem;
    const double *vector;
} Solution;

/* Loads all instants if `time` is NaN, and otherwise interpolates the flow to that time. The
 * solution must start as zero. Later calls reuse its space, which lies in the request's pool. */
Status solution_load(const Request *request, Pool *pool, double time, Solution *solution,
                     Error *error);

/* Replaces a solution at one time by the phase-lagged flow `sector_offset` sectors further along
 * the pitch. The mesh stays where it is. */
Status solution_shift(const Request *request, Pool *pool, int sector_offset, Solution *solution,
                      Error *error);

/* Visits the solutions whose weighted sum is the mean over time. Within a solution, the visitor
 * must weight the instants by the first row of their time grid's analysis matrix. A march is
 * averaged over its last period; without a whole period, its end is visited. With --time, only
 * that time is visited. */
typedef void SolutionVisitor(void *context, const Solution *solution, double weight);
Status solution_time_average(const Request *request, SolutionVisitor *visit, void *context,
                             Error *error);
