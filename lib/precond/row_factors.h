/* The factors of one blade row for the spectral preconditioner, and the solves with them. */
#pragma once

#include "precond/preconditioner.h"
#include "precond/row_system.h"
#include "time/fourier.h"

typedef struct {
    const RowSystem *system;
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
} RowFactors;

RowFactors row_factors_new(Pool *pool, const Jacobian *jacobian, int row,
                           PreconditionerOptions recipe);

/* Unless the Jacobian `varies` in time, one instant is enough and the first stage is exact. See
 * Preconditioner for `whole`. */
Status row_factors_factor(Pool *pool, RowFactors *row, bool varies, bool whole, Error *error);

/* See Preconditioner. */
double row_factors_rounding(const RowFactors *row);

/* These read and write the row's part of vectors of the problem. */
Status row_factors_solve_frequencies(const RowFactors *row, bool transposed, const double from[],
                                     double to[], Error *error);
Status row_factors_solve_instants(const RowFactors *row, bool transposed, const double from[],
                                  double to[], Error *error);
