/* Products and inverses of real or complex matrices of any size, by the tiles of product.h. */
#pragma once

#include "base/machine.h"
#include "linear/simd/product.h"

#include <cblas.h>
#include <float.h>
#include <string.h>
#include <tgmath.h>

/* Stored by rows, with the parts of a complex number interleaved. The stride is in reals. */
typedef struct {
    Real *at;
    int stride, parts;
} Matrix;

INLINE Real *entry(Matrix m, int i, int j)
{
    return m.at + (ptrdiff_t)i * m.stride + j * m.parts;
}

INLINE Matrix corner(Matrix m, int i, int j)
{
    return (Matrix){entry(m, i, j), m.stride, m.parts};
}

/* Sizes in reals. A panel of B stays in the first-level cache, and a band of A in the second. */
enum {
    PANEL_SIZE = 16384 / REAL_BYTES,
    PANEL_STEP = TILE_LANES * LANES,
    PANEL_DEPTH = PANEL_SIZE / PANEL_STEP / 2 * 2,
    BAND_HEIGHT = 256
};

/* The smallest C and the smallest inner size that go to BLAS, and the most rows of one call. */
enum { BLAS_BYTES = 1 << 20, BLAS_DEPTH = 32, BLAS_HEIGHT = 768 };

/* rotated = i row, for complex numbers. */
INLINE void times_i(int reals, const Real *restrict row, Real *restrict rotated)
{
    for (int j = 0; j < reals; j += 2) {
        rotated[j] = -row[j + 1];
        rotated[j + 1] = row[j];
    }
}

/* A complex product is a real one if each row of B is followed by i times itself (Van Zee 2020). */
static void multiply_band(int m, int n, int k, Matrix a, Matrix b, Matrix c, bool add)
{
    _Alignas(LANE_BYTES) Real panel[PANEL_SIZE];
    int parts = c.parts, passes = (parts * k + PANEL_DEPTH - 1) / PANEL_DEPTH;
    for (int pass = 0; pass < passes; pass++) {
        int top = k * pass / passes, depth = k * (pass + 1) / passes - top;
        int step = PANEL_SIZE / (parts * depth) / PANEL_STEP * PANEL_STEP;
        for (int j = 0; j < parts * n; j += step) {
            int width = min_int(step, parts * n - j), stride = (width + LANES - 1) / LANES * LANES;
            for (int l = 0; l < depth; l++) {
                memcpy(&panel[parts * l * stride], entry(b, top + l, 0) + j, width * sizeof(Real));
                if (parts == 2)
                    times_i(width, entry(b, top + l, 0) + j, &panel[(2 * l + 1) * stride]);
            }
            multiply(m, width,
                     (Product){parts * depth, entry(a, 0, top), panel, c.at + j, a.stride, 1,
                               stride, c.stride, add || pass});
        }
    }
}

static void multiply_by_blas(int m, int n, int k, Matrix a, Matrix b, Matrix c, bool add)
{
    const Real one[2] = {1}, kept[2] = {add};
    if (c.parts == 1)
        _Generic(*one, float
                 : cblas_sgemm, double
                 : cblas_dgemm)(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, n, k, *one, a.at,
                                a.stride, b.at, b.stride, *kept, c.at, c.stride);
    else
        _Generic(*one, float
                 : cblas_cgemm, double
                 : cblas_zgemm)(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, n, k, one, a.at,
                                a.stride / 2, b.at, b.stride / 2, kept, c.at, c.stride / 2);
}

/* C = A B or C += A B, where C is m by n. Idle threads take part in a large product. Once C has
 * outgrown the caches, BLAS is twice as fast, unless its kernel is for narrower vectors than
 * ours. */
static void multiply_matrices(int m, int n, int k, Matrix a, Matrix b, Matrix c, bool add)
{
    bool uses_blas = sizeof(Real) * m * n * c.parts > BLAS_BYTES && c.parts * k >= BLAS_DEPTH &&
                     machine_blas_vector_bytes() >= LANE_BYTES;
    if (m <= BAND_HEIGHT && !uses_blas) {
        multiply_band(m, n, k, a, b, c, add);
        return;
    }
    int bands = 1 + (m - 1) / (uses_blas ? BLAS_HEIGHT : BAND_HEIGHT / 2),
        height = (1 + (m - 1) / bands / TILE_HEIGHT) * TILE_HEIGHT;
#pragma omp taskloop grainsize(1)
    for (int i = 0; i < m; i += height)
        (uses_blas ? multiply_by_blas : multiply_band)(min_int(height, m - i), n, k,
                                                       corner(a, i, 0), b, corner(c, i, 0), add);
}

/* Gauss-Jordan inversion in place, with partial pivoting. A slice is a few columns, one vector or
 * more wide. Rows must be padded with zeros to a whole number of slices. */
typedef struct {
    Matrix a, work;      /* of the same shape */
    int n, *order;       /* order[i] is the original row that is now row i */
    Real smallest_pivot; /* in magnitude */
} Inversion;

enum { SLICE = LANES > 8 ? LANES : 8 }; /* reals */

INLINE void choose_pivot(Inversion *v, int parts, int j)
{
    int best = j;
    Real largest = 0;
    for (int i = j; i < v->n; i++) {
        const Real *x = entry(v->a, i, j);
        Real size = parts == 2 ? fabs(x[0]) + fabs(x[1]) : fabs(x[0]);
        best = size > largest ? i : best;
        largest = size > largest ? size : largest;
    }
    v->smallest_pivot = largest < v->smallest_pivot ? largest : v->smallest_pivot;
    if (best == j)
        return;
    int row = v->order[j];
    v->order[j] = v->order[best];
    v->order[best] = row;
    Lane *one = (Lane *)entry(v->a, j, 0), *other = (Lane *)entry(v->a, best, 0);
    for (int k = 0; k * LANES < parts * v->n; k++) {
        Lane kept = one[k];
        one[k] = other[k];
        other[k] = kept;
    }
}

/* The elimination steps of the columns `first` to `end` - 1, applied to their own slice only. */
INLINE void invert_slice(Inversion *v, int parts, int first, int end)
{
    for (int j = first; j < end; j++) {
        choose_pivot(v, parts, j);
        Real *own = entry(v->a, j, first), pivot[SLICE], rotated[SLICE], keep[SLICE];
        int at = parts * (j - first);
        Real re = own[at], im = parts == 2 ? own[at + 1] : 0;
        Real reciprocal = parts == 2 ? 1 / (re * re + im * im) : 1 / re;
        for (int k = 0; k < SLICE; k++) {
            keep[k] = k / parts != j - first;
            pivot[k] = (own[k] * keep[k] + (k == at)) * reciprocal;
        }
        if (parts == 2) {
            times_i(SLICE, pivot, rotated);
            for (int k = 0; k < SLICE; k++)
                pivot[k] = re * pivot[k] - im * rotated[k];
            times_i(SLICE, pivot, rotated);
        }
        Real *row = entry(v->a, 0, first);
        for (int i = 0, n = v->n, stride = v->a.stride; i < n; i++, row += stride) {
            re = row[at], im = parts == 2 ? row[at + 1] : 0;
            for (int k = 0; k < SLICE / LANES; k++) {
                Lane x = ((Lane *)row)[k] * ((Lane *)keep)[k] - re * ((Lane *)pivot)[k];
                if (parts == 2)
                    x -= im * ((Lane *)rotated)[k];
                ((Lane *)row)[k] = x;
            }
        }
        memcpy(own, pivot, sizeof pivot);
    }
}

/* Applies the elimination steps of `count` columns from `first` to `width` other columns from
 * `left`. */
static void apply_steps(const Inversion *v, int first, int count, int left, int width)
{
    int lanes = (v->a.parts * width + LANES - 1) / LANES;
    for (int i = 0; i < count; i++)
        for (int k = 0; k < lanes; k++) {
            Lane *x = (Lane *)entry(v->a, first + i, left) + k;
            ((Lane *)entry(v->work, i, 0))[k] = *x;
            *x = (Lane){0};
        }
    multiply_matrices(v->n, lanes * LANES / v->a.parts, count, corner(v->a, 0, first), v->work,
                      corner(v->a, 0, left), true);
}

/* Recursive bisection of the columns makes nearly all of the work matrix products. */
static void invert(Inversion *v, int first, int end)
{
    int slice = SLICE / v->a.parts, slices = (end - first + slice - 1) / slice;
    if (slices > 1) {
        int middle = first + slices / 2 * slice;
        invert(v, first, middle);
        apply_steps(v, first, middle - first, middle, end - middle);
        invert(v, middle, end);
        apply_steps(v, middle, end - middle, first, middle - first);
    } else if (v->a.parts == 2) {
        invert_slice(v, 2, first, end);
    } else {
        invert_slice(v, 1, first, end);
    }
}
