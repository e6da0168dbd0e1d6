/* Dense matrices, stored by rows. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* A view of a matrix whose entry (i, j) is at[i * row + j * column]. */
typedef struct {
    const double *at;
    int row, column;
} Strided;

static inline Strided by_rows(const double *at, int row)
{
    return (Strided){at, row, 1};
}

/* C = A B and C += A B, with C of m by n. These are for products of a few thousand operations, at
 * which a call of BLAS costs more than the arithmetic. */
void dense_product(int m, int n, int k, Strided a, const double *b, int ldb, double *c, int ldc);
void dense_add_product(int m, int n, int k, Strided a, const double *b, int ldb, double *c,
                       int ldc);

/* c[j] = the sum over l < k of a[l * lda + j] b[l * ldb + j], for j < n. */
void dense_contract(int n, int k, const double *a, int lda, const double *b, int ldb, double *c);

/* In place; false if singular. */
bool dense_invert(int n, double a[]);
