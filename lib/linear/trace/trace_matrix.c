/* Copies the elements' Schur complements into the blocks of a Sparsity. */
#include "linear/trace/trace_matrix.h"

#include <stdlib.h>

static size_t block_width(const Sparsity *sparsity, int element)
{
    return (size_t)(sparsity->block_start[element + 1] - sparsity->block_start[element]);
}

/* The row of the element's block for each of its links. Links to one unknown share a row. */
static size_t *block_rows(Pool *pool, const Pattern *pattern, const Sparsity *sparsity, int element)
{
    const int *links = &pattern->links[pattern->link_start[element]];
    const int *unknowns = &sparsity->unknowns[sparsity->block_start[element] - 1];
    size_t *rows = NEW(pool, size_t, pattern_links(pattern, element));
    for (int k = 0; k < pattern_links(pattern, element); k++)
        while (unknowns[rows[k]] != links[k] - pattern->block_start[0] + 1)
            rows[k]++;
    return rows;
}

static void add_to_block(const FrontalMatrix *matrix, int size, const size_t rows[], size_t width,
                         double block[])
{
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            for (int part = 0; part < matrix->parts; part++)
                block[matrix->parts * (rows[i] * width + rows[j]) + part] +=
                    frontal_matrix_entry(matrix, i, j, part);
}

bool trace_matrix_collect(const Pattern *pattern, const Sparsity *sparsity, int count,
                          SchurSource source, double *const entries[])
{
    SCRATCH_POOL(scratch);
    size_t *offsets = NEW(scratch, size_t, pattern->element_count + 1);
    for (int e = 0; e < pattern->element_count; e++)
        offsets[e + 1] = offsets[e] + block_width(sparsity, e) * block_width(sparsity, e);
    int singular = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : singular)
    for (int e = 0; e < pattern->element_count; e++) {
        SCRATCH_POOL(own);
        FrontalMatrix *matrices = NEW(own, FrontalMatrix, count);
        const size_t *rows = block_rows(own, pattern, sparsity, e);
        singular += !source.fetch(source.context, e, matrices);
        for (int k = 0; k < count; k++) {
            add_to_block(&matrices[k], pattern_links(pattern, e), rows, block_width(sparsity, e),
                         entries[k] + matrices[k].parts * offsets[e]);
            free(matrices[k].allocation);
        }
    }
    return !singular;
}
