/* Operations on long vectors, on all threads. Sums do not depend on the number of threads. */
#pragma once

#include "linear/dense.h"

double vector_dot(size_t size, const double x[], const double y[]);

/* products[k] = each[k] . y, in one pass over y. */
void vector_dots(size_t size, int count, double *const each[], const double y[], double products[]);

void vector_copy(size_t size, const double from[], double to[]);

/* sum = x + factor y */
void vector_combine(size_t size, const double x[], double factor, const double y[], double sum[]);

/* y = keep y + the sum of factors[k] each[k], in one pass over y. Returns the squared norm of the
 * new y. If `keep` is 0, y need not have been set. */
double vector_accumulate(size_t size, double keep, int count, const double factors[],
                         double *const each[], double y[]);

/* to = matrix from, where the matrix is m by k, and `to` and `from` have rows of `width`
 * entries. */
void vector_mix(int m, int k, StridedMatrix matrix, int width, const double from[], double to[]);
