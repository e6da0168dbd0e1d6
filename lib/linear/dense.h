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

static inline Strided by_columns(const double *at, int column)
{
    return (Strided){at, 1, column};
}

/* C = A B and C += A B, with C of m by n. Most are so small that a call of BLAS would cost
 * more than the arithmetic, and only large ones go there. */
void dense_product(int m, int n, int k, Strided a, const double *b, int ldb, double *c, int ldc);
void dense_add_product(int m, int n, int k, Strided a, const double *b, int ldb, double *c,
                       int ldc);

/* How far the matrices of each of many products lie from those of the last. */
typedef struct {
    int a, b, c;
} Steps;

void dense_products(int count, Steps steps, int m, int n, int k, Strided a, const double *b,
                    int ldb, double *c, int ldc);

/* c[j] = the sum over l < k of a[l * lda + j] b[l * ldb + j], for j < n. */
void dense_contract(int n, int k, const double *a, int lda, const double *b, int ldb, double *c);

/* In place; false if singular. */
bool dense_invert(int n, double a[]);
