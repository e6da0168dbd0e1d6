/* MUMPS solves for one right-hand side with gemm and trsm, and OpenBLAS copies the whole factor to
 * serve those. These definitions take the place of the library's, and send a single column to gemv
 * and trsv. All else passes through unchanged. */
#include "linear/vector_blas.h"

#include "base/machine.h"

#include <cblas.h>
#include <complex.h>
#include <stdbool.h>

static bool is(const char *option, char letter)
{
    return (*option & ~' ') == letter; /* in either case */
}

static CBLAS_TRANSPOSE transpose_of(const char *option)
{
    return is(option, 'N') ? CblasNoTrans : is(option, 'T') ? CblasTrans : CblasConjTrans;
}

/* The columns of a factor are too short for the processor to see a stream in them. */
static void prefetch(const void *matrix, size_t column_bytes, size_t columns, size_t stride_bytes)
{
    for (size_t j = 0; j < columns && j * column_bytes < MACHINE_CACHE_BYTES; j++)
        machine_prefetch((const char *)matrix + j * stride_bytes, column_bytes);
}

/* CBLAS takes real factors by value and complex ones by address: `PASS` is * or nothing. */
#define DEFINE_ROUTINES(letter, Number, PASS)                                                      \
    void letter##gemm_(const char *op_a, const char *op_b, const int *m, const int *n,             \
                       const int *k, const void *alpha, const void *a, const int *lda,             \
                       const void *b, const int *ldb, const void *beta, void *c, const int *ldc)   \
    {                                                                                              \
        if (*n != 1 || *k == 0 || !is(op_b, 'N')) {                                                \
            cblas_##letter##gemm(CblasColMajor, transpose_of(op_a), transpose_of(op_b), *m, *n,    \
                                 *k, PASS(const Number *) alpha, a, *lda, b, *ldb,                 \
                                 PASS(const Number *) beta, c, *ldc);                              \
            return;                                                                                \
        }                                                                                          \
        int rows = is(op_a, 'N') ? *m : *k, columns = is(op_a, 'N') ? *k : *m;                     \
        prefetch(a, rows * sizeof(Number), columns, *lda * sizeof(Number));                        \
        cblas_##letter##gemv(CblasColMajor, transpose_of(op_a), rows, columns,                     \
                             PASS(const Number *) alpha, a, *lda, b, 1, PASS(const Number *) beta, \
                             c, 1);                                                                \
    }                                                                                              \
    void letter##trsm_(const char *side, const char *half, const char *op, const char *diagonal,   \
                       const int *m, const int *n, const void *alpha, const void *a,               \
                       const int *lda, void *b, const int *ldb)                                    \
    {                                                                                              \
        CBLAS_UPLO uplo = is(half, 'U') ? CblasUpper : CblasLower;                                 \
        CBLAS_DIAG unit = is(diagonal, 'U') ? CblasUnit : CblasNonUnit;                            \
        if (*n != 1 || !is(side, 'L') || *(const Number *)alpha != 1) {                            \
            cblas_##letter##trsm(CblasColMajor, is(side, 'L') ? CblasLeft : CblasRight, uplo,      \
                                 transpose_of(op), unit, *m, *n, PASS(const Number *) alpha, a,    \
                                 *lda, b, *ldb);                                                   \
            return;                                                                                \
        }                                                                                          \
        prefetch(a, *m * sizeof(Number), *m, *lda * sizeof(Number));                               \
        cblas_##letter##trsv(CblasColMajor, uplo, transpose_of(op), unit, *m, a, *lda, b, 1);      \
    }

DEFINE_ROUTINES(d, double, *)

DEFINE_ROUTINES(z, double complex, )
