/* BLAS and LAPACK in an arithmetic that is chosen at run time. */
#include "linear/dense.h"

#include "base/machine.h"

#include <cblas.h>
#include <complex.h>
#include <lapacke.h>

void dense_pack(Arithmetic arithmetic, size_t count, const double *real, const double *imaginary,
                int stride, void *packed)
{
    size_t parts = (size_t)arithmetic_parts(arithmetic);
    for (size_t part = 0; part < parts; part++) {
        const double *source = part ? imaginary : real;
        if (arithmetic_is_single(arithmetic))
            for (size_t i = 0; i < count; i++)
                ((float *)packed)[parts * i + part] = (float)source[i * stride];
        else
            for (size_t i = 0; i < count; i++)
                ((double *)packed)[parts * i + part] = source[i * stride];
    }
}

void dense_unpack(Arithmetic arithmetic, size_t count, const void *packed, double *real,
                  double *imaginary, int stride)
{
    size_t parts = (size_t)arithmetic_parts(arithmetic);
    for (size_t part = 0; part < parts; part++) {
        double *target = part ? imaginary : real;
        if (arithmetic_is_single(arithmetic))
            for (size_t i = 0; i < count; i++)
                target[i * stride] = ((const float *)packed)[parts * i + part];
        else
            for (size_t i = 0; i < count; i++)
                target[i * stride] = ((const double *)packed)[parts * i + part];
    }
}

void dense_gemm(Arithmetic arithmetic, int m, int n, int k, double alpha, const void *a,
                const void *b, double beta, void *c)
{
#define GEMM(routine, alpha, beta) \
    routine(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, n, k, alpha, a, k, b, n, beta, c, n)
    if (arithmetic == REAL_SINGLE)
        GEMM(cblas_sgemm, (float)alpha, (float)beta);
    else if (arithmetic == REAL_DOUBLE)
        GEMM(cblas_dgemm, alpha, beta);
    else if (arithmetic == COMPLEX_SINGLE)
        GEMM(cblas_cgemm, &(float complex){(float)alpha}, &(float complex){(float)beta});
    else
        GEMM(cblas_zgemm, &(double complex){alpha}, &(double complex){beta});
}

static void gemv(Arithmetic arithmetic, CBLAS_TRANSPOSE way, int m, int n, double alpha,
                 const void *a, const void *x, double beta, void *y)
{
    machine_prefetch(a, (size_t)m * n * arithmetic_size(arithmetic));
#define GEMV(routine, alpha, beta) routine(CblasRowMajor, way, m, n, alpha, a, n, x, 1, beta, y, 1)
    if (arithmetic == REAL_SINGLE)
        GEMV(cblas_sgemv, (float)alpha, (float)beta);
    else if (arithmetic == REAL_DOUBLE)
        GEMV(cblas_dgemv, alpha, beta);
    else if (arithmetic == COMPLEX_SINGLE)
        GEMV(cblas_cgemv, &(float complex){(float)alpha}, &(float complex){(float)beta});
    else
        GEMV(cblas_zgemv, &(double complex){alpha}, &(double complex){beta});
}

void dense_gemv(Arithmetic arithmetic, int m, int n, double alpha, const void *a, const void *x,
                double beta, void *y)
{
    gemv(arithmetic, CblasNoTrans, m, n, alpha, a, x, beta, y);
}

void dense_gemv_transposed(Arithmetic arithmetic, int m, int n, double alpha, const void *a,
                           const void *x, double beta, void *y)
{
    gemv(arithmetic, CblasTrans, m, n, alpha, a, x, beta, y);
}

/* The inverse of the transpose is the transpose of the inverse, so the layout does not matter. */
bool dense_invert(Arithmetic arithmetic, int n, void *a, void *work, int pivots[])
{
#define INVERT(letter)                                                          \
    (LAPACKE_##letter##getrf_work(LAPACK_COL_MAJOR, n, n, a, n, pivots) == 0 && \
     LAPACKE_##letter##getri_work(LAPACK_COL_MAJOR, n, a, n, pivots, work, n * n) == 0)
    if (arithmetic == REAL_SINGLE)
        return INVERT(s);
    if (arithmetic == REAL_DOUBLE)
        return INVERT(d);
    return arithmetic == COMPLEX_SINGLE ? INVERT(c) : INVERT(z);
}
