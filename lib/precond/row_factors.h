/* The factors of one blade row for the spectral preconditioner, and the solves with them. */
#pragma once

#include "precond/preconditioner.h"
#include "precond/row_system.h"
#include "time/fourier.h"

typedef struct {
    const Subsystem *system;
    const FactorPlan *plan;
    int count;
    Factors **factors;
    int first; /* of those that are being computed, which end at the count */
} Stage;

typedef struct {
    Stage frequencies, instants; /* the latter has factors for each that is not held, or none */
    Fourier *fourier;
    double *causal;         /* S, [instants][instants] */
    int varying;            /* the instants with a Jacobian of their own */
    double *values, *modes; /* work space */
    Storage storage;
} RowStages;

RowStages stages_new(Pool *pool, const Jacobian *jacobian, int row, Recipe recipe);

/* Unless the Jacobian `varies` in time, one instant is enough and the first stage is exact. See
 * Preconditioner for `whole`. */
Status stages_factor(Pool *pool, RowStages *row, bool varies, bool whole, Error *error);

/* See Preconditioner. */
double stages_rounding(const RowStages *row);

/* These read and write the row's part of vectors of the problem. */
Status stages_solve_frequencies(const RowStages *row, bool transposed, const double from[],
                                double to[], Error *error);
Status stages_solve_instants(const RowStages *row, bool transposed, const double from[],
                             double to[], Error *error);
