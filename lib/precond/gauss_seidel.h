/* Block Gauss-Seidel over the blade rows, in the direction of the flow. */
#pragma once

#include "hdg/jacobian.h"

typedef struct {
    const Jacobian *jacobian;
    /* A first sweep starts from zero, and its solves include all terms that couple a row to itself.
     * A second sweep corrects that result, with solves that include only the local coupling terms.
     * It leaves out steady rows. */
    bool is_second;
    /* Solves one row's system: reads the row's part of `from`, and writes that of `to`. */
    Status (*solve)(void *context, int row, bool transposed, const double from[], double to[],
                    Error *error);
    void *context;
} GaussSeidelSweep;

/* Solves for one row after another. The coupling terms of the latest x are first subtracted from
 * the row's part of `right_side`, which is thus overwritten. */
Status gauss_seidel_sweep(const GaussSeidelSweep *sweep, double right_side[], double x[],
                          Error *error);

/* The transpose of a sweep. On entry x holds the adjoint of the sweep's result. On return it holds
 * the adjoint of the sweep's initial x, and `right_side` the adjoint of the right-hand side. */
Status gauss_seidel_sweep_transposed(const GaussSeidelSweep *sweep, double right_side[], double x[],
                                     Error *error);
