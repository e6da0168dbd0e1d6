/* Products of very small matrices, in blocks that stay in vector registers. */
#include "linear/dense.h"

#include "base/machine.h"

enum { HEIGHT = 4, MOST_LANES = 2 };

/* Defines the work on `lanes` runs of `width` columns: of a product with up to HEIGHT rows, and of
 * a contraction. A vector wider than the processor's would be kept in memory, at a tenth of the
 * speed. */
#define DEFINE_BLOCK(width)                                                                        \
    typedef double Lane##width __attribute__((vector_size(8 * (width)), aligned(8), may_alias));   \
    static inline __attribute__((always_inline)) void contract_##width(                            \
        int lanes, int k, const double *a, int lda, const double *b, int ldb, double *c)           \
    {                                                                                              \
        Lane##width sum[MOST_LANES] = {0};                                                         \
        for (int l = 0; l < k; l++)                                                                \
            for (int j = 0; j < lanes; j++)                                                        \
                sum[j] +=                                                                          \
                    ((const Lane##width *)&a[l * lda])[j] * ((const Lane##width *)&b[l * ldb])[j]; \
        for (int j = 0; j < lanes; j++)                                                            \
            ((Lane##width *)c)[j] = sum[j];                                                        \
    }                                                                                              \
    static inline __attribute__((always_inline)) void block_##width(                               \
        int lanes, int height, int k, Strided a, const double *b, int ldb, double *c, int ldc,     \
        bool add)                                                                                  \
    {                                                                                              \
        typedef Lane##width Lane;                                                                  \
        Lane sum[HEIGHT][MOST_LANES];                                                              \
        for (int i = 0; i < height; i++)                                                           \
            for (int j = 0; j < lanes; j++)                                                        \
                sum[i][j] = add ? ((const Lane *)&c[i * ldc])[j] : (Lane){0};                      \
        for (int l = 0; l < k; l++)                                                                \
            for (int i = 0; i < height; i++)                                                       \
                for (int j = 0; j < lanes; j++)                                                    \
                    sum[i][j] += a.at[i * a.row + l * a.column] * ((const Lane *)&b[l * ldb])[j];  \
        for (int i = 0; i < height; i++)                                                           \
            for (int j = 0; j < lanes; j++)                                                        \
                ((Lane *)&c[i * ldc])[j] = sum[i][j];                                              \
    }

DEFINE_BLOCK(8)
DEFINE_BLOCK(4)
DEFINE_BLOCK(2)
DEFINE_BLOCK(1)

static inline __attribute__((always_inline)) void strip(bool wide, int height, int n, int k,
                                                        Strided a, const double *b, int ldb,
                                                        double *c, int ldc, bool add)
{
    int j = 0;
    for (; wide && j + 8 <= n; j += 8)
        block_8(1, height, k, a, b + j, ldb, c + j, ldc, add);
    for (; j + 8 <= n; j += 8)
        block_4(2, height, k, a, b + j, ldb, c + j, ldc, add);
    if (n & 4)
        block_4(1, height, k, a, b + j, ldb, c + j, ldc, add);
    j += n & 4;
    if (n & 2)
        block_2(1, height, k, a, b + j, ldb, c + j, ldc, add);
    j += n & 2;
    if (n & 1)
        block_1(1, height, k, a, b + j, ldb, c + j, ldc, add);
}

static inline __attribute__((always_inline)) void product(bool wide, int m, int n, int k, Strided a,
                                                          const double *b, int ldb, double *c,
                                                          int ldc, bool add)
{
    for (; m >= HEIGHT; m -= HEIGHT, a.at += HEIGHT * a.row, c += HEIGHT * ldc)
        strip(wide, HEIGHT, n, k, a, b, ldb, c, ldc, add);
    if (m == 3)
        strip(wide, 3, n, k, a, b, ldb, c, ldc, add);
    else if (m == 2)
        strip(wide, 2, n, k, a, b, ldb, c, ldc, add);
    else if (m == 1)
        strip(wide, 1, n, k, a, b, ldb, c, ldc, add);
}

VECTORIZED void dense_product(int m, int n, int k, Strided a, const double *b, int ldb, double *c,
                              int ldc)
{
    if (MACHINE_HAS_WIDE_VECTORS)
        product(true, m, n, k, a, b, ldb, c, ldc, false);
    else
        product(false, m, n, k, a, b, ldb, c, ldc, false);
}

VECTORIZED void dense_add_product(int m, int n, int k, Strided a, const double *b, int ldb,
                                  double *c, int ldc)
{
    if (MACHINE_HAS_WIDE_VECTORS)
        product(true, m, n, k, a, b, ldb, c, ldc, true);
    else
        product(false, m, n, k, a, b, ldb, c, ldc, true);
}

VECTORIZED void dense_contract(int n, int k, const double *a, int lda, const double *b, int ldb,
                               double *c)
{
    int j = 0;
    for (; MACHINE_HAS_WIDE_VECTORS && j + 8 <= n; j += 8)
        contract_8(1, k, a + j, lda, b + j, ldb, c + j);
    for (; j + 8 <= n; j += 8)
        contract_4(2, k, a + j, lda, b + j, ldb, c + j);
    for (; j + 4 <= n; j += 4)
        contract_4(1, k, a + j, lda, b + j, ldb, c + j);
    for (; j + 2 <= n; j += 2)
        contract_2(1, k, a + j, lda, b + j, ldb, c + j);
    for (; j < n; j++)
        contract_1(1, k, a + j, lda, b + j, ldb, c + j);
}
