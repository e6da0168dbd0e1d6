/* Dense matrix operations, by this machine's vector kernels or by BLAS and LAPACK. */
#include "linear/dense.h"

#include "base/machine.h"
#include "linear/simd.h"

#include <cblas.h>
#include <lapacke.h>

enum { BLAS_MIN_ROWS = 16 };

/* BLAS is faster once B has outgrown a core's cache, if there are enough rows to pay for its copy
 * of B. */
static void multiply(int m, int n, int k, StridedMatrix a, const double *b, int ldb, double *c,
                     int ldc, bool add)
{
    if (m > BLAS_MIN_ROWS && sizeof *b * n * k > MACHINE_CACHE_BYTES &&
        (a.row == 1 || a.column == 1))
        cblas_dgemm(CblasRowMajor, a.column == 1 ? CblasNoTrans : CblasTrans, CblasNoTrans, m, n, k,
                    1, a.at, a.column == 1 ? a.row : a.column, b, ldb, add, c, ldc);
    else
        simd->dense->product(m, n, k, a, b, ldb, c, ldc, add);
}

void dense_product(int m, int n, int k, StridedMatrix a, const double *b, int ldb, double *c,
                   int ldc)
{
    multiply(m, n, k, a, b, ldb, c, ldc, false);
}

void dense_add_product(int m, int n, int k, StridedMatrix a, const double *b, int ldb, double *c,
                       int ldc)
{
    multiply(m, n, k, a, b, ldb, c, ldc, true);
}

void dense_products(int count, BatchStrides steps, int m, int n, int k, StridedMatrix a,
                    const double *b, int ldb, double *c, int ldc)
{
    simd->dense->products(count, steps, m, n, k, a, b, ldb, c, ldc);
}

void dense_contract(int n, int k, const double *a, int lda, const double *b, int ldb, double *c)
{
    simd->dense->contract(n, k, a, lda, b, ldb, c);
}

/* The inverse of the transpose is the transpose of the inverse, so the layout does not matter. */
bool dense_invert(int n, double a[])
{
    SCRATCH_POOL(scratch);
    int *pivots = NEW(scratch, int, n);
    return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, a, n, pivots) == 0 &&
           LAPACKE_dgetri_work(LAPACK_COL_MAJOR, n, a, n, pivots, NEW(scratch, double, (n * n)),
                               n * n) == 0;
}
