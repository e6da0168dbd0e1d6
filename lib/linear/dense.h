/* Dense matrices, stored by rows. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* A view of a matrix whose entry (i, j) is at[i * row + j * column]. */
typedef struct {
    const double *at;
    int row, column;
} StridedMatrix;

static inline StridedMatrix by_rows(const double *at, int row)
{
    return (StridedMatrix){at, row, 1};
}

static inline StridedMatrix by_columns(const double *at, int column)
{
    return (StridedMatrix){at, 1, column};
}

/* C = A B and C += A B, where C is m by n and A is m by k. Most products are so small that a call
 * of BLAS would cost more than the arithmetic, so only large ones go to BLAS. */
void dense_product(int m, int n, int k, StridedMatrix a, const double *b, int ldb, double *c,
                   int ldc);
void dense_add_product(int m, int n, int k, StridedMatrix a, const double *b, int ldb, double *c,
                       int ldc);

/* The distances between the matrices of consecutive products in a batch. */
typedef struct {
    int a, b, c;
} BatchStrides;

/* A batch of `count` products C = A B. */
void dense_products(int count, BatchStrides steps, int m, int n, int k, StridedMatrix a,
                    const double *b, int ldb, double *c, int ldc);

/* c[j] = the sum over l < k of a[l * lda + j] b[l * ldb + j], for j < n. */
void dense_contract(int n, int k, const double *a, int lda, const double *b, int ldb, double *c);

/* Inverts in place. Returns false if the matrix is singular. */
bool dense_invert(int n, double a[]);
