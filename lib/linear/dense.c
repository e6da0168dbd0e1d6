/* Calls of this machine's kernels, and of LAPACK. */
#include "linear/dense.h"

#include "linear/simd.h"

#include <lapacke.h>

void dense_product(int m, int n, int k, Strided a, const double *b, int ldb, double *c, int ldc)
{
    simd->dense->product(m, n, k, a, b, ldb, c, ldc, false);
}

void dense_add_product(int m, int n, int k, Strided a, const double *b, int ldb, double *c, int ldc)
{
    simd->dense->product(m, n, k, a, b, ldb, c, ldc, true);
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
