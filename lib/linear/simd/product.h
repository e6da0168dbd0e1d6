/* The product of small matrices, in tiles that stay in vector registers. */
#pragma once

#include "linear/simd/lanes.h"

#include <stdbool.h>
#include <stddef.h>

enum { TILE_HEIGHT = 4, TILE_LANES = 3 };

/* C = A B or C += A B. Entry (i, l) of A is a[i * a_row + l * a_column]; B and C lie by rows. */
typedef struct {
    int k;
    const Real *a, *b;
    Real *c;
    ptrdiff_t a_row, a_column, b_row, c_row;
    bool add;
} Product;

/* Defines the kernel for a tile of C: `height` rows by `lanes` vectors of that many bytes, starting
 * at column j. */
#define DEFINE_TILE(bytes)                                                        \
    INLINE void tile_##bytes(int height, int lanes, Product p, int j)             \
    {                                                                             \
        typedef Real Vector VECTOR_OF(bytes, Real);                               \
        Vector sum[TILE_HEIGHT][TILE_LANES];                                      \
        for (int i = 0; i < height; i++)                                          \
            for (int v = 0; v < lanes; v++)                                       \
                sum[i][v] = (Vector){0};                                          \
        for (int l = 0; l < p.k; l++, p.a += p.a_column, p.b += p.b_row)          \
            for (int i = 0; i < height; i++)                                      \
                for (int v = 0; v < lanes; v++)                                   \
                    sum[i][v] += p.a[i * p.a_row] * ((const Vector *)&p.b[j])[v]; \
        for (int i = 0; i < height; i++)                                          \
            for (int v = 0; v < lanes; v++) {                                     \
                Vector *c = (Vector *)&p.c[i * p.c_row + j] + v;                  \
                if (p.add)                                                        \
                    sum[i][v] += *c;                                              \
                *c = sum[i][v];                                                   \
            }                                                                     \
    }

DEFINE_TILE(64)
DEFINE_TILE(32)
DEFINE_TILE(16)
DEFINE_TILE(8)
DEFINE_TILE(REAL_BYTES)

/* `height` rows of C. Four vectors are faster as two tiles of two than as three and one. */
INLINE void strip(int height, int n, Product p)
{
    int j = 0, lanes = n / LANES, rest = n % LANES * REAL_BYTES;
    for (; lanes > 4 || lanes == 3; lanes -= 3, j += 3 * LANES)
        JOIN(tile_, LANE_BYTES)(height, 3, p, j);
    for (; lanes >= 2; lanes -= 2, j += 2 * LANES)
        JOIN(tile_, LANE_BYTES)(height, 2, p, j);
    if (lanes)
        JOIN(tile_, LANE_BYTES)(height, 1, p, j);
    if (rest & 32)
        tile_32(height, 1, p, n - rest / REAL_BYTES);
    if (rest & 16)
        tile_16(height, 1, p, n - rest % 32 / REAL_BYTES);
    if (rest & 8)
        tile_8(height, 1, p, n - rest % 16 / REAL_BYTES);
    if (rest & 4)
        tile_REAL_BYTES(height, 1, p, n - 1);
}

/* C is m by n. */
INLINE void multiply(int m, int n, Product p)
{
    for (; m >= TILE_HEIGHT;
         m -= TILE_HEIGHT, p.a += TILE_HEIGHT * p.a_row, p.c += TILE_HEIGHT * p.c_row)
        strip(TILE_HEIGHT, n, p);
    if (m == 3)
        strip(3, n, p);
    else if (m == 2)
        strip(2, n, p);
    else if (m == 1)
        strip(1, n, p);
}
