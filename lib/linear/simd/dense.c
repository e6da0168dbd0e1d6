/* The kernels of linear/dense.h. */
#include "linear/simd.h"

typedef double Real;
#define REAL_BYTES 8

#include "linear/simd/product.h"

static void product(int m, int n, int k, StridedMatrix a, const double *b, int ldb, double *c,
                    int ldc, bool add)
{
    multiply(m, n, (Product){k, a.at, b, c, a.row, a.column, ldb, ldc, add});
}

INLINE void repeat(int count, BatchStrides steps, int m, int n, int k, Product p)
{
    p.k = k;
    for (; count--; p.a += steps.a, p.b += steps.b, p.c += steps.c)
        multiply(m, n, p);
}

/* The usual inner sizes are so small that their loops gain from being unrolled. */
static void products(int count, BatchStrides steps, int m, int n, int k, StridedMatrix a,
                     const double *b, int ldb, double *c, int ldc)
{
    Product p = {k, a.at, b, c, a.row, a.column, ldb, ldc, false};
    if (k == 3)
        repeat(count, steps, m, n, 3, p);
    else if (k == 4)
        repeat(count, steps, m, n, 4, p);
    else
        repeat(count, steps, m, n, k, p);
}

#define DEFINE_CONTRACTION(bytes)                                                             \
    INLINE void contract_##bytes(int lanes, int k, const double *a, int lda, const double *b, \
                                 int ldb, double *c)                                          \
    {                                                                                         \
        typedef double Vector VECTOR_OF(bytes, double);                                       \
        Vector sum[TILE_LANES] = {0};                                                         \
        for (int l = 0; l < k; l++, a += lda, b += ldb)                                       \
            for (int v = 0; v < lanes; v++)                                                   \
                sum[v] += ((const Vector *)a)[v] * ((const Vector *)b)[v];                    \
        for (int v = 0; v < lanes; v++)                                                       \
            ((Vector *)c)[v] = sum[v];                                                        \
    }

DEFINE_CONTRACTION(64)
DEFINE_CONTRACTION(32)
DEFINE_CONTRACTION(16)
DEFINE_CONTRACTION(8)

static void contract(int n, int k, const double *a, int lda, const double *b, int ldb, double *c)
{
    int j = 0;
    for (; j + 3 * LANES <= n; j += 3 * LANES)
        JOIN(contract_, LANE_BYTES)(3, k, a + j, lda, b + j, ldb, c + j);
    for (; j + LANES <= n; j += LANES)
        JOIN(contract_, LANE_BYTES)(1, k, a + j, lda, b + j, ldb, c + j);
    for (; j + 2 <= n; j += 2)
        contract_16(1, k, a + j, lda, b + j, ldb, c + j);
    for (; j < n; j++)
        contract_8(1, k, a + j, lda, b + j, ldb, c + j);
}

const DenseKernels UNIT_NAME(dense_) = {product, products, contract};
