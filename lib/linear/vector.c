/* Threaded vector operations. A vector is cut into the same chunks on any number of threads, and
 * each chunk into blocks that fit in the first-level cache. */
#include "linear/vector.h"

#include "base/machine.h"
#include "base/pool.h"

#include <string.h>

enum { CHUNKS = 64, BLOCK = 1024, MIN_PARALLEL_SIZE = 10000 };

static size_t chunk_start(size_t size, size_t chunk)
{
    size_t blocks = (size + BLOCK - 1) / BLOCK, start = blocks * chunk / CHUNKS * BLOCK;
    return start < size ? start : size;
}

static int block_length(size_t start, size_t end)
{
    return end - start < BLOCK ? (int)(end - start) : BLOCK;
}

VECTORIZED static double block_dot(int length, const double x[], const double y[])
{
    double sums[16] = {0}, total = 0;
    int i = 0;
    for (; i + LENGTH(sums) <= length; i += LENGTH(sums))
        for (int k = 0; k < LENGTH(sums); k++)
            sums[k] += x[i + k] * y[i + k];
    for (; i < length; i++)
        total += x[i] * y[i];
    for (int k = 0; k < LENGTH(sums); k++)
        total += sums[k];
    return total;
}

VECTORIZED static void block_combine(int length, double keep, const double x[], double factor,
                                     const double y[], double sum[])
{
#pragma omp simd
    for (int i = 0; i < length; i++)
        sum[i] = keep * x[i] + factor * y[i];
}

void vector_dots(size_t size, int count, double *const each[], const double y[], double products[])
{
    SCRATCH_POOL(scratch);
    double *sums = NEW(scratch, double, (CHUNKS * count));
#pragma omp parallel for if (size > MIN_PARALLEL_SIZE)
    for (size_t c = 0; c < CHUNKS; c++)
        for (size_t i = chunk_start(size, c), end = chunk_start(size, c + 1); i < end; i += BLOCK)
            for (int k = 0; k < count; k++)
                sums[c * count + k] += block_dot(block_length(i, end), each[k] + i, y + i);
    memset(products, 0, count * sizeof *products);
    for (int k = 0; k < CHUNKS * count; k++)
        products[k % count] += sums[k];
}

double vector_dot(size_t size, const double x[], const double y[])
{
    double product;
    vector_dots(size, 1, (double *[]){(double *)x}, y, &product);
    return product;
}

void vector_copy(size_t size, const double from[], double to[])
{
#pragma omp parallel for if (size > MIN_PARALLEL_SIZE)
    for (size_t c = 0; c < CHUNKS; c++) {
        size_t start = chunk_start(size, c);
        memcpy(to + start, from + start, (chunk_start(size, c + 1) - start) * sizeof *to);
    }
}

void vector_combine(size_t size, const double x[], double factor, const double y[], double sum[])
{
#pragma omp parallel for if (size > MIN_PARALLEL_SIZE)
    for (size_t i = 0; i < size; i += BLOCK)
        block_combine(block_length(i, size), 1, x + i, factor, y + i, sum + i);
}

double vector_accumulate(size_t size, double keep, int count, const double factors[],
                         double *const each[], double y[])
{
    double sums[CHUNKS] = {0}, total = 0;
#pragma omp parallel for if (size > MIN_PARALLEL_SIZE)
    for (size_t c = 0; c < CHUNKS; c++)
        for (size_t i = chunk_start(size, c), end = chunk_start(size, c + 1); i < end; i += BLOCK) {
            int length = block_length(i, end);
            if (keep == 0)
                memset(y + i, 0, length * sizeof *y);
            else if (!count)
                block_combine(length, keep, y + i, 0, y + i, y + i);
            for (int k = 0; k < count; k++)
                block_combine(length, k ? 1 : keep, y + i, factors[k], each[k] + i, y + i);
            sums[c] += block_dot(length, y + i, y + i);
        }
    for (int c = 0; c < CHUNKS; c++)
        total += sums[c];
    return total;
}

/* There are too many rows for the processor's prefetcher, so a panel of them is copied first. */
void vector_mix(int m, int k, StridedMatrix matrix, int width, const double from[], double to[])
{
    enum { PANEL = 240 };
#pragma omp parallel if ((size_t)width * m > MIN_PARALLEL_SIZE)
    {
        SCRATCH_POOL(own);
        double *panel = pool_reserve(own, (size_t)k * PANEL, sizeof *panel);
#pragma omp for
        for (int i = 0; i < width; i += PANEL) {
            int length = width - i < PANEL ? width - i : PANEL;
            for (size_t l = 0; l < (size_t)k; l++)
                memcpy(&panel[l * PANEL], &from[l * width + i], length * sizeof *from);
            dense_product(m, length, k, matrix, panel, PANEL, to + i, width);
        }
    }
}
