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

/* The four number types of BLAS, chosen at run time. */
typedef enum { REAL_SINGLE, REAL_DOUBLE, COMPLEX_SINGLE, COMPLEX_DOUBLE } Arithmetic;

static inline int arithmetic_parts(Arithmetic arithmetic)
{
    return arithmetic >= COMPLEX_SINGLE ? 2 : 1;
}

static inline bool arithmetic_is_single(Arithmetic arithmetic)
{
    return arithmetic == REAL_SINGLE || arithmetic == COMPLEX_SINGLE;
}

static inline size_t arithmetic_size(Arithmetic arithmetic)
{
    return arithmetic_parts(arithmetic) *
           (arithmetic_is_single(arithmetic) ? sizeof(float) : sizeof(double));
}

/* Conversions from and to doubles that lie `stride` apart. `imaginary` is unused for real types. */
void dense_pack(Arithmetic arithmetic, size_t count, const double *real, const double *imaginary,
                int stride, void *packed);
void dense_unpack(Arithmetic arithmetic, size_t count, const void *packed, double *real,
                  double *imaginary, int stride);

/* C = alpha A B + beta C, and y = alpha A x + beta y, for contiguous matrices. */
void dense_gemm(Arithmetic arithmetic, int m, int n, int k, double alpha, const void *a,
                const void *b, double beta, void *c);
void dense_gemv(Arithmetic arithmetic, int m, int n, double alpha, const void *a, const void *x,
                double beta, void *y);

/* y = alpha A' x + beta y, without conjugation. */
void dense_gemv_transposed(Arithmetic arithmetic, int m, int n, double alpha, const void *a,
                           const void *x, double beta, void *y);

/* In place; false if singular. `work` holds n * n numbers, and `pivots` n. */
bool dense_invert(Arithmetic arithmetic, int n, void *a, void *work, int pivots[]);
