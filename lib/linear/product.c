/* Products of very small matrices, in blocks that stay in vector registers. */
#include "linear/dense.h"

#include "base/machine.h"

enum { HEIGHT = 4 };

/* Defines the work on exactly `width` columns: of a product with up to HEIGHT rows, and of a
 * contraction. */
#define DEFINE_BLOCK(width)                                                                      \
    typedef double Lane##width __attribute__((vector_size(8 * (width)), aligned(8), may_alias)); \
    static inline __attribute__((always_inline)) void contract_##width(                          \
        int k, const double *a, int lda, const double *b, int ldb, double *c)                    \
    {                                                                                            \
        Lane##width sum = {0};                                                                   \
        for (int l = 0; l < k; l++)                                                              \
            sum += *(const Lane##width *)&a[l * lda] * *(const Lane##width *)&b[l * ldb];        \
        *(Lane##width *)c = sum;                                                                 \
    }                                                                                            \
    static inline __attribute__((always_inline)) void block_##width(                             \
        int height, int k, Strided a, const double *b, int ldb, double *c, int ldc, bool add)    \
    {                                                                                            \
        typedef Lane##width Lane;                                                                \
        Lane sum[HEIGHT];                                                                        \
        for (int i = 0; i < height; i++)                                                         \
            sum[i] = add ? *(const Lane *)&c[i * ldc] : (Lane){0};                               \
        for (int l = 0; l < k; l++)                                                              \
            for (int i = 0; i < height; i++)                                                     \
                sum[i] += a.at[i * a.row + l * a.column] * *(const Lane *)&b[l * ldb];           \
        for (int i = 0; i < height; i++)                                                         \
            *(Lane *)&c[i * ldc] = sum[i];                                                       \
    }

DEFINE_BLOCK(8)
DEFINE_BLOCK(4)
DEFINE_BLOCK(2)
DEFINE_BLOCK(1)

static inline __attribute__((always_inline)) void
strip(int height, int n, int k, Strided a, const double *b, int ldb, double *c, int ldc, bool add)
{
    int j = 0;
    for (; j + 8 <= n; j += 8)
        block_8(height, k, a, b + j, ldb, c + j, ldc, add);
    if (n & 4)
        block_4(height, k, a, b + j, ldb, c + j, ldc, add);
    j += n & 4;
    if (n & 2)
        block_2(height, k, a, b + j, ldb, c + j, ldc, add);
    j += n & 2;
    if (n & 1)
        block_1(height, k, a, b + j, ldb, c + j, ldc, add);
}

static inline __attribute__((always_inline)) void
product(int m, int n, int k, Strided a, const double *b, int ldb, double *c, int ldc, bool add)
{
    for (; m >= HEIGHT; m -= HEIGHT, a.at += HEIGHT * a.row, c += HEIGHT * ldc)
        strip(HEIGHT, n, k, a, b, ldb, c, ldc, add);
    if (m == 3)
        strip(3, n, k, a, b, ldb, c, ldc, add);
    else if (m == 2)
        strip(2, n, k, a, b, ldb, c, ldc, add);
    else if (m == 1)
        strip(1, n, k, a, b, ldb, c, ldc, add);
}

VECTORIZED void dense_product(int m, int n, int k, Strided a, const double *b, int ldb, double *c,
                              int ldc)
{
    product(m, n, k, a, b, ldb, c, ldc, false);
}

VECTORIZED void dense_add_product(int m, int n, int k, Strided a, const double *b, int ldb,
                                  double *c, int ldc)
{
    product(m, n, k, a, b, ldb, c, ldc, true);
}

VECTORIZED void dense_contract(int n, int k, const double *a, int lda, const double *b, int ldb,
                               double *c)
{
    int j = 0;
    for (; j + 8 <= n; j += 8)
        contract_8(k, a + j, lda, b + j, ldb, c + j);
    for (; j + 4 <= n; j += 4)
        contract_4(k, a + j, lda, b + j, ldb, c + j);
    for (; j + 2 <= n; j += 2)
        contract_2(k, a + j, lda, b + j, ldb, c + j);
    for (; j < n; j++)
        contract_1(k, a + j, lda, b + j, ldb, c + j);
}
