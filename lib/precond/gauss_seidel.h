/* Gauss-Seidel over the blade rows, downstream. */
#pragma once

#include "hdg/jacobian.h"

typedef struct {
    const Jacobian *jacobian;
    /* A first pass starts from nothing, and its solves hold the links of a row to itself. A second
     * one mends that, with solves that hold the local links alone; it leaves steady rows out. */
    bool is_second;
    /* Sets a row's part of `to`, from that of `from`. */
    Status (*solve)(void *context, int row, bool transposed, const double from[], double to[],
                    Error *error);
    void *context;
} Pass;

/* Solves for one row after another. Each gets the links from the latest x, at the cost of `right`.
 */
Status pass_rows(const Pass *pass, double right[], double x[], Error *error);

/* From the pulls of the new x to those of the old one, in place, and to those of `right`. */
Status pass_rows_transposed(const Pass *pass, double right[], double x[], Error *error);
