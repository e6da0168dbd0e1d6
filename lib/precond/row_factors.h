/* One blade row's factors for the time-spectral preconditioner, and the solves with them. */
#pragma once

#include "precond/preconditioner.h"
#include "precond/row_system.h"
#include "time/fourier.h"

/* The factors of one of the two stages. */
typedef struct {
    const RowSystem *system;
    const FactorPlan *plan;
    int count;
    Factors **factors;
    int first; /* a factorisation computes the factors from `first` to `count` - 1 */
} StageFactors;

typedef struct {
    StageFactors frequencies; /* the first stage: factors for each frequency */
    StageFactors
        instants; /* the second stage: factors for each instant that is not fixed, or none */
    Fourier *fourier;
    double *causal;         /* the causal approximation S of D, [instants][instants] */
    int distinct_instants;  /* how many instants have a Jacobian of their own */
    double *values, *modes; /* work space */
    Storage storage;
} RowFactors;

RowFactors row_factors_new(Pool *pool, const Jacobian *jacobian, int row,
                           PreconditionerOptions options);

/* Unless the Jacobian `varies` in time, one instant is enough and the first stage is exact. Unless
 * `is_full`, the first stage renews only the factors of frequency 0. */
Status row_factors_factor(Pool *pool, RowFactors *row, bool varies, bool is_full, Error *error);

/* The factors_relative_residual of the factors of frequency 0. */
double row_factors_rounding_error(const RowFactors *row);

/* These read and write the row's part of vectors of the problem. */
Status row_factors_solve_frequencies(const RowFactors *row, bool transposed, const double from[],
                                     double to[], Error *error);
Status row_factors_solve_instants(const RowFactors *row, bool transposed, const double from[],
                                  double to[], Error *error);
